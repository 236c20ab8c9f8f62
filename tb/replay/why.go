package replay

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/sets"
)

// explainer puts a search into words. It works out the victim's logic again
// from the probed registers, so that it knows the value of every node there.
type explainer struct {
	*probes
	own     *narrator // its words come first
	nodes   []netlist.Node
	ways    int
	process bits         // of the tag, that number it
	cone    []netlist.ID // of the victim, each node after its arguments
	values  []uint64     // by node, in the latest cycle of a search
	choices map[netlist.ID]*netlist.Choice

	// What depends on the circuit alone is worked out once.
	matches map[*netlist.Choice][]netlist.ID
	cones   map[netlist.ID][]bool

	passed []passed // the earlier cycles of this search
}

// passed is a way that a search looked at.
type passed struct {
	way int
	had string // that kept it from going; empty if the search waited on something other than the way
}

func newExplainer(p *probes, config sets.Config, notes sets.Notes) *explainer {
	c, ways := p.circuit, config.Ways
	tag, process := c.Driver(c.Port(p.unit, "req_tag")), config.ProcessBits()
	e := &explainer{
		probes: p, own: newNarrator(p, notes), nodes: c.Nodes, ways: ways, values: make([]uint64, len(c.Nodes)),
		process: bits{node: tag, low: config.TagBits() - process, width: process},
		choices: map[netlist.ID]*netlist.Choice{},
		matches: map[*netlist.Choice][]netlist.ID{},
		cones:   map[netlist.ID][]bool{},
	}
	roots := []netlist.ID{p.victim, p.isFound}
	for i, choice := range c.Choices {
		if c.Nodes[choice.Result].Module == p.unit && len(choice.Keys) == ways {
			e.choices[c.Driver(choice.Result)] = &c.Choices[i]
			roots = append(roots, choice.Keys...)
		}
	}
	inCone := c.Cone(roots...)
	for _, id := range c.Order {
		if inCone[id] {
			e.cone = append(e.cone, id)
			if op := c.Nodes[id].Op; op == netlist.Read || op == netlist.Input {
				p.watch(id)
			}
		}
	}
	return e
}

// observe takes each cycle of a search, and returns the reason in the last.
func (e *explainer) observe(probed func(netlist.ID) uint64) string {
	for _, id := range e.cone {
		if node := &e.nodes[id]; node.Op == netlist.Read || node.Op == netlist.Input {
			e.values[id] = probed(id)
		} else {
			e.values[id] = netlist.Eval(node, e.nodes, e.values)
		}
	}
	e.own.observe(probed)
	way := int(e.values[e.victim])
	condition := e.facts(e.isFound, 0)
	if e.values[e.isFound] == 0 {
		p := passed{way: way}
		if e.areOfWay(condition, way) {
			p.had = e.listFacts(condition, way)
		}
		e.passed = append(e.passed, p)
		return ""
	}
	search := cmp.Or(e.own.saySteps(e.sayWays), e.saySearch())
	e.passed = e.passed[:0]
	if line := e.own.sayVictim(way); line != "" {
		return search + line
	}
	line := "the set has only one way"
	if e.ways > 1 {
		line = e.sayWay(e.victim, way)
	}
	if len(condition) > 0 {
		line += ", and " + e.sayFacts(condition, way)
	}
	return search + line
}

func (e *explainer) saySearch() string {
	if len(e.passed) == 0 {
		return ""
	}
	var ways []int
	had := e.passed[0].had
	for _, p := range e.passed {
		if p.had == "" || p.had != had {
			return fmt.Sprintf("in cycle %d of the search, ", len(e.passed)+1)
		}
		ways = append(ways, p.way)
	}
	slices.Sort(ways)
	return fmt.Sprintf("the search passed %s, which had %s; now ", e.sayWays(slices.Compact(ways)), had)
}

// sayWay says how a node came to name the way.
func (e *explainer) sayWay(id netlist.ID, way int) string {
	// A chain of multiplexers is a path, as down a tree.
	var path []fact
	id = e.circuit.Driver(id)
	for e.choices[id] == nil && e.nodes[id].Op == netlist.Select {
		index := e.nodes[id].Args[0]
		path = append(path, e.valueFacts(index)...)
		id = e.circuit.Driver(e.nodes[id].Chosen(e.values[index]))
	}
	if e.nodes[id].Op == netlist.Const && len(path) > 0 {
		return fmt.Sprintf("the path %s leads to way %d", strings.Join(e.eachFact(path, noWay), ", "), way)
	}
	text := e.sayEnd(id, way)
	if len(path) > 0 {
		text = fmt.Sprintf("since %s, %s", e.sayFacts(path, noWay), text)
	}
	return text
}

func (e *explainer) sayEnd(id netlist.ID, way int) string {
	if choice := e.choices[id]; choice != nil {
		return e.sayChoice(choice, way)
	}
	from := e.follow(e.whole(id))
	source, value := &e.nodes[from.node], e.values[from.node]
	switch {
	case e.nodes[id].Op == netlist.Const:
		return fmt.Sprintf("the policy always names way %d", way)
	case e.isRegister(from.node) && !from.inverted && from.width == source.Width:
		return fmt.Sprintf("%s points to way %d", e.name(from, noWay), way)
	case e.isRegister(from.node) && !from.inverted:
		return fmt.Sprintf("%s is %s in binary, and %s names way %d",
			e.name(e.whole(from.node), noWay), binary(value, source.Width), e.name(from, noWay), way)
	}
	if flags := e.oneHot(id, way); flags != netlist.None {
		return fmt.Sprintf("way %d is the one for which %s", way, e.sayFacts(e.facts(flags, way), way))
	}
	if !from.inverted && source.Op == netlist.Mul && from.low+from.width == source.Width {
		if product, ok := e.formula(from.node, noWay); ok { // its top bits are a division
			divisor := uint64(1) << from.low
			return fmt.Sprintf("%s is %d, and %d / %d rounds down to way %d", product, value, value, divisor, way)
		}
	}
	return fmt.Sprintf("way %d is computed from %s", way, e.sayFacts(e.inputs(id), noWay))
}

// oneHot finds the signal, with a bit for each way, that an encoder turns into id.
func (e *explainer) oneHot(id netlist.ID, way int) netlist.ID {
	if e.cones[id] == nil {
		e.cones[id] = e.circuit.Cone(id)
	}
	feeds := e.cones[id]
	for _, mask := range slices.Backward(e.cone) {
		// An encoder picks bits out with constant masks.
		if node := &e.nodes[mask]; feeds[mask] && node.Op == netlist.And && node.Width == e.ways &&
			e.nodes[node.Args[1]].Op == netlist.Const && e.values[node.Args[0]] == 1<<way {
			return node.Args[0]
		}
	}
	return netlist.None
}

// sayWays spells a rising list: "way 2", "ways 0 to 3 and 5", "all ways".
func (e *explainer) sayWays(ways []int) string {
	switch len(ways) {
	case 1:
		return fmt.Sprint("way ", ways[0])
	case e.ways:
		return "all ways"
	}
	var runs []string
	for len(ways) > 0 {
		n := 1
		for n < len(ways) && ways[n] == ways[0]+n {
			n++
		}
		if n < 3 {
			n, runs = 1, append(runs, fmt.Sprint(ways[0]))
		} else {
			runs = append(runs, fmt.Sprint(ways[0], " to ", ways[n-1]))
		}
		ways = ways[n:]
	}
	return "ways " + words.List(runs, "and")
}
