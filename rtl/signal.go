package rtl

import (
	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/rtl/netlist"
)

// Signal is an unsigned value of 1 to 64 bits that may change every cycle.
// It belongs to one module, and is of no use in another call of [Build].
type Signal struct {
	module *Module
	id     netlist.ID
}

// Module returns the module that the signal belongs to.
func (s Signal) Module() *Module {
	if s.module == nil {
		fail("a Signal is used before it is given a value")
	}
	return s.module
}

// ID returns the signal's node in the finished netlist.
func (s Signal) ID() netlist.ID { return s.id }

// Width returns the number of bits.
func (s Signal) Width() int { return s.node().Width }

// Const returns a constant as wide as s.
func (s Signal) Const(value int) Signal {
	if value < 0 {
		fail("the constant %d is negative, and signals are unsigned", value)
	}
	return s.Module().Const(s.Width(), uint64(value))
}

// Named returns the same value under a name, which waveforms and Verilog show.
// Labels name its values, from 0 up.
func (s Signal) Named(name string, labels ...string) Signal {
	if s.node().Op == netlist.Const {
		return s // a wire would hide the constant from simplification
	}
	wire := s.module.Wire(name, s.Width())
	wire.Drive(s)
	wire.node().Labels = labels
	return wire
}

// Drive gives a wire its value.
func (s Signal) Drive(value Signal) {
	s.Module().owns(value)
	s.connect(value)
}

// Explain records that s is the index of the "largest", "smallest" or "first"
// of the keys, so that tools can say why it was chosen. It adds no logic.
func (s Signal) Explain(rule string, keys []Signal) {
	if rule != "largest" && rule != "smallest" && rule != "first" {
		fail("found the rule %q, expected largest, smallest or first", rule)
	}
	choice := netlist.Choice{Result: s.id, Rule: rule}
	for _, key := range keys {
		s.Module().owns(key)
		choice.Keys = append(choice.Keys, key.id)
	}
	d := s.Module().design
	d.choices = append(d.choices, choice)
}

func (s Signal) connect(value Signal) {
	wire := s.node()
	switch {
	case wire.Op != netlist.Wire:
		fail("only a wire can be driven")
	case len(wire.Args) > 0:
		fail("%s is driven twice", wire.Name)
	case wire.Width != value.Width():
		fail("%s has %s, but is driven with %d", wire.Name, words.Count(wire.Width, "bit"), value.Width())
	}
	wire.Args = []netlist.ID{value.id}
}

// node is valid only until the next node is added.
func (s Signal) node() *netlist.Node { return &s.Module().design.graph.Nodes[s.id] }

func (s Signal) mustBeBit(use string) {
	if s.Width() != 1 {
		fail("%s must be 1 bit wide, not %d", use, s.Width())
	}
}
