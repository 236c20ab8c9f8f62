package sim

import (
	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/rtl/sim/internal/wasm"
)

// record writes down this cycle, as the recorder will read it, if the call asks for that.
func (e *emitter) record(r *recorder, flat func(netlist.ID) netlist.ID) {
	e = e.fork()
	skip := e.Block()
	e.jumpIfZero(nextRecord, skip)
	e.checkBounds(e.rowOf(e.layout.fixed, nil), r.start)
	e.checkBounds(nextRecord, r.size)
	for _, node := range r.nodes {
		e.compute(flat(node.id))
		e.Get(nextRecord)
		e.push(flat(node.id))
		e.Store(node.size, placeOf(node.offset))
	}
	for _, t := range r.tables {
		e.recordRow(t, flat(t.address))
	}
	e.addTo(nextRecord, r.size)
	e.End()
}

// recordRow writes down the row that the cycle before had at its address, if that is probed.
func (e *emitter) recordRow(t *recordedTable, address netlist.ID) {
	base := e.rowOf(e.layout.fixed, nil)
	e.Get(base)
	e.Load(4, t.lastRow)
	row := e.pop(wasm.I32)
	e.compute(address)
	e.Get(base)
	e.push(address)
	e.Store(4, t.lastRow)

	e.Get(row)
	e.ApplyConst(wasm.I32, wasm.ShiftLeft, 2)
	e.Load(4, t.copyOfRow)
	number := e.pop(wasm.I32)
	e.Get(nextRecord)
	e.Get(number)
	e.Store(4, t.number)

	skip := e.Block()
	e.jumpIfZero(number, skip)
	e.Get(row)
	row = e.popRow(t.table)
	e.Get(number)
	e.ApplyConst(wasm.I32, wasm.Mul, uint64(t.copyBytes()))
	kept := e.pop(wasm.I32)
	e.checkBounds(kept, t.copies+t.copyBytes())
	for at := 0; at < t.copyBytes(); at += wasm.VectorBytes {
		now := e.vectorAt(row, t.table.start+at)
		e.markSame(nextRecord, t.offset+bitsOf(at), now, e.vectorAt(kept, t.copies+at))
		e.storeVector(nextRecord, t.offset+placeOf(at), now)
		e.storeVector(kept, t.copies+at, now)
	}
	e.End()
	e.keepBase()
}

// compareRecords compares each record's nodes with those of the one before. That
// waits until all cycles have run, since a vector is slow to load from fresh bytes.
func (e *emitter) compareRecords(r *recorder) {
	e.Const(wasm.I32, uint64(r.start))
	record := e.pop(wasm.I32)
	done, again := e.Block(), e.Loop()
	e.JumpIf(done, func() {
		e.Get(record)
		e.Get(nextRecord)
		e.Apply(wasm.I32, wasm.GtOrEq)
	})

	e.Get(record)
	e.ApplyConst(wasm.I32, wasm.Sub, uint64(r.size))
	before := e.pop(wasm.I32)
	e.checkBounds(before, 2*r.size)
	for at := 0; at < r.head.bytes; at += wasm.VectorBytes {
		e.markSame(before, r.size+bitsOf(at), e.vectorAt(before, r.size+placeOf(at)), e.vectorAt(before, placeOf(at)))
	}
	e.addTo(record, r.size)
	e.Jump(again)
	e.End()
	e.End()
}

// markSame stores a bit for each byte that two vectors share.
func (e *emitter) markSame(address wasm.Local, offset int, a, b wasm.Local) {
	e.Get(address)
	e.Get(a)
	e.Get(b)
	e.Lanes(wasm.LaneEq, 1)
	e.Vector(wasm.TopBits)
	e.Store(2, offset)
}

func (e *emitter) vectorAt(address wasm.Local, offset int) wasm.Local {
	e.Get(address)
	e.LoadVector(offset)
	return e.pop(wasm.V128)
}

func (e *emitter) storeVector(address wasm.Local, offset int, value wasm.Local) {
	e.Get(address)
	e.Get(value)
	e.StoreVector(offset)
}
