package gates

import (
	"slices"

	"github.com/wayout/wayout/rtl/netlist"
)

// Lower adds one cycle of a circuit's logic to the graph, and returns the bits
// of every node, indexed by its ID. Inputs and registers are free variables.
func (g *Graph) Lower(circuit *netlist.Netlist) []Word {
	words := make([]Word, len(circuit.Nodes))
	for _, id := range circuit.Order {
		if node := &circuit.Nodes[id]; node.Op == netlist.Read || node.Op == netlist.Input {
			words[id] = g.Inputs(node.Width)
		} else {
			words[id] = g.Apply(node, Args(node, words))
		}
	}
	return words
}

// Args picks a node's arguments from the bits of all nodes.
func Args(node *netlist.Node, words []Word) []Word {
	args := make([]Word, len(node.Args))
	for i, arg := range node.Args {
		args[i] = words[arg]
	}
	return args
}

// Apply lowers one node that is neither an Input nor a Read, given the bits of its arguments.
func (g *Graph) Apply(node *netlist.Node, args []Word) Word {
	bitwise := func(gate func(a, b Lit) Lit) Word {
		return each(node.Width, func(i int) Lit { return gate(args[0][i], args[1][i]) })
	}
	switch node.Op {
	case netlist.Const:
		return Constant(node.Width, node.Value)
	case netlist.Wire:
		return args[0]
	case netlist.Not:
		return invert(args[0])
	case netlist.And:
		return bitwise(g.And)
	case netlist.Or:
		return bitwise(g.Or)
	case netlist.Xor:
		return bitwise(g.Xor)
	case netlist.Add:
		return g.add(args[0], args[1], False)
	case netlist.Sub:
		return g.add(args[0], invert(args[1]), True)
	case netlist.Mul:
		return g.multiply(args[0], args[1])
	case netlist.Eq:
		return Word{g.Equal(args[0], args[1])}
	case netlist.Lt:
		return Word{g.Less(args[0], args[1])}
	case netlist.Select:
		return g.Select(args[0], args[1:]...)
	case netlist.Slice:
		return slices.Clip(args[0][node.Value:][:node.Width])
	case netlist.Concat:
		word := make(Word, 0, node.Width)
		for _, part := range slices.Backward(args) {
			word = append(word, part...)
		}
		return word
	}
	panic("gates: cannot lower " + node.Op.String())
}
