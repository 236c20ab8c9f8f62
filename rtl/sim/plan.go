package sim

import (
	"slices"

	"github.com/wayout/wayout/rtl/internal/fold"
	"github.com/wayout/wayout/rtl/netlist"
)

// plan is what one cycle must compute. Its nodes are those of a fold.Graph,
// in which wires and modules are gone.
type plan struct {
	branches []Branch
	updates  []update
}

// update stores next in the place that the Read node q reads.
type update struct {
	q, next netlist.ID
}

// flatten copies the circuit into a graph, and returns where each node went.
// An Input's Value there is its node in the circuit.
func flatten(circuit *netlist.Netlist, graph *fold.Graph) (lookUp func(netlist.ID) netlist.ID) {
	flat := make([]netlist.ID, len(circuit.Nodes))
	lookUp = func(id netlist.ID) netlist.ID { return flat[id] }
	for _, id := range circuit.Order {
		node := circuit.Nodes[id]
		node.Module, node.Args = 0, mapIDs(node.Args, lookUp)
		switch node.Op {
		case netlist.Wire:
			flat[id] = node.Args[0]
		case netlist.Input:
			node.Value = uint64(id)
			flat[id] = graph.Add(node)
		default:
			flat[id] = graph.Add(node)
		}
	}
	return lookUp
}

func newPlan(circuit *netlist.Netlist, branches []Branch, flat func(netlist.ID) netlist.ID) plan {
	p := plan{branches: mapBranches(branches, flat)}
	for _, reg := range circuit.Registers {
		p.updates = append(p.updates, update{flat(reg.Q), flat(reg.Next)})
	}
	return p
}

// assuming simplifies the plan for cycles in which one node has a known value.
// Registers that cannot change in such a cycle drop out, and their logic with them.
func (p plan) assuming(graph *fold.Graph, known netlist.ID, value uint64) plan {
	s := substitution{graph, slices.Repeat([]netlist.ID{netlist.None}, len(graph.Nodes))}
	s.learn(known, value)

	simpler := plan{branches: mapBranches(p.branches, s.of)}
	for _, u := range p.updates {
		if next := s.of(u.next); next != s.of(u.q) {
			// q itself may be the known node, and must still name the place.
			simpler.updates = append(simpler.updates, update{s.rebuild(u.q), next})
		}
	}
	return simpler
}

type substitution struct {
	graph *fold.Graph
	done  []netlist.ID // by node, or None
}

// learn fixes a node's value, and those of the nodes that it gives away.
func (s substitution) learn(id netlist.ID, value uint64) {
	node := s.graph.Nodes[id]
	if node.Op == netlist.Const {
		return
	}
	s.done[id] = s.graph.Add(netlist.Node{Op: netlist.Const, Width: node.Width, Value: value})
	ones := netlist.Mask(node.Width)
	switch {
	case node.Op == netlist.Not:
		s.learn(node.Args[0], value^ones)
	case node.Op == netlist.Or && value == 0, node.Op == netlist.And && value == ones:
		s.learn(node.Args[0], value)
		s.learn(node.Args[1], value)
	case node.Op == netlist.Eq && value == 1:
		if constant, ok := s.graph.Constant(node.Args[1]); ok {
			s.learn(node.Args[0], constant)
		}
	}
}

func (s substitution) of(id netlist.ID) netlist.ID {
	if s.done[id] == netlist.None {
		s.done[id] = s.rebuild(id)
	}
	return s.done[id]
}

func (s substitution) rebuild(id netlist.ID) netlist.ID {
	node := s.graph.Nodes[id]
	if len(node.Args) == 0 {
		return id
	}
	if node.Op == netlist.Select {
		// Do not even visit the logic that is not chosen.
		if index, ok := s.graph.Constant(s.of(node.Args[0])); ok {
			return s.of(node.Chosen(index))
		}
	}
	if !slices.ContainsFunc(node.Args, func(arg netlist.ID) bool { return s.of(arg) != arg }) {
		return id
	}
	node.Args = mapIDs(node.Args, s.of)
	return s.graph.Add(node)
}

func mapIDs(ids []netlist.ID, f func(netlist.ID) netlist.ID) []netlist.ID {
	mapped := make([]netlist.ID, len(ids))
	for i, id := range ids {
		mapped[i] = f(id)
	}
	return mapped
}

func mapBranches(branches []Branch, f func(netlist.ID) netlist.ID) []Branch {
	mapped := make([]Branch, len(branches))
	for i, b := range branches {
		mapped[i] = Branch{f(b.Node), b.Rare}
	}
	return mapped
}
