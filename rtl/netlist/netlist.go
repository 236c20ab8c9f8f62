// Package netlist holds a finished circuit: a flat list of nodes that refer to
// each other by index, and the registers that they feed.
//
// Package rtl builds netlists, and rtl/sim, rtl/verilog and rtl/area read them.
// Only a reader of your own needs this package.
package netlist

// ID is a node's index in [Netlist.Nodes].
type ID int32

const (
	// None stands where there is no node.
	None ID = -1
	// Reset is the input `rst`, the first node of every netlist.
	Reset ID = 0
)

// Netlist is a circuit with one clock and a synchronous reset.
type Netlist struct {
	Nodes     []Node
	Order     []ID // every node, after its arguments
	Registers []Register
	Modules   []Module // the top one first
	Choices   []Choice
}

// Node is one operation, with a result of 1 to 64 bits.
type Node struct {
	Op     Op
	Width  int
	Args   []ID
	Value  uint64   // Const: the value. Slice: the lowest bit. Read: the register's index.
	Module int      // index in [Netlist.Modules]
	Name   string   // of an Input or a Wire
	Labels []string // names for a Wire's values, from 0 up
}

// Register is a register or, if it has an address, a memory with one write port.
type Register struct {
	Name   string
	Width  int
	Module int
	Labels []string // names for its values, from 0 up
	About  About

	Address ID      // None for a plain register
	Depth   int     // 1 for a plain register
	Q       ID      // the value stored at Address
	Writes  []Write // the last whose condition holds wins; a reset comes last
	Next    ID      // what Writes make of Q at the next clock edge

	Initial   uint64 // the value after a reset
	Overflows []ID   // conditions on which a count in this register runs out of bits
}

// Write stores Value at the next clock edge if When is 1.
type Write struct {
	When, Value ID
}

// About says what a register is for, so that tools can count and show
// registers that they have never seen.
type About struct {
	Role  string // what kind of state it is, such as sets.RolePolicy; empty for control
	Field string // the name that it shares with the rest of its array
	Group string // what it belongs to, such as "way3"; may be empty
	Param string // the parameter that sets its width; may be empty
}

// Module is one instance in the design's hierarchy.
type Module struct {
	Name   string // of the instance
	Type   string // of the Verilog module
	Parent int    // -1 for the top
	Ports  []Port
}

// Port is an Input or Wire node that a module's parent can see.
type Port struct {
	Node   ID
	Output bool
}

// Choice records that a node holds the index of the best of several
// candidates, so that a tool can explain the decision.
type Choice struct {
	Result ID
	Rule   string // "largest", "smallest" or "first"
	Keys   []ID   // what is compared, one node a candidate
}

// Driver follows wires back to the node that gives them their value.
func (n *Netlist) Driver(id ID) ID {
	for n.Nodes[id].Op == Wire {
		id = n.Nodes[id].Args[0]
	}
	return id
}

// Port returns the node of a module's port, or None.
func (n *Netlist) Port(module int, name string) ID {
	for _, port := range n.Modules[module].Ports {
		if n.Nodes[port.Node].Name == name {
			return port.Node
		}
	}
	return None
}

// Cone marks the given nodes and all that feed them within one clock cycle.
func (n *Netlist) Cone(roots ...ID) []bool {
	marked := make([]bool, len(n.Nodes))
	for _, root := range roots {
		marked[root] = true
	}
	for i := len(n.Order) - 1; i >= 0; i-- {
		if id := n.Order[i]; marked[id] {
			for _, arg := range n.Nodes[id].Args {
				marked[arg] = true
			}
		}
	}
	return marked
}
