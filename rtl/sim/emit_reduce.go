package sim

import (
	"math/bits"
	"slices"

	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/rtl/sim/internal/wasm"
)

// shortcut pushes a node, if the shape of its arguments allows a faster way
// than computing each. It reports whether it did.
func (e *emitter) shortcut(id netlist.ID) bool {
	switch node := e.graph.Nodes[id]; {
	case node.Op == netlist.Concat:
		return e.lowestOne(node) || len(node.Args) >= minLanes && e.gatherBits(node)
	case node.Op == netlist.Select && len(node.Args) > minLanes:
		return e.indexed(node.Args[0], e.arrayOf(node.Args[1:]))
	case node.Op == netlist.Select:
		_, decided := e.computed[node.Args[0]] // then one multiplexer is left
		return !decided && e.tournament(id)
	case node.Op == netlist.Not && e.graph.Nodes[node.Args[0]].Op == netlist.Eq:
		args := e.graph.Nodes[node.Args[0]].Args
		e.push(args[0])
		e.push(args[1])
		e.Apply(e.typeOf(args[0]), wasm.Ne)
		return true
	case node.Op == netlist.Add:
		return e.countOnes(id)
	}
	return false
}

// gatherBits concatenates one bit from each lane.
func (e *emitter) gatherBits(concat netlist.Node) bool {
	nodes := slices.Clone(concat.Args)
	slices.Reverse(nodes)
	a, t := e.arrayOf(nodes), typeFor(concat.Width)
	if a.width > 1 || a.kind != alike && a.kind != stored {
		return false
	}
	vectors := e.vectorsOf(a)
	for size := a.laneBytes; size > 1; size /= 2 {
		vectors = e.inPairs(vectors, func() { e.Vector(wasm.HalveMasks) })
	}
	for i, masks := range vectors {
		e.Get(masks)
		e.Vector(wasm.TopBits)
		e.Convert(wasm.I32, t)
		if i > 0 {
			e.ApplyConst(t, wasm.ShiftLeft, uint64(i*wasm.VectorBytes))
			e.Apply(t, wasm.Or)
		}
	}
	if concat.Width%wasm.VectorBytes != 0 {
		e.mask(t, concat.Width)
	}
	return true
}

// indexed selects from an array by a load or a shift.
func (e *emitter) indexed(index netlist.ID, a *array) bool {
	first := e.graph.Nodes[a.nodes[0]]
	switch {
	case a.kind == alike:
		e.push(e.pick(index, a))
	case a.kind == stored:
		s := e.slotOf(a.nodes[0])
		e.Get(e.laneAddress(a.nodes, index))
		e.Load(s.size, s.at(0))
	case a.kind == wordBits && e.areLowBits(a.nodes):
		t := e.typeOf(first.Args[0])
		e.push(first.Args[0])
		e.pushLane(index, len(a.nodes))
		e.Convert(wasm.I32, t)
		e.Apply(t, wasm.ShiftRight)
		e.Convert(t, wasm.I32)
		e.mask(wasm.I32, 1)
	default:
		return false
	}
	return true
}

func (p *program) areLowBits(slices []netlist.ID) bool {
	for lane, id := range slices {
		if p.graph.Nodes[id].Value != uint64(lane) {
			return false
		}
	}
	return true
}

// laneAddress is like rowOf, but moves on from the first of some registers to the one at an index.
func (e *emitter) laneAddress(reads []netlist.ID, index netlist.ID) wasm.Local {
	s := e.slotOf(reads[0])
	e.Get(e.rowOf(s.table, e.graph.Nodes[reads[0]].Args))
	e.pushLane(index, len(reads))
	if s.size > 1 {
		e.ApplyConst(wasm.I32, wasm.ShiftLeft, uint64(bits.TrailingZeros(uint(s.size))))
	}
	e.Apply(wasm.I32, wasm.Add)
	return e.pop(wasm.I32)
}

// pushLane pushes an index, or the last lane's if it is past that.
func (e *emitter) pushLane(index netlist.ID, lanes int) {
	e.pushAs(index, wasm.I32)
	if uint64(lanes) <= netlist.Mask(e.graph.Nodes[index].Width) {
		e.Const(wasm.I32, uint64(lanes-1))
		e.push(index)
		e.ApplyConst(e.typeOf(index), wasm.Lt, uint64(lanes))
		e.Do(wasm.Select)
	}
}
