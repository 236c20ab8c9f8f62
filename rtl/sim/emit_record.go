package sim

import (
	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/rtl/sim/internal/wasm"
)

// record writes down this cycle, as the recorder will read it.
func (e *emitter) record(r *recorder, flat func(netlist.ID) netlist.ID) {
	base := e.rowOf(e.layout.fixed, nil)
	e.checkBounds(base, r.start)
	e.checkBounds(nextRecord, r.size)
	for _, node := range r.nodes {
		e.compute(flat(node.id))
		e.Get(nextRecord)
		e.push(flat(node.id))
		e.Store(node.size, r.head.offset+node.offset)
	}
	for _, t := range r.tables {
		e.recordRow(t, base, flat(t.address))
	}
	e.markSame(r.head, base)
	e.copyVectors(base, r.head.before, nextRecord, r.head.offset, r.head.bytes)
	e.Get(nextRecord)
	e.ApplyConst(wasm.I32, wasm.Add, uint64(r.size))
	e.Set(nextRecord)
}

// recordRow writes down the row that the cycle before had at its address, and
// keeps a copy of the one that this cycle has.
func (e *emitter) recordRow(t *recordedTable, base wasm.Local, address netlist.ID) {
	e.Get(base)
	e.Load(4, t.rowBefore)
	number := e.pop(wasm.I32)
	e.Get(nextRecord)
	e.Get(number)
	e.Store(4, t.row)
	e.Get(number)
	e.copyVectors(nextRecord, t.offset, e.popRow(t.table), t.table.start, t.bytes)
	e.markSame(t.section, base)

	e.copyVectors(base, t.before, e.rowOf(t.table, []netlist.ID{address}), t.table.start, t.bytes)
	e.Get(base)
	e.push(address)
	e.Store(4, t.rowBefore)
}

func (e *emitter) markSame(s section, base wasm.Local) {
	for at := 0; at < s.bytes; at += wasm.VectorBytes {
		e.Get(nextRecord)
		e.Get(nextRecord)
		e.LoadVector(s.offset + at)
		e.Get(base)
		e.LoadVector(s.before + at)
		e.Lanes(wasm.LaneEq, 1)
		e.Vector(wasm.TopBits)
		e.Store(2, s.same+at/8)
	}
}

func (e *emitter) copyVectors(to wasm.Local, toOffset int, from wasm.Local, fromOffset, bytes int) {
	for at := 0; at < bytes; at += wasm.VectorBytes {
		e.Get(to)
		e.Get(from)
		e.LoadVector(fromOffset + at)
		e.StoreVector(toOffset + at)
	}
}
