package widths

import (
	"slices"

	"github.com/wayout/wayout/rtl/netlist"
)

// prover finds the widths that need not be run.
//
// It is not enough that a width holds the largest value reached. A policy may
// test the value plus 1, look at the top bit, or act when a counter is full.
// So the prover writes a circuit's logic as formulas over whole numbers, given
// that no counter passes the largest value that it reached in the reference.
// A width shows in a formula only where it could change the result.
//
// If a circuit has the reference's formulas, then by induction over the cycles
// it has the reference's state and victims on these traces. Where the prover
// fails, the width is simply run.
type prover struct {
	terms     terms
	limits    map[string]uint64 // the largest value stored, by parameter
	reference []*term
}

func newProver(reference *netlist.Netlist, limits map[string]uint64) *prover {
	p := &prover{terms: terms{}, limits: limits}
	p.reference, _ = p.formulas(reference)
	return p
}

// proves reports whether a unit surely does as the reference does, and loses no increment.
func (p *prover) proves(unit *netlist.Netlist) bool {
	formulas, mayOverflow := p.formulas(unit)
	return !mayOverflow && slices.Equal(formulas, p.reference)
}

// formulas lists all that a unit stores and puts out.
func (p *prover) formulas(unit *netlist.Netlist) (list []*term, mayOverflow bool) {
	values := make([]value, len(unit.Nodes))
	for _, id := range unit.Order {
		values[id] = p.valueOf(unit, &unit.Nodes[id], values)
	}
	number := func(id netlist.ID) *term { return p.terms.number(values[id]) }
	for _, reg := range unit.Registers {
		list = append(list, number(reg.Q), number(reg.Next))
		for _, overflow := range reg.Overflows {
			mayOverflow = mayOverflow || reg.About.Param != "" && number(overflow).high > 0
		}
	}
	for _, port := range unit.Modules[0].Ports {
		if port.Output {
			list = append(list, number(port.Node))
		}
	}
	return list, mayOverflow
}

func (p *prover) valueOf(unit *netlist.Netlist, node *netlist.Node, values []value) value {
	var args []value
	for _, arg := range node.Args {
		args = append(args, values[arg])
	}
	t, full := p.terms, netlist.Mask(node.Width)
	var result *term
	switch node.Op {
	case netlist.Wire:
		return args[0]
	case netlist.Concat:
		return slices.Concat(args...)
	case netlist.Slice:
		return t.slice(args[0], int(node.Value), node.Width)
	case netlist.Select:
		return t.choose(t.number(args[0]), args[1:], node.Width)
	case netlist.Const:
		result = t.constant(node.Value)
	case netlist.Input:
		result = t.of("input "+node.Name, 0, full)
	case netlist.Read:
		reg := &unit.Registers[node.Value]
		if limit, ok := p.limits[reg.About.Param]; ok {
			full = min(full, limit)
		}
		result = t.of("read "+reg.Name, node.Value, full, t.numbers(args)...)
	case netlist.Eq, netlist.Lt:
		result = t.compare(node.Op, args[0], args[1])
	default:
		result = t.arithmetic(node.Op, node.Width, t.numbers(args))
	}
	return value{{result, node.Width}}
}
