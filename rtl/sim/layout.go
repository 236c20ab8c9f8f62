package sim

import (
	"cmp"
	"slices"

	"github.com/wayout/wayout/rtl/netlist"
)

// layout places inputs and registers in the compiled engine's memory.
// Memories that share an address share rows, so one cache set's state is one
// run of bytes.
type layout struct {
	inputs    map[netlist.ID]slot
	registers []slot
	fixed     *table // inputs and plain registers, at offset 0
	size      int
}

type table struct {
	start, rowBytes, rows int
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
		fixed:     &table{rows: 1},
	}
	tables := []*table{l.fixed}
	byAddress := map[netlist.ID]*table{}
	for _, i := range widestFirst(circuit.Registers) {
		reg, t := &circuit.Registers[i], l.fixed
		if reg.Address != netlist.None {
			address := circuit.Driver(reg.Address)
			if byAddress[address] == nil {
				byAddress[address] = &table{rows: reg.Depth}
				tables = append(tables, byAddress[address])
			}
			t = byAddress[address]
		}
		l.registers[i] = t.add(reg.Width)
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
	return l
}

func (t *table) add(width int) slot {
	size := bytesFor(width)
	s := slot{t, roundUp(t.rowBytes, size), size}
	t.rowBytes = s.offset + size
	return s
}

// widestFirst orders the registers so that rows need no padding.
func widestFirst(registers []netlist.Register) []int {
	order := make([]int, len(registers))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Compare(bytesFor(registers[b].Width), bytesFor(registers[a].Width))
	})
	return order
}

func bytesFor(width int) int {
	size := 1
	for size*8 < width {
		size *= 2
	}
	return size
}

func roundUp(n, unit int) int { return (n + unit - 1) / unit * unit }
