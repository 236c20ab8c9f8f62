package wasm

// Label names an open block.
type Label int

const (
	end      = 0x0b
	noResult = 0x40
)

// Block opens a block. A jump to it goes to its End.
func (f *Func) Block() Label { return f.begin(0x02) }

// Loop opens a loop. A jump to it goes to its start.
func (f *Func) Loop() Label { return f.begin(0x03) }

// End closes the innermost block or loop.
func (f *Func) End() {
	f.code = append(f.code, end)
	f.open--
}

// Jump goes to an open block or loop.
func (f *Func) Jump(to Label) { f.emit(0x0c, uint64(f.open-to)) }

// JumpIf jumps unless the I32 that push leaves is 0. It stands in for the if
// instruction too, after which wazero forgets the bounds that it has checked.
func (f *Func) JumpIf(to Label, push func()) {
	// wazero joins a comparison with its branch only if nothing else leads to the target.
	stay, leave := f.Block(), f.Block()
	push()
	f.emit(0x0d, uint64(f.open-leave))
	f.Jump(stay)
	f.End()
	f.Jump(to)
	f.End()
}

func (f *Func) begin(opcode byte) Label {
	f.code = append(f.code, opcode, noResult)
	f.open++
	return f.open
}
