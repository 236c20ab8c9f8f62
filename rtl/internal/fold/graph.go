// Package fold collects netlist nodes, simplifying each as it arrives and
// keeping one copy of equal ones.
package fold

import (
	"encoding/binary"

	"github.com/wayout/wayout/rtl/netlist"
)

// Graph is a growing list of nodes. The zero value is empty and ready.
type Graph struct {
	Nodes  []netlist.Node
	values []uint64 // of the constants, in the form that netlist.Eval reads
	known  map[key]netlist.ID
}

type key struct {
	op            netlist.Op
	width, module int
	value         uint64
	args          string
}

// Add returns a node with the same value as the given one, which may be an
// earlier or a simpler node. Inputs and wires always get a node of their own.
func (g *Graph) Add(node netlist.Node) netlist.ID {
	if node.Op == netlist.Input || node.Op == netlist.Wire {
		return g.push(node)
	}
	if id := g.simplify(&node); id != netlist.None {
		return id
	}
	k := keyOf(&node)
	id, ok := g.known[k]
	if !ok {
		if g.known == nil {
			g.known = map[key]netlist.ID{}
		}
		id = g.push(node)
		g.known[k] = id
	}
	return id
}

// Constant returns a node's value, if it is a constant.
func (g *Graph) Constant(id netlist.ID) (uint64, bool) {
	return g.values[id], g.Nodes[id].Op == netlist.Const
}

// Is reports whether a node is the given constant.
func (g *Graph) Is(id netlist.ID, value uint64) bool {
	v, ok := g.Constant(id)
	return ok && v == value
}

func (g *Graph) push(node netlist.Node) netlist.ID {
	g.Nodes = append(g.Nodes, node)
	g.values = append(g.values, node.Value)
	return netlist.ID(len(g.Nodes) - 1)
}

func keyOf(node *netlist.Node) key {
	args := make([]byte, 0, 16)
	for _, arg := range node.Args {
		args = binary.LittleEndian.AppendUint32(args, uint32(arg))
	}
	return key{node.Op, node.Width, node.Module, node.Value, string(args)}
}
