package sim

import (
	"slices"

	"github.com/wayout/wayout/rtl/netlist"
)

// interpreter computes every node in every cycle. It is the reference that the
// compiled engine is tested against, so it takes no shortcuts.
type interpreter struct {
	circuit *netlist.Netlist
	options Options
	values  []uint64   // by node
	state   [][]uint64 // by register and address
}

// Interpret starts a circuit on the interpreter.
func Interpret(circuit *netlist.Netlist, options Options) (Sim, error) {
	if err := check(circuit, options); err != nil {
		return nil, err
	}
	s := &interpreter{circuit: circuit, options: options, values: make([]uint64, len(circuit.Nodes))}
	for _, reg := range circuit.Registers {
		s.state = append(s.state, make([]uint64, reg.Depth))
	}
	return s, nil
}

func (s *interpreter) Set(input netlist.ID, value uint64) {
	s.values[input] = value & netlist.Mask(s.circuit.Nodes[input].Width)
}

func (s *interpreter) Poke(register, address int, values ...uint64) {
	for i, value := range values {
		s.state[register][address+i] = value & netlist.Mask(s.circuit.Registers[register].Width)
	}
}

func (s *interpreter) Peek(register, address int, into []uint64) {
	copy(into, s.state[register][address:address+len(into)])
}

func (s *interpreter) Run(limit int) int { return s.Record(limit, nil) }

func (s *interpreter) Record(limit int, each func([]uint64)) int {
	var row []uint64
	for cycle := range limit {
		s.settle()
		if slices.ContainsFunc(s.options.Stop, func(id netlist.ID) bool { return s.values[id] == 1 }) {
			return cycle
		}
		if each != nil {
			row = s.probe(row[:0])
			each(row)
		}
		s.clockEdge()
	}
	return limit
}

func (s *interpreter) settle() {
	nodes := s.circuit.Nodes
	for _, id := range s.circuit.Order {
		switch node := &nodes[id]; node.Op {
		case netlist.Input:
		case netlist.Read:
			s.values[id] = *s.entry(int(node.Value))
		default:
			s.values[id] = netlist.Eval(node, nodes, s.values)
		}
	}
}

func (s *interpreter) probe(row []uint64) []uint64 {
	for _, probe := range s.options.Probes {
		if probe.node == netlist.None {
			row = append(row, s.state[probe.register][probe.address])
		} else {
			row = append(row, s.values[probe.node])
		}
	}
	return row
}

func (s *interpreter) clockEdge() {
	for i := range s.circuit.Registers {
		*s.entry(i) = s.values[s.circuit.Registers[i].Next]
	}
}

// entry returns the place that a register's address picks in this cycle.
func (s *interpreter) entry(register int) *uint64 {
	if address := s.circuit.Registers[register].Address; address != netlist.None {
		return &s.state[register][s.values[address]]
	}
	return &s.state[register][0]
}

func (s *interpreter) Close()  {}
func (s *interpreter) sealed() {}
