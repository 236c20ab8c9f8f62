package sim

import (
	"encoding/binary"
	"slices"

	"github.com/wayout/wayout/rtl/netlist"
)

const recordsBytes = 1 << 15 // small enough to stay in the processor's cache

// recorder lays out what the compiled code writes down in each cycle, and
// turns those records into the probes' values. Its work grows with the
// changes, not with the probes.
//
// A record holds the probed nodes and, for each probed table, the one row that
// the cycle before may have written.
type recorder struct {
	start, size, capacity int // of the records: where, the bytes of one, and how many
	nodes                 []recordedNode
	tables                []*recordedTable

	head    view // of the nodes
	values  []uint64
	changed []int32
	pending []*view // rows that changed while nothing was recorded
}

type recordedNode struct {
	id           netlist.ID
	offset, size int
}

type recordedTable struct {
	*table
	address    netlist.ID
	offset     int // in a record: the row's number in 8 bytes, then the row
	lastOffset int // in memory: where the code keeps the number for the next record
	views      map[uint32]*view
	probedRows []bool
}

func newRecorder(circuit *netlist.Netlist, l *layout, probes []Probe) *recorder {
	r := &recorder{values: make([]uint64, len(probes))}
	for i, probe := range probes {
		id := probe.node
		if id == netlist.None {
			reg := &circuit.Registers[probe.register]
			if reg.Address != netlist.None {
				r.addEntry(int32(i), l.registers[probe.register], reg.Address, probe.address)
				continue
			}
			id = reg.Q
		}
		size := bytesFor(circuit.Nodes[id].Width)
		offset := roundUp(r.size, size)
		r.nodes, r.size = append(r.nodes, recordedNode{id, offset, size}), offset+size
		r.head.add(int32(i), offset, size)
	}

	r.start, r.size = l.size, roundUp(r.size, 16)
	for _, t := range r.tables {
		t.offset, t.lastOffset = r.size, r.start
		r.size += roundUp(8+t.rowBytes, 16) + 16
		r.start += blockBytes
	}
	r.capacity = max(16, recordsBytes/(r.size+1))
	return r
}

func (r *recorder) addEntry(probe int32, s slot, address netlist.ID, row int) {
	i := slices.IndexFunc(r.tables, func(t *recordedTable) bool { return t.table == s.table })
	if i < 0 {
		i = len(r.tables)
		r.tables = append(r.tables, &recordedTable{
			table: s.table, address: address, views: map[uint32]*view{}, probedRows: make([]bool, s.table.rows),
		})
	}
	t := r.tables[i]
	if !t.probedRows[row] {
		t.probedRows[row], t.views[uint32(row)] = true, &view{}
	}
	t.views[uint32(row)].add(probe, s.offset, s.size)
}

// end is where the memory after the records starts.
func (r *recorder) end() int { return r.start + r.capacity*r.size + overrunBytes }

// catchUp notes the probed rows that a Run or a Poke has changed.
func (r *recorder) catchUp(memory []byte) {
	r.pending = r.pending[:0]
	for _, t := range r.tables {
		for row, v := range t.views {
			if now := memory[t.start+int(row)*t.rowBytes:]; v.differs(now) {
				v.held = append(v.held[:0], now[:len(v.blocks)*blockBytes+8]...)
				r.pending = append(r.pending, v)
			}
		}
	}
}

func (r *recorder) replay(memory []byte, cycles int, each func([]uint64)) {
	for cycle := range cycles {
		record := memory[r.start+cycle*r.size:]
		r.changed = r.head.compare(record, r.values, r.changed[:0])
		inOrder := len(r.changed)
		for _, v := range r.pending {
			r.changed = v.compare(v.held, r.values, r.changed)
		}
		r.pending = r.pending[:0]
		for _, t := range r.tables {
			if row := binary.LittleEndian.Uint32(record[t.offset:]); t.probedRows[row] {
				r.changed = t.views[row].compare(record[t.offset+8:], r.values, r.changed)
			}
		}
		if len(r.changed) > inOrder {
			slices.Sort(r.changed)
		}
		each(r.values)
	}
}
