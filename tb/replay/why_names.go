package replay

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/sets"
)

// Functions that take a way call that way's registers by their field alone:
// "rank" for "way3_rank". With noWay, all have their full names.
const noWay = -1

const (
	maxFacts   = 6  // keeps a reason to one line
	maxFormula = 60 // characters
	maxZeros   = 8  // a longer row of them is written 0
)

func (e *explainer) isRegister(id netlist.ID) bool { return e.nodes[id].Op == netlist.Read }

func (e *explainer) isConst(id netlist.ID) bool {
	return e.nodes[e.circuit.Driver(id)].Op == netlist.Const
}

func (e *explainer) isProcess(b bits) bool {
	return bits{node: e.circuit.Driver(b.node), low: b.low, width: b.width} == e.process
}

func (e *explainer) register(id netlist.ID) *netlist.Register {
	return &e.circuit.Registers[e.nodes[id].Value]
}

// sayFacts lists facts, and speaks of "it" if all are of the given way.
func (e *explainer) sayFacts(facts []fact, way int) string {
	if e.areOfWay(facts, way) {
		return "it has " + e.listFacts(facts, way)
	}
	return e.listFacts(facts, noWay)
}

func (e *explainer) listFacts(facts []fact, way int) string {
	return words.List(e.eachFact(facts, way), "and")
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

var signs = [...]string{equal: "=", unequal: "≠", less: "<", notLess: "≥", greater: ">", notGreater: "≤"}

// sayFact is "rank = 3", or a comparison as it came out.
func (e *explainer) sayFact(f fact, way int) string {
	c := e.claimOf(f)
	withValue := func(b bits) string { return fmt.Sprintf("%s (%s)", e.name(b, way), e.spell(b)) }
	switch sign := " " + signs[c.relation] + " "; {
	case c.right != nil:
		return withValue(c.left) + sign + withValue(*c.right)
	case c.relation == equal || e.labels(c.left) != nil:
		return e.name(c.left, way) + sign + e.spellAs(c.left, c.number)
	default:
		return withValue(c.left) + sign + e.spellAs(c.left, c.number)
	}
}

func (e *explainer) spell(b bits) string { return e.spellAs(b, e.value(b)) }

// spellAs spells a value as the table does for those bits.
func (e *explainer) spellAs(b bits, value uint64) string {
	isLongZero := value == 0 && b.width > maxZeros
	if e.isRegister(b.node) && e.binary[e.register(b.node).Q] && b.width == e.nodes[b.node].Width && !isLongZero {
		return binary(value, b.width)
	}
	return spell(value, e.labels(b))
}

func (e *explainer) labels(b bits) []string {
	switch {
	case b.width != e.nodes[b.node].Width:
		return nil
	case e.isRegister(b.node):
		return e.register(b.node).Labels
	}
	return e.nodes[b.node].Labels
}

// name calls bits by their register, their wire or their formula.
func (e *explainer) name(b bits, way int) string {
	text, ok := e.formula(b.node, way)
	switch {
	case e.isRegister(b.node) && e.register(b.node).About.Role == sets.RoleFlags && b.width == 1:
		if b.low != way {
			text = fmt.Sprintf("way%d_%s", b.low, text)
		}
		return text
	case !ok:
		text = e.wireOf(b.node, way)
	}
	if b.width == e.nodes[b.node].Width {
		return text
	}
	if e.isProcess(b) {
		return "process"
	}
	if !e.isRegister(b.node) {
		text = "(" + text + ")"
	}
	return text + bitRange(b.low, b.width)
}

// wireOf names logic that is too long to quote.
func (e *explainer) wireOf(id netlist.ID, way int) string {
	carriesIt := func(wire netlist.ID) bool { return wire != id && e.circuit.Driver(wire) == id }
	if i := slices.IndexFunc(e.cone, carriesIt); i >= 0 {
		return e.nodes[e.cone[i]].Name
	}
	var names []string
	for _, input := range e.inputs(id) {
		names = append(names, e.name(input, way))
	}
	if len(names) > maxFacts {
		names = append(names[:maxFacts], "more")
	}
	return "value made of " + words.List(names, "and")
}

func bitRange(low, width int) string {
	if width == 1 {
		return fmt.Sprintf("[%d]", low)
	}
	return fmt.Sprintf("[%d:%d]", low+width-1, low)
}

var operators = map[netlist.Op]string{
	netlist.And: "&", netlist.Or: "|", netlist.Xor: "^", netlist.Add: "+", netlist.Sub: "-",
	netlist.Mul: "×", netlist.Eq: "=", netlist.Lt: "<",
}

// formula quotes a node's logic down to registers and wires, if that is short.
func (e *explainer) formula(id netlist.ID, way int) (text string, ok bool) {
	budget := maxFormula
	var quote func(id netlist.ID, within netlist.Op) string
	quote = func(id netlist.ID, within netlist.Op) string {
		if budget--; budget < 0 {
			return ""
		}
		switch node := &e.nodes[id]; node.Op {
		case netlist.Const:
			return strconv.FormatUint(node.Value, 10)
		case netlist.Read:
			if reg := e.register(id); reg.About.Group != fmt.Sprint("way", way) {
				return reg.Name
			}
			return e.register(id).About.Field
		case netlist.Wire, netlist.Input:
			return node.Name
		case netlist.Not:
			return "~" + quote(node.Args[0], netlist.Not)
		case netlist.Slice:
			if e.isProcess(bits{node: node.Args[0], low: int(node.Value), width: node.Width}) {
				return "process"
			}
			return quote(node.Args[0], netlist.Not) + bitRange(int(node.Value), node.Width)
		case netlist.Select:
			return quote(node.Chosen(e.values[node.Args[0]]), within)
		case netlist.Concat:
			high, low := node.Args[0], node.Args[len(node.Args)-1]
			switch isZero := func(id netlist.ID) bool { return e.isConst(id) && e.values[id] == 0 }; {
			case len(node.Args) == 2 && isZero(high):
				return quote(low, within)
			case len(node.Args) == 2 && isZero(low):
				return fmt.Sprintf("%s × %d", quote(high, netlist.Mul), uint64(1)<<e.nodes[low].Width)
			}
			budget = -1
			return ""
		default:
			text := quote(node.Args[0], node.Op) + " " + operators[node.Op] + " " + quote(node.Args[1], node.Op)
			if needsBrackets(node.Op, within) {
				return "(" + text + ")"
			}
			return text
		}
	}
	text = quote(id, netlist.Wire)
	return text, budget >= 0 && (len(text) <= maxFormula || e.isRegister(id))
}

// needsBrackets leaves them out only where school arithmetic does.
func needsBrackets(op, within netlist.Op) bool {
	switch within {
	case netlist.Wire:
		return false
	case netlist.Eq, netlist.Lt:
		return op != netlist.Add && op != netlist.Sub && op != netlist.Mul
	case netlist.Add, netlist.Sub:
		return op != netlist.Mul
	}
	return true
}
