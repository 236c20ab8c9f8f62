package sim

import (
	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/rtl/sim/internal/wasm"
)

// pendingStore is a value that is stored once all have been computed, since
// all must see the registers as they were before the clock edge.
type pendingStore struct {
	address, value wasm.Local
	offset, size   int
}

// finishCycle is the clock edge.
func (e *emitter) finishCycle(updates []update) {
	var inArrays []update
	for _, u := range updates {
		if e.familyOf(u) == nil && len(e.graph.Nodes[u.q].Args) == 0 {
			e.storeAtOnce(u)
		} else {
			inArrays = append(inArrays, u)
		}
	}
	e.storeTogether(inArrays)
	e.addTo(cyclesLeft, -1)
}

// storeAtOnce updates a plain register, which frees a register of the processor
// early. Logic that comes later finds the old value in a local.
func (e *emitter) storeAtOnce(u update) {
	e.compute(u.q)
	e.compute(u.next)
	s := e.slotOf(u.q)
	e.Get(e.rowOf(s.table, nil))
	e.push(u.next)
	e.Store(s.size, s.at(0))
}

func (e *emitter) storeTogether(updates []update) {
	var stores []pendingStore
	for len(updates) > 0 {
		f, count := e.familyOf(updates[0]), 1
		for f != nil && count < len(updates) && e.familyOf(updates[count]) == f {
			count++
		}
		stores = append(stores, e.storesFor(f, updates[:count])...)
		updates = updates[count:]
	}
	for _, s := range stores {
		e.Get(s.address)
		e.Get(s.value)
		if s.size == wasm.VectorBytes {
			e.StoreVector(s.offset)
		} else {
			e.Store(s.size, s.offset)
		}
	}
}

func (e *emitter) familyOf(u update) *family { return e.layout.families[e.graph.Nodes[u.q].Value] }

// storesFor updates registers of one family: by one store if only one can
// change, or else as vectors, or else one by one.
func (e *emitter) storesFor(f *family, updates []update) (stores []pendingStore) {
	if len(updates) >= minLanes {
		qs, nexts := e.members(f, updates)
		if index := e.changingLane(qs, nexts); index != netlist.None {
			first, address := e.slotOf(qs[0]), e.laneAddress(qs, index)
			return []pendingStore{{address, e.local(e.pick(index, e.arrayOf(nexts))), first.at(0), first.size}}
		}
		if stores = e.vectorStores(qs, nexts); stores != nil {
			return stores
		}
	}
	for _, u := range updates {
		s := e.slotOf(u.q)
		address := e.rowOf(s.table, e.graph.Nodes[u.q].Args)
		stores = append(stores, pendingStore{address, e.local(u.next), s.at(0), s.size})
	}
	return stores
}

// members lists a whole family, with the registers that keep their values.
func (e *emitter) members(f *family, updates []update) (qs, nexts []netlist.ID) {
	read := e.graph.Nodes[updates[0].q]
	for register := f.first; register < f.first+f.count; register++ {
		read.Value = uint64(register)
		qs = append(qs, e.graph.Add(read))
	}
	nexts = append(nexts, qs...)
	for _, u := range updates {
		nexts[int(e.graph.Nodes[u.q].Value)-f.first] = u.next
	}
	return qs, nexts
}

// changingLane returns a node such that register i changes only if that node is i, or None.
func (e *emitter) changingLane(qs, nexts []netlist.ID) netlist.ID {
	index := netlist.None
	for lane, next := range nexts {
		for next != qs[lane] {
			if !e.isMux(next) {
				return netlist.None
			}
			args := e.graph.Nodes[next].Args
			compared := e.comparedWith(args[0], uint64(lane), 4)
			if compared == netlist.None || index != netlist.None && index != compared {
				return netlist.None
			}
			index, next = compared, args[1]
		}
	}
	return index
}

// comparedWith returns a node that must equal value for the condition to hold, or None.
func (e *emitter) comparedWith(condition netlist.ID, value uint64, depth int) netlist.ID {
	node := e.graph.Nodes[condition]
	if node.Op == netlist.Eq && e.graph.Is(node.Args[1], value) {
		return node.Args[0]
	}
	if depth == 0 || node.Op != netlist.And && node.Op != netlist.Or {
		return netlist.None
	}
	left, right := e.comparedWith(node.Args[0], value, depth-1), e.comparedWith(node.Args[1], value, depth-1)
	switch {
	case node.Op == netlist.Or && left != right:
		return netlist.None
	case right != netlist.None:
		return right
	}
	return left
}

// vectorStores returns nil if the registers' logic is not alike enough.
func (e *emitter) vectorStores(qs, nexts []netlist.ID) (stores []pendingStore) {
	next, first := e.arrayOf(nexts), e.slotOf(qs[0])
	if next.kind == unlike {
		next = e.asEnabledWrites(qs, nexts)
	}
	if next.kind == unlike || next.laneBytes == 8 && first.size < 8 {
		return nil
	}
	address := e.rowOf(first.table, e.graph.Nodes[qs[0]].Args)
	for i, value := range e.packed(next, first.size) {
		stores = append(stores, pendingStore{address, value, first.at(0) + i*wasm.VectorBytes, wasm.VectorBytes})
	}
	return stores
}

// asEnabledWrites gives every register the form `enable ? value : q`, also
// those whose enable was found to be constant and folded away.
func (e *emitter) asEnabledWrites(qs, nexts []netlist.ID) *array {
	var enables, values []netlist.ID
	for lane, next := range nexts {
		enable, value := e.constant(1, 1), next
		if args := e.graph.Nodes[next].Args; e.isMux(next) && args[1] == qs[lane] {
			enable, value = args[0], args[2]
		}
		enables, values = append(enables, enable), append(values, value)
	}
	mux := netlist.Node{Op: netlist.Select, Width: e.graph.Nodes[qs[0]].Width}
	return combine(mux, nexts, e.arrayOf(enables), e.arrayOf(qs), e.arrayOf(values))
}

// packed returns an array's values in vectors whose lanes have the given size.
func (e *emitter) packed(a *array, size int) []wasm.Local {
	vectors := e.vectorsOf(a)
	for laneBytes := a.laneBytes; laneBytes > size; laneBytes /= 2 {
		vectors = e.inPairs(vectors, func() {
			if a.width == 1 {
				e.Vector(wasm.HalveMasks)
			} else {
				e.Lanes(wasm.NarrowTo, laneBytes/2)
			}
		})
	}
	if a.width == 1 {
		for i, mask := range vectors {
			e.Get(mask)
			e.keepBits(1, 1)
			vectors[i] = e.pop(wasm.V128)
		}
	}
	return vectors
}
