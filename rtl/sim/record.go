package sim

import (
	"encoding/binary"
	"slices"

	"github.com/wayout/wayout/rtl/netlist"
)

const recordsBytes = 1 << 15 // few enough to stay in the processor's cache

// recorder lays out what the compiled code writes down in each cycle, and
// turns those records into the probes' values. Its work grows with the
// changes, not with the probes.
//
// A record has a section for the probed nodes and, for each probed table, one
// for the row that the cycle before may have written.
type recorder struct {
	start, size, capacity int // of the records: where, the bytes of one, and how many
	nodes                 []recordedNode
	head                  section
	headView              view
	tables                []*recordedTable

	values  []uint64
	changed []int32
	stale   bool // rows may have changed with no record of it
}

// section is a run of bytes in a record, and one bit for each that says it is as it was.
type section struct {
	bytes        int
	same, offset int // in a record
	before       int // in memory: the bytes as they were
}

type recordedNode struct {
	id           netlist.ID
	offset, size int
}

type recordedTable struct {
	section
	table     *table
	address   netlist.ID
	row       int // in a record: the row's number
	rowBefore int // in memory: the number of the row in section.before

	views   []*view // by row, or nil
	watched []int   // the rows that have one
	held    []byte  // those, as they were before a call
}

func newRecorder(circuit *netlist.Netlist, l *layout, probes []Probe) *recorder {
	r := &recorder{start: l.size, values: make([]uint64, len(probes))}
	headBytes := 0
	for i, probe := range probes {
		id := probe.node
		if id == netlist.None {
			reg := &circuit.Registers[probe.register]
			if s := l.registers[probe.register]; reg.Address != netlist.None {
				r.viewOf(s.table, reg.Address, probe.address).add(int32(i), s.offset, s.size)
				continue
			}
			id = reg.Q
		}
		size := bytesFor(circuit.Nodes[id].Width)
		offset := roundUp(headBytes, size)
		r.nodes, headBytes = append(r.nodes, recordedNode{id, offset, size}), offset+size
		r.headView.add(int32(i), offset, size)
	}

	r.head = r.newSection(headBytes)
	for _, t := range r.tables {
		t.row, t.rowBefore = r.size, r.start
		r.size, r.start = r.size+8, r.start+8
		t.section = r.newSection(t.table.rowBytes)
	}
	r.capacity = max(16, recordsBytes/(r.size+1))
	return r
}

func (r *recorder) viewOf(of *table, address netlist.ID, row int) *view {
	i := slices.IndexFunc(r.tables, func(t *recordedTable) bool { return t.table == of })
	if i < 0 {
		i = len(r.tables)
		r.tables = append(r.tables, &recordedTable{table: of, address: address, views: make([]*view, of.rows)})
	}
	t := r.tables[i]
	if t.views[row] == nil {
		t.views[row], t.watched = &view{}, append(t.watched, row)
	}
	return t.views[row]
}

func (r *recorder) newSection(bytes int) section {
	s := section{bytes: roundUp(bytes, 16), same: r.size, before: r.start}
	s.offset = s.same + roundUp(bytes, blockBytes)/8
	r.size, r.start = s.offset+s.bytes, r.start+s.bytes
	return s
}

// end is where the memory after the records starts.
func (r *recorder) end() int { return r.start + r.capacity*r.size + overrunBytes }

func (r *recorder) watches(of *table) bool {
	return slices.ContainsFunc(r.tables, func(t *recordedTable) bool { return t.table == of })
}

// holdRows copies the probed rows, if they may have changed with no record of it.
func (r *recorder) holdRows(memory []byte) {
	if !r.stale {
		return
	}
	for _, t := range r.tables {
		t.held = t.held[:0]
		for _, row := range t.watched {
			t.held = append(t.held, memory[t.table.start+row*t.table.rowBytes:][:t.bytes]...)
		}
		t.held = append(t.held, make([]byte, overrunBytes)...)
	}
}

func (r *recorder) catchUp() {
	for _, t := range r.tables {
		noneSame := make([]byte, t.offset-t.same)
		for i, row := range t.watched {
			r.changed = t.views[row].update(noneSame, t.held[i*t.bytes:], r.values, r.changed)
		}
	}
	r.stale = false
}

func (r *recorder) replay(memory []byte, cycles int, each func([]uint64)) {
	for cycle := range cycles {
		record, inOrder := memory[r.start+cycle*r.size:], !r.stale
		if r.changed = r.changed[:0]; r.stale {
			r.catchUp()
		}
		r.changed = r.headView.update(record[r.head.same:], record[r.head.offset:], r.values, r.changed)
		for _, t := range r.tables {
			if v := t.views[binary.LittleEndian.Uint32(record[t.row:])]; v != nil {
				first := len(r.changed)
				r.changed = v.update(record[t.same:], record[t.offset:], r.values, r.changed)
				inOrder = inOrder && slices.IsSorted(r.changed[max(0, first-1):])
			}
		}
		if !inOrder {
			slices.Sort(r.changed)
		}
		each(r.values)
	}
}
