// Package rtl describes clocked hardware in Go: signals, registers, memories
// and modules. It knows nothing of caches.
//
// Widths are strict. Operands must be equally wide, and a constant must fit;
// to extend or truncate a value, say so. A mistake ends [Build] with an error
// that names the Go file and line.
package rtl

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wayout/wayout/rtl/internal/fold"
	"github.com/wayout/wayout/rtl/netlist"
)

const maxNodes = 1 << 20

// design is a netlist under construction.
type design struct {
	graph     fold.Graph
	modules   []netlist.Module
	registers []*Register
	choices   []netlist.Choice
	declared  map[netlist.ID]place // where each wire was made
}

// Build calls describe with an empty top module and returns the circuit.
func Build(name string, describe func(top *Module)) (circuit *netlist.Netlist, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			circuit, err = nil, asError(cause)
		}
	}()
	d := &design{declared: map[netlist.ID]place{}}
	d.graph.Add(netlist.Node{Op: netlist.Input, Width: 1, Name: "rst"})
	describe(d.newModule(nil, name, name))

	circuit = &netlist.Netlist{Modules: d.modules, Choices: d.choices}
	for _, reg := range d.registers {
		circuit.Registers = append(circuit.Registers, reg.finish())
	}
	circuit.Nodes = d.graph.Nodes
	circuit.Order = d.order(circuit)
	return circuit, nil
}

// order sorts the nodes so that each follows its arguments.
func (d *design) order(circuit *netlist.Netlist) []netlist.ID {
	const unseen, open, done = 0, 1, 2
	marks := make([]uint8, len(circuit.Nodes))
	var order, path []netlist.ID
	var visit func(id netlist.ID)
	visit = func(id netlist.ID) {
		node := &circuit.Nodes[id]
		switch {
		case marks[id] == open:
			d.reportLoop(circuit, path[slices.Index(path, id):])
		case node.Op == netlist.Wire && len(node.Args) == 0:
			failAt(d.declared[id], "nothing drives %s.%s", circuit.Path(node.Module), node.Name)
		case marks[id] == unseen:
			marks[id], path = open, append(path, id)
			for _, arg := range node.Args {
				visit(arg)
			}
			marks[id], path = done, path[:len(path)-1]
			order = append(order, id)
		}
	}
	for id := range circuit.Nodes {
		visit(netlist.ID(id))
	}
	return order
}

// reportLoop names the wires of a loop in the direction that values flow.
// Only a wire can be driven after it is used, so every loop has one.
func (d *design) reportLoop(circuit *netlist.Netlist, loop []netlist.ID) {
	var names []string
	var where place
	for _, id := range slices.Backward(loop) {
		if node := &circuit.Nodes[id]; node.Op == netlist.Wire {
			names = append(names, fmt.Sprintf("%s.%s", circuit.Path(node.Module), node.Name))
			where = d.declared[id]
		}
	}
	failAt(where, "combinational loop: %s -> %s", names[len(names)-1], strings.Join(names, " -> "))
}
