package widths

import "github.com/wayout/wayout/rtl/netlist"

const meterBits = 64

// addMeter adds a register to a finished circuit, and returns its index. It
// counts the increments that one parameter's counters lose in valid ways.
// Counting in the circuit is far faster than watching every cycle from Go.
func addMeter(circuit *netlist.Netlist, param string) int {
	add := func(op netlist.Op, width int, value uint64, args ...netlist.ID) netlist.ID {
		id := netlist.ID(len(circuit.Nodes))
		circuit.Nodes = append(circuit.Nodes, netlist.Node{Op: op, Width: width, Value: value, Args: args})
		circuit.Order = append(circuit.Order, id)
		return id
	}
	index := len(circuit.Registers)
	count := add(netlist.Read, meterBits, uint64(index))
	zeros := add(netlist.Const, meterBits-1, 0)

	next := count
	for _, reg := range sizedBy(circuit, param) {
		lost := add(netlist.Const, 1, 0)
		for _, overflow := range reg.Overflows {
			lost = add(netlist.Or, 1, 0, lost, overflow)
		}
		if way, ok := wayOf(reg); ok {
			valid := add(netlist.Slice, 1, uint64(way), circuit.Port(reg.Module, "valid"))
			lost = add(netlist.And, 1, 0, lost, valid)
		}
		next = add(netlist.Add, meterBits, 0, next, add(netlist.Concat, meterBits, 0, zeros, lost))
	}
	circuit.Registers = append(circuit.Registers, netlist.Register{
		Name: param + "_lost", Width: meterBits, Address: netlist.None, Depth: 1, Q: count, Next: next,
		Writes: []netlist.Write{{When: add(netlist.Const, 1, 1), Value: next}},
	})
	return index
}
