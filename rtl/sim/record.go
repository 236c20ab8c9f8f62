package sim

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/wayout/wayout/rtl/netlist"
)

const (
	recordsBytes = 1 << 17 // small enough to stay in the processor's cache
	blockBytes   = 64      // compared at once
)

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

// view is the probes in one run of bytes, which it compares with how it last saw them.
type view struct {
	last, held []byte
	probed     []uint64 // one bit a byte
	fields     []field  // by byte
}

type field struct {
	probes       []int32
	offset, size int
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
	r.capacity = recordsBytes/(r.size+1) + 1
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
			if now := memory[t.start+int(row)*t.rowBytes:]; !slices.Equal(now[:len(v.last)], v.last) {
				v.held = append(v.held[:0], now[:len(v.last)+8]...)
				r.pending = append(r.pending, v)
			}
		}
	}
}

func (r *recorder) replay(memory []byte, cycles int, each func([]uint64)) {
	for cycle := range cycles {
		record := memory[r.start+cycle*r.size:]
		r.changed = r.changed[:0]
		r.compare(&r.head, record)
		inOrder := len(r.changed)
		for _, v := range r.pending {
			r.compare(v, v.held)
		}
		r.pending = r.pending[:0]
		for _, t := range r.tables {
			if row := binary.LittleEndian.Uint32(record[t.offset:]); t.probedRows[row] {
				r.compare(t.views[row], record[t.offset+8:])
			}
		}
		if len(r.changed) > inOrder {
			slices.Sort(r.changed)
		}
		each(r.values)
	}
}

func (v *view) add(probe int32, offset, size int) {
	for len(v.last) < offset+size {
		v.last, v.probed = append(v.last, make([]byte, blockBytes)...), append(v.probed, 0)
		v.fields = append(v.fields, make([]field, blockBytes)...)
	}
	f := field{append(v.fields[offset].probes, probe), offset, size}
	for at := offset; at < offset+size; at++ {
		v.fields[at] = f
		v.probed[at/blockBytes] |= 1 << (at % blockBytes)
	}
}

func (r *recorder) compare(v *view, now []byte) {
	changed := r.changed
	for block, probed := range v.probed {
		start := block * blockBytes
		for differ := probed & update64((*[blockBytes]byte)(v.last[start:]), (*[blockBytes]byte)(now[start:])); differ != 0; {
			f := &v.fields[start+bits.TrailingZeros64(differ)]
			differ &= ^uint64(1) << ((f.offset + f.size - 1) & (blockBytes - 1))
			value := binary.LittleEndian.Uint64(now[f.offset:]) & netlist.Mask(8*f.size)
			for _, probe := range f.probes {
				r.values[probe] = value
				changed = append(changed, probe)
			}
		}
	}
	r.changed = changed
}

// update64 copies a block, and returns one bit for each byte that was different.
// It has no branch, since changes come at random.
func update64(last, now *[blockBytes]byte) (differ uint64) {
	const low7, gather = 0x7f7f7f7f7f7f7f7f, 0x0002040810204081
	for at := 0; at < blockBytes; at += 8 {
		x := binary.LittleEndian.Uint64(last[at:]) ^ binary.LittleEndian.Uint64(now[at:])
		topBits := (x&low7 + low7 | x) &^ low7 // of each byte that is not 0
		differ = differ>>8 | topBits*gather&(0xff<<56)
	}
	*last = *now
	return differ
}
