package sim

import (
	"bytes"
	"slices"

	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/rtl/sim/internal/wasm"
)

// vector is as many of an array's values as fit one, from a lane up. A value of
// one bit fills its lane with that bit. Lanes past the array's end hold anything.
type vector struct {
	*array
	laneBytes, first int
}

func (v vector) nodes() []netlist.ID {
	return v.array.nodes[v.first:min(len(v.array.nodes), v.first+wasm.VectorBytes/v.laneBytes)]
}

// full is the lane of a value with every bit set.
func (v vector) full() uint64 {
	if v.width == 1 {
		return ^uint64(0)
	}
	return netlist.Mask(v.width)
}

func (v vector) arg(i int) vector { return vector{v.args[i], v.laneBytes, v.first} }

func (e *emitter) vectorsOf(a *array) (vectors []wasm.Local) {
	for first := 0; first < len(a.nodes); first += wasm.VectorBytes / a.laneBytes {
		e.pushVector(vector{a, a.laneBytes, first})
		vectors = append(vectors, e.pop(wasm.V128))
	}
	return vectors
}

func (e *emitter) pushVector(v vector) {
	if v.kind == constants {
		e.laneConsts(v, func(node *netlist.Node) uint64 {
			if v.width == 1 {
				return -node.Value
			}
			return node.Value
		})
		return
	}
	if v.kind == uniform {
		v.first = 0 // all its vectors are the same
	}
	if _, done := e.vectors[v]; !done {
		switch v.kind {
		case uniform:
			e.splat(v.nodes()[0], v.laneBytes, v.width == 1)
		case stored:
			e.loadLanes(v)
		case wordBits:
			e.spreadBits(v)
		case gates:
			e.lookUpGates(v)
		default:
			e.vectorOperation(v)
		}
		e.vectors[v] = e.pop(wasm.V128)
	}
	e.Get(e.vectors[v])
}

func (e *emitter) splat(id netlist.ID, laneBytes int, asMask bool) {
	t := typeFor(8 * laneBytes)
	if asMask {
		e.Const(t, 0)
	}
	e.pushAs(id, t)
	if asMask {
		e.Apply(t, wasm.Sub)
	}
	e.Lanes(wasm.Splat, laneBytes)
}

func (e *emitter) loadLanes(v vector) {
	read := v.nodes()[0]
	s := e.slotOf(read)
	e.Get(e.rowOf(s.table, e.graph.Nodes[read].Args))
	e.LoadVector(s.at(0))
	for size := s.size; size < v.laneBytes; size *= 2 {
		e.Lanes(wasm.WidenFrom, size)
	}
	if v.width == 1 {
		e.Lanes(wasm.Negate, v.laneBytes)
	}
}

// spreadBits gives every byte of a lane the byte of the word that has the
// lane's bit, and tests that bit.
func (e *emitter) spreadBits(v vector) {
	const everyByte = 0x0101010101010101
	word := e.graph.Nodes[v.nodes()[0]].Args[0]
	size := bytesFor(e.graph.Nodes[word].Width)
	e.splat(word, size, false)
	if size > 1 {
		e.laneConsts(v, func(bit *netlist.Node) uint64 { return bit.Value / 8 * everyByte })
		e.Vector(wasm.Swizzle)
	}
	masks := func(bit *netlist.Node) uint64 { return everyByte << (bit.Value % 8) }
	e.laneConsts(v, masks)
	e.Vector(wasm.VectorAnd)
	e.laneConsts(v, masks)
	e.Lanes(wasm.LaneEq, 1)
}

// lookUpGates works the gates out now, for every value of their inputs.
func (e *emitter) lookUpGates(v vector) {
	var table []byte
	for bits := range uint64(1) << len(v.inputs) {
		values := map[netlist.ID]uint64{}
		for i, input := range v.inputs {
			values[input] = bits >> i & 1
		}
		row := make([]byte, wasm.VectorBytes)
		for lane, id := range v.nodes() {
			store(row[lane*v.laneBytes:], v.laneBytes, -e.gateValue(id, values))
		}
		table = append(table, row...)
	}
	index := append(slices.Clone(v.inputs), e.constant(4, 0)) // a row is 16 bytes
	slices.Reverse(index[:len(v.inputs)])
	e.push(e.graph.Add(netlist.Node{Op: netlist.Concat, Width: len(v.inputs) + 4, Args: index}))
	e.LoadVector(e.addTable(table))
}

func (p *program) gateValue(id netlist.ID, values map[netlist.ID]uint64) uint64 {
	if _, done := values[id]; !done {
		gate, args := p.graph.Nodes[id], make([]uint64, 2)
		for i, arg := range gate.Args {
			args[i] = p.gateValue(arg, values)
		}
		gate.Args = []netlist.ID{0, 1}
		values[id] = netlist.Eval(&gate, nil, args)
	}
	return values[id]
}

// addTable returns where constants will be in memory.
func (p *program) addTable(table []byte) int {
	p.tables = append(p.tables, table...)
	return p.tablesStart + len(p.tables) - len(table)
}

func (e *emitter) vectorOperation(v vector) {
	switch v.op.Op {
	case netlist.Not:
		e.pushVector(v.arg(0))
		e.sameConsts(v.laneBytes, v.full())
		e.Vector(wasm.VectorXor)
	case netlist.Select:
		e.pushVector(v.arg(2))
		e.pushVector(v.arg(1))
		e.pushVector(v.arg(0))
		e.Vector(wasm.BitSelect)
	case netlist.Slice:
		e.vectorSlice(v)
	case netlist.Concat:
		e.vectorConcat(v)
	default:
		e.pushVector(v.arg(0))
		e.pushVector(v.arg(1))
		e.vectorBinary(v)
	}
}

func (e *emitter) vectorBinary(v vector) {
	op, width := v.op.Op, v.args[0].width
	switch {
	case op == netlist.And:
		e.Vector(wasm.VectorAnd)
	case op == netlist.Or:
		e.Vector(wasm.VectorOr)
	case op == netlist.Eq:
		e.Lanes(wasm.LaneEq, v.laneBytes)
	case op == netlist.Lt && (width == 1 || width == 8*v.laneBytes):
		e.Lanes(wasm.LaneLt, v.laneBytes)
	case op == netlist.Lt: // no sign bit is set, and this is the faster one
		e.Lanes(wasm.LaneLtSigned, v.laneBytes)
	case op == netlist.Xor || width == 1:
		e.Vector(wasm.VectorXor)
	case op == netlist.Add:
		e.Lanes(wasm.LaneAdd, v.laneBytes)
		e.keepBits(v.laneBytes, v.full())
	default:
		e.Lanes(wasm.LaneSub, v.laneBytes)
		e.keepBits(v.laneBytes, v.full())
	}
}

func (e *emitter) vectorSlice(v vector) {
	e.pushVector(v.arg(0))
	if v.width > 1 {
		e.shiftWords(wasm.ShiftWordsRight, int(v.op.Value)) // the mask removes what the next lane shifts in
		e.keepBits(v.laneBytes, v.full())
		return
	}
	e.keepBits(v.laneBytes, 1<<v.op.Value)
	e.sameConsts(v.laneBytes, 1<<v.op.Value)
	e.Lanes(wasm.LaneEq, v.laneBytes)
}

func (e *emitter) vectorConcat(v vector) {
	isNotZero := func(id netlist.ID) bool { return !e.graph.Is(id, 0) }
	below, first := v.width, true
	for i, part := range v.args {
		below -= part.width
		if part.kind == constants && !slices.ContainsFunc(part.nodes, isNotZero) {
			continue
		}
		e.pushVector(v.arg(i))
		if part.width == 1 {
			e.keepBits(v.laneBytes, 1<<below)
		} else {
			e.shiftWords(wasm.ShiftWordsLeft, below)
		}
		if !first {
			e.Vector(wasm.VectorOr)
		}
		first = false
	}
}

func (e *emitter) shiftWords(op wasm.VectorOp, bits int) {
	if bits > 0 {
		e.Const(wasm.I32, uint64(bits))
		e.Vector(op)
	}
}

func (e *emitter) keepBits(laneBytes int, mask uint64) {
	if mask != netlist.Mask(8*laneBytes) {
		e.sameConsts(laneBytes, mask)
		e.Vector(wasm.VectorAnd)
	}
}

func (e *emitter) sameConsts(laneBytes int, value uint64) {
	lane := make([]byte, laneBytes)
	store(lane, laneBytes, value)
	e.VectorConst(bytes.Repeat(lane, wasm.VectorBytes/laneBytes))
}

// laneConsts pushes a constant with a lane for each of a vector's nodes, and 0 in the rest.
func (e *emitter) laneConsts(v vector, value func(*netlist.Node) uint64) {
	lanes := make([]byte, wasm.VectorBytes)
	for lane, id := range v.nodes() {
		store(lanes[lane*v.laneBytes:], v.laneBytes, value(&e.graph.Nodes[id]))
	}
	e.VectorConst(lanes)
}

// inPairs halves a list of vectors, joining each two with an instruction.
func (e *emitter) inPairs(vectors []wasm.Local, join func()) (joined []wasm.Local) {
	for pair := range slices.Chunk(vectors, 2) {
		e.Get(pair[0])
		e.Get(pair[len(pair)-1])
		join()
		joined = append(joined, e.pop(wasm.V128))
	}
	return joined
}
