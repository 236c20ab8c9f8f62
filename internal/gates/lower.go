package gates

import (
	"slices"

	"github.com/wayout/wayout/rtl/netlist"
)

// Source supplies the bits of an Input or a Read node. For the Read of a
// memory, address holds the bits of its address; otherwise it is nil.
type Source func(id netlist.ID, address Word) Word

// Lower adds one cycle of a circuit's logic to the graph, and returns the bits
// of every node, indexed by its ID.
//
// The source decides what inputs and registers hold. So two circuits can share
// their inputs, and a register's Next in one cycle can be its Q in the next.
func (g *Graph) Lower(circuit *netlist.Netlist, source Source) []Word {
	words := make([]Word, len(circuit.Nodes))
	var args []Word
	for _, id := range circuit.Order {
		node := &circuit.Nodes[id]
		args = args[:0]
		for _, arg := range node.Args {
			args = append(args, words[arg])
		}
		switch {
		case node.Op == netlist.Read && len(args) > 0:
			words[id] = source(id, args[0])
		case node.Op == netlist.Read || node.Op == netlist.Input:
			words[id] = source(id, nil)
		default:
			words[id] = g.Apply(node, args)
		}
	}
	return words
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
