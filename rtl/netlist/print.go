package netlist

import (
	"fmt"
	"strings"
)

// String lists the nodes in the order of evaluation, then the registers.
func (n *Netlist) String() string {
	var text strings.Builder
	for _, id := range n.Order {
		node := &n.Nodes[id]
		fmt.Fprintf(&text, "n%d:%d = %s", id, node.Width, node.Op)
		switch node.Op {
		case Const, Slice:
			fmt.Fprintf(&text, " %d", node.Value)
		case Input, Wire:
			fmt.Fprintf(&text, " %s.%s", n.Path(node.Module), node.Name)
		case Read:
			fmt.Fprintf(&text, " %s", n.Registers[node.Value].Name)
		}
		for _, arg := range node.Args {
			fmt.Fprintf(&text, " n%d", arg)
		}
		text.WriteByte('\n')
	}
	for _, reg := range n.Registers {
		fmt.Fprintf(&text, "%s.%s", n.Path(reg.Module), reg.Name)
		if reg.Address != None {
			fmt.Fprintf(&text, "[n%d]", reg.Address)
		}
		fmt.Fprintf(&text, " <= n%d\n", reg.Next)
	}
	return text.String()
}

// Path names a module from the top down, such as "cache.tags".
func (n *Netlist) Path(module int) string {
	m := n.Modules[module]
	if m.Parent < 0 {
		return m.Name
	}
	return n.Path(m.Parent) + "." + m.Name
}
