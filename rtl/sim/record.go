package sim

import (
	"slices"

	"github.com/wayout/wayout/rtl/netlist"
)

const recordsBytes = 1 << 15 // few enough to stay in the processor's cache

// recorder lays out what the compiled code writes down in each cycle, and
// turns those records into changes. Its work grows with the changes, not with
// the probes.
//
// A record has a section for the probed nodes and, for each probed table, one
// for the row that the cycle before may have written. Before the first record
// lies a copy of the last one of the call before.
type recorder struct {
	start, size, capacity int // of the records: where, the bytes of one, and how many
	nodes                 []recordedNode
	head                  section
	tables                []*recordedTable

	changes []Change // room for those of all the records
	cycles  [][]Change
}

type recordedNode struct {
	id           netlist.ID
	offset, size int // in the section
}

// recordedTable has a copy of each probed row, as it was last recorded. These
// are numbered from 1, so that 0 can stand for a row with no probe.
type recordedTable struct {
	table   *table
	address netlist.ID
	rows    []int     // the probed ones
	views   []section // of each of those

	copyOfRow, copies int // in memory: each row's number, in 4 bytes, and the copies
	lastRow           int // in memory: the last cycle's address
	number, offset    int // in a record: that row's number, and the section
}

func newRecorder(circuit *netlist.Netlist, l *layout, probes []Probe) *recorder {
	r := &recorder{start: l.size}
	headBytes := 0
	for i, probe := range probes {
		id := probe.node
		if id == netlist.None {
			reg := &circuit.Registers[probe.register]
			if s := l.registers[probe.register]; reg.Address != netlist.None {
				r.viewOf(s.table, reg.Address, probe.address).add(i, s.offset, s.size)
				continue
			}
			id = reg.Q
		}
		size := bytesFor(circuit.Nodes[id].Width)
		offset := roundUp(headBytes, size)
		r.nodes, headBytes = append(r.nodes, recordedNode{id, offset, size}), offset+size
		r.head.add(i, offset, size)
	}
	r.place()
	r.changes = make([]Change, r.capacity*r.mostChanges())
	return r
}

func (r *recorder) viewOf(of *table, address netlist.ID, row int) *section {
	i := slices.IndexFunc(r.tables, func(t *recordedTable) bool { return t.table == of })
	if i < 0 {
		i, r.tables = len(r.tables), append(r.tables, &recordedTable{table: of, address: address})
	}
	t := r.tables[i]
	if i = slices.Index(t.rows, row); i < 0 {
		i, t.rows, t.views = len(t.rows), append(t.rows, row), append(t.views, section{})
	}
	return &t.views[i]
}

// place gives the records, and what the tables need, their addresses.
func (r *recorder) place() {
	reserve := func(next *int, bytes int) (at int) {
		at, *next = *next, *next+roundUp(bytes, 8)
		return at
	}
	reserve(&r.size, sectionBytes(r.head.bytes))
	for _, t := range r.tables {
		t.number, t.offset = reserve(&r.size, 4), reserve(&r.size, sectionBytes(t.copyBytes()))
		t.lastRow, t.copyOfRow = reserve(&r.start, 4), reserve(&r.start, 4*t.table.rows)
		t.copies = reserve(&r.start, (1+len(t.rows))*t.copyBytes())
	}
	reserve(&r.start, r.size)
	r.capacity = max(16, recordsBytes/max(r.size, chunkBytes))
}

// end is where the memory after the records starts.
func (r *recorder) end() int { return r.start + r.capacity*r.size + len(chunkText{}) }

// mostChanges bounds the changes in one record.
func (r *recorder) mostChanges() int {
	most := len(r.head.probes)
	for _, t := range r.tables {
		most += len(slices.MaxFunc(t.views, func(a, b section) int { return len(a.probes) - len(b.probes) }).probes)
	}
	return most
}

func (t *recordedTable) copyBytes() int { return roundUp(t.table.rowBytes, 16) }
