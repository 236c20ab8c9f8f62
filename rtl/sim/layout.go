package sim

import (
	"cmp"
	"slices"

	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/rtl/sim/internal/wasm"
)

// layout places inputs and registers in the compiled engine's memory.
// Memories that share an address share rows, so one cache set's state is one
// run of bytes.
type layout struct {
	inputs    map[netlist.ID]slot
	registers []slot
	families  []*family // by register; nil for one that stands alone
	fixed     *table    // inputs and plain registers, at offset 0
	size      int
}

// overrunBytes is how far past a row's end a vector or a comparison may read.
const overrunBytes = 128

type table struct {
	start, rowBytes, rows int
}

// family is an array of registers, such as one a way. They lie side by side,
// padded to whole vectors.
type family struct {
	first, count int
}

type slot struct {
	table        *table
	offset, size int // within a row
}

// at returns where the slot is in the given row.
func (s slot) at(row int) int { return s.table.start + row*s.table.rowBytes + s.offset }

func newLayout(circuit *netlist.Netlist) *layout {
	l := &layout{
		inputs:    map[netlist.ID]slot{},
		registers: make([]slot, len(circuit.Registers)),
		families:  make([]*family, len(circuit.Registers)),
		fixed:     &table{rows: 1},
	}
	tables := []*table{l.fixed}
	byAddress := map[netlist.ID]*table{}
	for _, f := range familiesOf(circuit) {
		reg, t := &circuit.Registers[f.first], l.fixed
		if reg.Address != netlist.None {
			address := circuit.Driver(reg.Address)
			if byAddress[address] == nil {
				byAddress[address] = &table{rows: reg.Depth}
				tables = append(tables, byAddress[address])
			}
			t = byAddress[address]
		}
		for i := f.first; i < f.first+f.count; i++ {
			l.registers[i] = t.add(reg.Width)
			if f.count > 1 {
				l.families[i] = &f
			}
		}
		if f.count > 1 {
			t.rowBytes = roundUp(t.rowBytes, wasm.VectorBytes)
		}
	}
	for id, node := range circuit.Nodes {
		if node.Op == netlist.Input {
			l.inputs[netlist.ID(id)] = l.fixed.add(node.Width)
		}
	}
	for _, t := range tables {
		t.start, t.rowBytes = l.size, roundUp(t.rowBytes, 8)
		l.size += roundUp(t.rows*t.rowBytes, 64)
	}
	l.size += overrunBytes
	return l
}

func (t *table) add(width int) slot {
	size := bytesFor(width)
	s := slot{t, roundUp(t.rowBytes, size), size}
	t.rowBytes = s.offset + size
	return s
}

// familiesOf groups the registers, some into families of one. Their order
// leaves no gaps in a row.
func familiesOf(circuit *netlist.Netlist) []family {
	registers := circuit.Registers
	var families []family
	for first := 0; first < len(registers); {
		count := 1
		for first+count < len(registers) && areSiblings(&registers[first], &registers[first+count]) {
			count++
		}
		if count < minLanes {
			count = 1
		}
		families = append(families, family{first, count})
		first += count
	}
	alignment := func(f family) int {
		if f.count > 1 {
			return wasm.VectorBytes
		}
		return bytesFor(registers[f.first].Width)
	}
	slices.SortStableFunc(families, func(a, b family) int { return cmp.Compare(alignment(b), alignment(a)) })
	return families
}

func areSiblings(a, b *netlist.Register) bool {
	return a.About.Field != "" && a.About.Field == b.About.Field && a.Width == b.Width && a.Address == b.Address
}

func bytesFor(width int) int {
	size := 1
	for size*8 < width {
		size *= 2
	}
	return size
}

func roundUp(n, unit int) int { return (n + unit - 1) / unit * unit }
