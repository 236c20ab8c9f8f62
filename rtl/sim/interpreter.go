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
	probed  []uint64
	changes [1][]Change // of one cycle
}

// Interpret starts a circuit on the interpreter.
func Interpret(circuit *netlist.Netlist, options Options) (*Sim, error) {
	entries := 0
	for _, reg := range circuit.Registers {
		entries += reg.Depth
	}
	if err := check(circuit, options, 8*entries); err != nil {
		return nil, err
	}
	s := &interpreter{circuit: circuit, options: options, values: make([]uint64, len(circuit.Nodes))}
	s.probed = make([]uint64, len(options.Probes))
	for _, reg := range circuit.Registers {
		s.state = append(s.state, make([]uint64, reg.Depth))
	}
	return newSim(s, circuit, options), nil
}

func (s *interpreter) set(input netlist.ID, value uint64) {
	s.values[input] = value & netlist.Mask(s.circuit.Nodes[input].Width)
}

func (s *interpreter) poke(register, address int, values []uint64) {
	for i, value := range values {
		s.state[register][address+i] = value & netlist.Mask(s.circuit.Registers[register].Width)
	}
}

func (s *interpreter) peek(register, address int, into []uint64) {
	copy(into, s.state[register][address:address+len(into)])
}

func (s *interpreter) run(limit int) int {
	for cycle := range limit {
		if s.settle(); s.stops() {
			return cycle
		}
		s.clockEdge()
	}
	return limit
}

func (s *interpreter) watch(_ int, fresh bool) [][]Change {
	if s.settle(); s.stops() {
		return nil
	}
	s.probe(fresh)
	s.clockEdge()
	return s.changes[:]
}

func (s *interpreter) stops() bool {
	return slices.ContainsFunc(s.options.Stop, func(id netlist.ID) bool { return s.values[id] == 1 })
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

func (s *interpreter) probe(fresh bool) {
	s.changes[0] = s.changes[0][:0]
	for i, probe := range s.options.Probes {
		before := s.probed[i]
		if probe.node == netlist.None {
			s.probed[i] = s.state[probe.register][probe.address]
		} else {
			s.probed[i] = s.values[probe.node]
		}
		if fresh || s.probed[i] != before {
			s.changes[0] = append(s.changes[0], Change{i, s.probed[i]})
		}
	}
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

func (s *interpreter) close() {}
