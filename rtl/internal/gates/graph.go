// Package gates lowers a netlist to single-bit logic: an and-inverter graph.
//
// There is one kind of gate, the two-input AND, and any connection may invert.
// A [Graph] simplifies each gate as it arrives and keeps one copy of equal ones,
// so equal literals mean equal functions (though not the reverse).
//
// Nodes are numbered from 0 up, each after its operands, so a walk is a loop:
//
//	for node := range g.Len() {
//		if a, b, isAnd := g.Operands(node); isAnd {
//			...
//		}
//	}
//
// Node 0 is the constant [False]. Any other node that is no AND is an input.
package gates

// Lit is a literal: a node's value or its inverse.
type Lit uint32

// The constants.
const (
	False Lit = 0
	True  Lit = 1
)

// Of returns the literal of a node's own value.
func Of(node int) Lit { return Lit(node) << 1 }

// Node returns the number of the literal's node.
func (l Lit) Node() int { return int(l >> 1) }

// Inverted reports whether the literal is the inverse of its node.
func (l Lit) Inverted() bool { return l&1 == 1 }

// Not returns the inverse, which takes no gate.
func (l Lit) Not() Lit { return l ^ 1 }

// Graph is a growing list of inputs and gates. Make one with [New].
type Graph struct {
	nodes []operands
	// table finds a gate by its operands. It is a hash table of node numbers,
	// since a Go map would take most of the time of lowering a large circuit.
	table []int32
}

// operands has a < b for a gate, and is zero for an input or the constant.
type operands struct{ a, b Lit }

// New returns a graph that holds only the constant.
func New() *Graph { return &Graph{nodes: make([]operands, 1), table: make([]int32, 1<<10)} }

// Len returns the number of nodes.
func (g *Graph) Len() int { return len(g.nodes) }

// Operands returns what a node ANDs together, unless it is an input or the constant.
func (g *Graph) Operands(node int) (a, b Lit, isAnd bool) {
	n := g.nodes[node]
	return n.a, n.b, n.b != False
}

// Input adds a free variable.
func (g *Graph) Input() Lit {
	g.nodes = append(g.nodes, operands{})
	return Of(len(g.nodes) - 1)
}

// And is a & b.
func (g *Graph) And(a, b Lit) Lit {
	a, b = min(a, b), max(a, b)
	switch {
	case a == False || a == b.Not():
		return False
	case a == True || a == b:
		return b
	}
	if simpler, ok := g.simplify(a, b); ok {
		return simpler
	}
	slot := g.slot(operands{a, b})
	if *slot != 0 {
		return Of(int(*slot))
	}
	*slot = int32(len(g.nodes))
	g.nodes = append(g.nodes, operands{a, b})
	if 2*len(g.nodes) > len(g.table) {
		g.grow()
	}
	return Of(len(g.nodes) - 1)
}

// Or is a | b.
func (g *Graph) Or(a, b Lit) Lit { return g.And(a.Not(), b.Not()).Not() }

// Xor is a ^ b.
func (g *Graph) Xor(a, b Lit) Lit {
	// Inverters move to the result, so that all four forms share their gates.
	flip := (a ^ b) & 1
	a, b = a&^1, b&^1
	return g.And(g.And(a, b).Not(), g.Or(a, b)) ^ flip
}

// Mux is `condition ? then : otherwise`.
func (g *Graph) Mux(condition, then, otherwise Lit) Lit {
	switch {
	case then == otherwise:
		return then
	case then == otherwise.Not():
		return g.Xor(condition, otherwise)
	case then == True || then == condition:
		return g.Or(condition, otherwise)
	case otherwise == True || otherwise == condition.Not():
		return g.Or(condition.Not(), then)
	}
	return g.Or(g.And(condition, then), g.And(condition.Not(), otherwise))
}

// slot returns the place in the table where a gate is, or would go.
func (g *Graph) slot(gate operands) *int32 {
	const goldenRatio = 0x9e3779b97f4a7c15
	i := int((uint64(gate.a)<<32 | uint64(gate.b)) * goldenRatio >> 33)
	for ; ; i++ {
		if slot := &g.table[i&(len(g.table)-1)]; *slot == 0 || g.nodes[*slot] == gate {
			return slot
		}
	}
}

func (g *Graph) grow() {
	size := len(g.table)
	for size < 4*len(g.nodes) {
		size *= 4
	}
	g.table = make([]int32, size)
	for node, gate := range g.nodes {
		if gate.b != False {
			*g.slot(gate) = int32(node)
		}
	}
}

// Cone marks the nodes of the given literals and all that feed them.
func (g *Graph) Cone(roots ...Lit) []bool {
	marked := make([]bool, len(g.nodes))
	for _, root := range roots {
		marked[root.Node()] = true
	}
	for node := len(g.nodes) - 1; node > 0; node-- {
		if a, b, isAnd := g.Operands(node); isAnd && marked[node] {
			marked[a.Node()], marked[b.Node()] = true, true
		}
	}
	return marked
}

// Values holds each node's value in 64 cases at once, one case a bit.
type Values []uint64

// Of returns a literal's value in each case.
func (v Values) Of(l Lit) uint64 { return v[l.Node()] ^ -uint64(l&1) }

// Simulate computes every node. It asks input for the value of each input node.
func (g *Graph) Simulate(input func(node int) uint64) Values {
	values := make(Values, len(g.nodes))
	for node := 1; node < len(g.nodes); node++ {
		if a, b, isAnd := g.Operands(node); isAnd {
			values[node] = values.Of(a) & values.Of(b)
		} else {
			values[node] = input(node)
		}
	}
	return values
}
