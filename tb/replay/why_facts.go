package replay

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/sets"
)

// bits is a part of a node's value.
type bits struct {
	node       netlist.ID
	low, width int
	inverted   bool // on the way to where follow started
}

// fact is bits whose value is part of a reason: a register's, or a comparison's.
type fact = bits

func (e *explainer) whole(id netlist.ID) bits { return bits{node: id, width: e.nodes[id].Width} }

func (e *explainer) value(b bits) uint64 { return e.values[b.node] >> b.low & netlist.Mask(b.width) }

// follow traces bits back through all that only passes them on in this cycle.
func (e *explainer) follow(b bits) bits {
	for {
		from, ok := e.back(b)
		if !ok {
			return b
		}
		b = from
	}
}

// back takes one step of follow, if there is one.
func (e *explainer) back(b bits) (bits, bool) {
	switch node := &e.nodes[b.node]; node.Op {
	case netlist.Wire:
		b.node = node.Args[0]
	case netlist.Not:
		b.node, b.inverted = node.Args[0], !b.inverted
	case netlist.Slice:
		b.node, b.low = node.Args[0], b.low+int(node.Value)
	case netlist.Select:
		b.node = node.Chosen(e.values[node.Args[0]])
	case netlist.Concat:
		for _, part := range slices.Backward(node.Args) {
			if b.low >= 0 && b.low+b.width <= e.nodes[part].Width {
				b.node = part
				return b, true
			}
			b.low -= e.nodes[part].Width
		}
		return b, false
	default:
		return b, false
	}
	return b, true
}

// selections says why the multiplexers that follow passes are set as they are.
func (e *explainer) selections(b bits) []fact {
	var found []fact
	for ok := true; ok; b, ok = e.back(b) {
		if node := &e.nodes[b.node]; node.Op == netlist.Select {
			found = append(found, e.valueFacts(node.Args[0])...)
		}
	}
	// If two signals are compared, report that, and drop the range checks around it.
	if slices.ContainsFunc(found, e.comparesSignals) {
		return slices.DeleteFunc(found, func(f fact) bool { return !e.comparesSignals(f) })
	}
	// Beside "size = 0", "size ≠ 4" says nothing.
	known := map[netlist.ID]bool{}
	for _, f := range found {
		if c := e.claimOf(f); c.relation == equal {
			known[c.subject] = true
		}
	}
	return slices.DeleteFunc(found, func(f fact) bool {
		c := e.claimOf(f)
		return c.relation != equal && known[c.subject]
	})
}

// relation is how the two sides of a claim compare.
type relation int

const (
	equal relation = iota
	unequal
	less
	notLess
	greater
	notGreater
)

// claim is what a fact says in this cycle: how left relates to right or, without that, to a number.
type claim struct {
	subject  netlist.ID // the node that it speaks of
	left     bits
	relation relation
	right    *bits
	number   uint64
}

func (e *explainer) claimOf(f fact) claim {
	node := &e.nodes[f.node]
	if node.Op != netlist.Eq && node.Op != netlist.Lt {
		return claim{subject: f.node, left: f, relation: equal, number: e.value(f)}
	}
	a, b := node.Args[0], node.Args[1]
	isMirrored := e.isConst(a) // a number reads better on the right
	if isMirrored {
		a, b = b, a
	}
	ifTrue, ifFalse := less, notLess
	if node.Op == netlist.Eq {
		ifTrue, ifFalse = equal, unequal
	} else if isMirrored {
		ifTrue, ifFalse = greater, notGreater
	}
	c := claim{subject: a, left: e.operand(a), relation: ifFalse, number: e.values[b]}
	if e.values[f.node] == 1 {
		c.relation = ifTrue
	}
	switch {
	case !e.isConst(b):
		c.right = new(e.operand(b))
	case c.relation == notGreater && c.number == 0, c.relation == less && c.number == 1:
		c.relation, c.number = equal, 0
	}
	return c
}

// operand is a side of a comparison: the register that it is, or else itself.
func (e *explainer) operand(id netlist.ID) bits {
	if from := e.follow(e.whole(id)); e.isRegister(from.node) && !from.inverted && e.nodes[id].Op != netlist.Wire {
		return from
	}
	return e.whole(id)
}

func (e *explainer) comparesSignals(f fact) bool { return e.claimOf(f).right != nil }

// facts returns enough to give one bit of a node its value.
func (e *explainer) facts(id netlist.ID, bit int) []fact {
	var found []fact
	seen := map[bits]bool{}
	var visit func(id netlist.ID, bit int)
	visit = func(id netlist.ID, bit int) {
		b := e.follow(bits{node: id, low: bit, width: 1})
		b.inverted = false
		if seen[b] || e.isConst(b.node) || b.node == e.circuit.Driver(e.asks) {
			return
		}
		seen[b] = true
		node := &e.nodes[b.node]
		if node.Op != netlist.And && node.Op != netlist.Or {
			found = append(found, b)
			return
		}
		// One 0 settles an And, and one 1 an Or. Otherwise both sides count.
		settled := (e.value(b) == 1) == (node.Op == netlist.Or)
		for _, arg := range node.Args {
			if e.values[arg]>>b.low&1 == e.value(b) {
				if visit(arg, b.low); settled {
					return
				}
			}
		}
	}
	visit(id, bit)
	return found
}

// valueFacts is facts for a node of any width.
func (e *explainer) valueFacts(id netlist.ID) []fact {
	if e.nodes[id].Width == 1 {
		return e.facts(id, 0)
	}
	return []fact{e.follow(e.whole(id))}
}

// inputs lists the registers that feed a node.
func (e *explainer) inputs(id netlist.ID) []fact {
	var found []fact
	seen := map[netlist.ID]bool{}
	var visit func(id netlist.ID)
	visit = func(id netlist.ID) {
		if seen[id] {
			return
		}
		if seen[id] = true; e.isRegister(id) {
			found = append(found, e.whole(id))
			return
		}
		for _, arg := range e.nodes[id].Args {
			visit(arg)
		}
	}
	visit(id)
	return found
}

// areOfWay reports whether there are facts, and all speak of one way alone.
func (e *explainer) areOfWay(facts []fact, way int) bool {
	isOfOthers := func(f fact) bool { return !e.isOfWay(f, way) }
	return len(facts) > 0 && way != noWay && !slices.ContainsFunc(facts, isOfOthers)
}

func (e *explainer) isOfWay(f fact, way int) bool {
	if e.isRegister(f.node) && e.register(f.node).About.Role == sets.RoleFlags {
		return f.width == 1 && f.low == way
	}
	return !slices.ContainsFunc(e.inputs(f.node), func(input fact) bool {
		return e.register(input.node).About.Group != fmt.Sprint("way", way)
	})
}

func (e *explainer) isColumn(a, b fact) bool {
	isRow := func(f fact) bool {
		return f.width == 1 && e.isRegister(f.node) && e.register(f.node).About.Group == "" &&
			e.register(f.node).About.Role == sets.RolePolicy
	}
	stem := func(f fact) string { return strings.TrimRight(e.register(f.node).Name, "0123456789") }
	return isRow(a) && isRow(b) && a.node != b.node && a.low == b.low && e.value(a) == e.value(b) && stem(a) == stem(b)
}
