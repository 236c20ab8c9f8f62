package rtl

import (
	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/rtl/netlist"
)

const maxAddressBits = 24

// Register holds a value from one clock edge to the next. A memory is a
// register with one copy for each value of an address.
type Register struct {
	// Q is the stored value; of a memory, the one at its address.
	Q Signal

	record   netlist.Register
	index    int
	reset    *Signal // nil if it is never reset
	driven   bool
	declared place
}

// Register declares a register that resets to 0. One of width 0 has a single
// value and needs no hardware: its Q is a one-bit constant 0.
func (m *Module) Register(name string, width int) *Register {
	return m.storage(name, width).ResetOn(m.reset)
}

// Memory declares 2^address.Width() registers, of which address picks the one
// that is read and written in this cycle. It is not reset.
//
// With the address in a register, this is a synchronous, write-first SRAM.
func (m *Module) Memory(name string, width int, address Signal) *Register {
	if address.Width() > maxAddressBits {
		fail("memory %s has an address of %d bits, past the limit of %d", name, address.Width(), maxAddressBits)
	}
	return m.storage(name, width, address)
}

func (m *Module) storage(name string, width int, address ...Signal) *Register {
	m.claim(name)
	r := &Register{index: -1, declared: here()}
	r.record = netlist.Register{Name: name, Width: width, Module: m.index, Address: netlist.None, Depth: 1}
	if width == 0 {
		r.Q = m.Const(1, 0)
		return r
	}
	checkWidth(width)
	if len(address) > 0 {
		r.record.Address, r.record.Depth = address[0].id, 1<<address[0].Width()
	}
	r.index = len(m.design.registers)
	m.design.registers = append(m.design.registers, r)
	r.Q = m.add(netlist.Node{Op: netlist.Read, Width: width, Value: uint64(r.index)}, address...)
	return r
}

// Set stores value at the next clock edge if when is 1. Where several calls
// apply in one cycle the last wins, and a reset wins over all.
func (r *Register) Set(when, value Signal) {
	when.mustBeBit("the condition of Set")
	if value.Width() != r.Q.Width() {
		fail("%s has %s, but is set to a value of %d", r.record.Name, words.Count(r.Q.Width(), "bit"), value.Width())
	}
	m := r.Q.module
	m.owns(when)
	m.owns(value)
	r.driven = true
	if !m.design.graph.Is(when.id, 0) {
		r.record.Writes = append(r.record.Writes, netlist.Write{When: when.id, Value: value.id})
	}
}

// SetTo is Set with a constant.
func (r *Register) SetTo(when Signal, value int) { r.Set(when, r.Q.Const(value)) }

// ResetTo changes the value that a reset gives.
func (r *Register) ResetTo(value int) *Register {
	r.record.Initial = r.Q.Const(value).node().Value
	return r
}

// ResetOn resets the register, or a memory's addressed entry, when the given
// signal is 1 instead of on `rst`.
func (r *Register) ResetOn(when Signal) *Register {
	when.mustBeBit("a reset")
	r.Q.module.owns(when)
	r.reset = &when
	return r
}

// NoReset leaves the register unknown until it is first set. The simulator,
// which has no unknown value, starts it at 0.
func (r *Register) NoReset() *Register {
	r.reset = nil
	return r
}

// Label names the register's values, from 0 up.
func (r *Register) Label(labels ...string) *Register {
	r.record.Labels = labels
	return r
}

// Describe says what the register is for. Package sets does so for a policy's registers.
func (r *Register) Describe(about netlist.About) *Register {
	r.record.About = about
	return r
}

// NoteOverflow records when a count in this register runs out of bits.
// It adds no logic to the circuit.
func (r *Register) NoteOverflow(when Signal) {
	when.mustBeBit("an overflow")
	r.Q.module.owns(when)
	r.record.Overflows = append(r.record.Overflows, when.id)
}

// Name returns the name that the register was declared with.
func (r *Register) Name() string { return r.record.Name }

// Index returns the register's place in the finished netlist, or -1 if its
// width is 0.
func (r *Register) Index() int { return r.index }

// Values returns the Q of each register.
func Values(registers []*Register) []Signal {
	values := make([]Signal, len(registers))
	for i, r := range registers {
		values[i] = r.Q
	}
	return values
}

func (r *Register) finish() netlist.Register {
	if !r.driven {
		failAt(r.declared, "nothing sets the register %s", r.record.Name)
	}
	m := r.Q.module
	if r.reset != nil {
		r.Set(*r.reset, m.Const(r.record.Width, r.record.Initial))
	}
	next := r.Q
	for _, write := range r.record.Writes {
		next = Mux(Signal{m, write.When}, Signal{m, write.Value}, next)
	}
	r.record.Q, r.record.Next = r.Q.id, next.id
	return r.record
}
