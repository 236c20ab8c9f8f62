package fold

import (
	"slices"

	"github.com/wayout/wayout/rtl/netlist"
)

// simplify returns a simpler node with the same value, or None.
func (g *Graph) simplify(node *netlist.Node) netlist.ID {
	if node.Op == netlist.Const || node.Op == netlist.Read {
		return netlist.None
	}
	if !slices.ContainsFunc(node.Args, g.varies) {
		return g.constant(node, netlist.Eval(node, g.Nodes, g.values))
	}
	switch node.Op {
	case netlist.Not:
		return g.inverse(node.Args[0])
	case netlist.Select:
		return g.simplifySelect(node)
	case netlist.Slice:
		return g.simplifySlice(node)
	case netlist.Concat:
		return g.simplifyConcat(node)
	default:
		return g.simplifyBinary(node)
	}
}

func (g *Graph) simplifyBinary(node *netlist.Node) netlist.ID {
	a, b := node.Args[0], node.Args[1]
	if !g.varies(a) && node.Op != netlist.Sub && node.Op != netlist.Lt {
		a, b = b, a
	}
	ones := netlist.Mask(g.Nodes[a].Width)
	opposite := g.inverse(a) == b || g.inverse(b) == a
	switch op := node.Op; {
	case op == netlist.And && (g.Is(b, 0) || opposite),
		op == netlist.Mul && g.Is(b, 0),
		op == netlist.Lt && (g.Is(b, 0) || g.Is(a, ones)),
		a == b && (op == netlist.Xor || op == netlist.Sub || op == netlist.Lt):
		return g.constant(node, 0)
	case op == netlist.Or && (g.Is(b, ones) || opposite),
		op == netlist.Eq && a == b:
		return g.constant(node, netlist.Mask(node.Width))
	case op == netlist.And && g.Is(b, ones),
		op == netlist.Mul && g.Is(b, 1),
		op == netlist.Eq && ones == 1 && g.Is(b, 1),
		a == b && (op == netlist.And || op == netlist.Or),
		g.Is(b, 0) && (op == netlist.Or || op == netlist.Xor || op == netlist.Add || op == netlist.Sub):
		return a
	case op == netlist.Xor && g.Is(b, ones),
		op == netlist.Eq && ones == 1 && g.Is(b, 0):
		return g.like(node, netlist.Not, a)
	}
	return netlist.None
}

func (g *Graph) simplifySelect(node *netlist.Node) netlist.ID {
	index, choices := node.Args[0], node.Args[1:]
	if value, ok := g.Constant(index); ok {
		return node.Chosen(value)
	}
	if slices.Min(choices) == slices.Max(choices) {
		return choices[0]
	}
	if node.Width > 1 || g.Nodes[index].Width > 1 {
		return netlist.None
	}
	// A one-bit multiplexer with a constant side is a gate.
	switch off, on := choices[0], choices[1]; {
	case g.Is(off, 0):
		return g.like(node, netlist.And, index, on)
	case g.Is(on, 1):
		return g.like(node, netlist.Or, index, off)
	case g.Is(on, 0):
		return g.like(node, netlist.And, g.like(node, netlist.Not, index), off)
	case g.Is(off, 1):
		return g.like(node, netlist.Or, g.like(node, netlist.Not, index), on)
	}
	return netlist.None
}

func (g *Graph) simplifySlice(node *netlist.Node) netlist.ID {
	whole := g.Nodes[node.Args[0]]
	sliceOf := func(id netlist.ID, low uint64) netlist.ID {
		part := *node
		part.Value, part.Args = low, []netlist.ID{id}
		return g.Add(part)
	}
	switch {
	case whole.Width == node.Width:
		return node.Args[0]
	case whole.Op == netlist.Slice:
		return sliceOf(whole.Args[0], whole.Value+node.Value)
	case whole.Op == netlist.Concat:
		low := int(node.Value)
		for _, part := range slices.Backward(whole.Args) {
			if low >= 0 && low+node.Width <= g.Nodes[part].Width {
				return sliceOf(part, uint64(low))
			}
			low -= g.Nodes[part].Width
		}
	}
	return netlist.None
}

// simplifyConcat undoes the splitting of one value into slices.
func (g *Graph) simplifyConcat(node *netlist.Node) netlist.ID {
	if len(node.Args) == 1 {
		return node.Args[0]
	}
	lowest := g.Nodes[node.Args[len(node.Args)-1]]
	next := lowest.Value
	for _, id := range slices.Backward(node.Args) {
		part := &g.Nodes[id]
		if part.Op != netlist.Slice || part.Args[0] != lowest.Args[0] || part.Value != next {
			return netlist.None
		}
		next += uint64(part.Width)
	}
	lowest.Width = node.Width
	return g.Add(lowest)
}

func (g *Graph) varies(id netlist.ID) bool { return g.Nodes[id].Op != netlist.Const }

// inverse returns x if the node is Not(x), and otherwise None.
func (g *Graph) inverse(id netlist.ID) netlist.ID {
	if g.Nodes[id].Op == netlist.Not {
		return g.Nodes[id].Args[0]
	}
	return netlist.None
}

// like adds a node with the width and module of another.
func (g *Graph) like(node *netlist.Node, op netlist.Op, args ...netlist.ID) netlist.ID {
	return g.Add(netlist.Node{Op: op, Width: node.Width, Module: node.Module, Args: args})
}

func (g *Graph) constant(node *netlist.Node, value uint64) netlist.ID {
	return g.Add(netlist.Node{Op: netlist.Const, Width: node.Width, Module: node.Module, Value: value})
}
