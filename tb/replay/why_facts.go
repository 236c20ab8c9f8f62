package replay

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wayout/wayout/internal/words"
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

const (
	itHas    = "it has "
	maxFacts = 6 // keeps a reason to one line
)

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
	// Beside a comparison of two signals, those with constants only guard its ends.
	if main := slices.DeleteFunc(slices.Clone(found), func(f fact) bool { return !e.comparesSignals(f.node) }); len(main) > 0 {
		return main
	}
	// Beside "size = 0", "size ≠ 4" says nothing.
	isEqual := func(f fact) bool { return strings.Contains(e.sayFact(f, noWay), " = ") }
	return slices.DeleteFunc(slices.Clone(found), func(f fact) bool {
		return !isEqual(f) && slices.ContainsFunc(found, func(other fact) bool { return isEqual(other) && e.subject(other) == e.subject(f) })
	})
}

// subject is what a comparison with a constant speaks of.
func (e *explainer) subject(f fact) netlist.ID {
	if node := &e.nodes[f.node]; node.Op == netlist.Eq || node.Op == netlist.Lt {
		if e.isConst(node.Args[0]) {
			return node.Args[1]
		}
		return node.Args[0]
	}
	return f.node
}

func (e *explainer) comparesSignals(id netlist.ID) bool {
	node := &e.nodes[id]
	return (node.Op == netlist.Eq || node.Op == netlist.Lt) && !e.isConst(node.Args[0]) && !e.isConst(node.Args[1])
}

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

// sayFacts lists facts, and speaks of "it" if all are of the given way.
func (e *explainer) sayFacts(facts []fact, way int) string {
	if len(facts) > 0 && way != noWay && !slices.ContainsFunc(facts, func(f fact) bool { return !e.isOfWay(f, way) }) {
		return itHas + words.List(e.eachFact(facts, way), "and")
	}
	return words.List(e.eachFact(facts, noWay), "and")
}

func (e *explainer) isOfWay(f fact, way int) bool {
	if e.isRegister(f.node) && e.register(f.node).About.Role == sets.RoleFlags {
		return f.width == 1 && f.low == way
	}
	return !slices.ContainsFunc(e.inputs(f.node), func(input fact) bool {
		return e.register(input.node).About.Group != fmt.Sprint("way", way)
	})
}

// eachFact spells facts. The same bit of many registers, a matrix's column, is one.
func (e *explainer) eachFact(facts []fact, way int) []string {
	var texts []string
	for len(facts) > 0 {
		f, n := facts[0], 1
		for n < len(facts) && e.isColumn(f, facts[n]) {
			n++
		}
		text := e.sayFact(f, way)
		if n > 1 {
			var names []string
			for _, row := range facts[:n] {
				names = append(names, e.register(row.node).Name)
			}
			if n > maxFacts {
				names = append(names[:2], fmt.Sprintf("%d more up to %s", n-2, names[n-1]))
			}
			text = fmt.Sprintf("bit %d is %d in %s", f.low, e.value(f), words.List(names, "and"))
		}
		if !slices.Contains(texts, text) {
			texts = append(texts, text)
		}
		facts = facts[n:]
	}
	return atMost(texts)
}

func atMost(texts []string) []string {
	if len(texts) > maxFacts+1 {
		return append(texts[:maxFacts], fmt.Sprintf("%d more", len(texts)-maxFacts))
	}
	return texts
}

func (e *explainer) isColumn(a, b fact) bool {
	isRow := func(f fact) bool {
		return f.width == 1 && e.isRegister(f.node) && e.register(f.node).About.Group == "" &&
			e.register(f.node).About.Role == sets.RolePolicy
	}
	stem := func(f fact) string { return strings.TrimRight(e.register(f.node).Name, "0123456789") }
	return isRow(a) && isRow(b) && a.node != b.node && a.low == b.low && e.value(a) == e.value(b) && stem(a) == stem(b)
}
