package replay

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/sets"
)

// narrator speaks for a policy that has phrases of its own. They name nodes of the
// unit alone, so it works those out from the registers and inputs of the running cache.
type narrator struct {
	sets.Notes
	cone    []netlist.ID              // of the phrases, each node after its arguments
	sources map[netlist.ID]netlist.ID // for the unit's registers and inputs, the cache's
	values  []uint64                  // by node of the unit

	taken []takenStep // in this search, in the order of their first cycles
}

type takenStep struct {
	text   string
	ways   []int
	cycles int
}

func newNarrator(p *probes, notes sets.Notes) *narrator {
	unit := notes.Unit
	n := &narrator{Notes: notes, sources: map[netlist.ID]netlist.ID{}, values: make([]uint64, len(unit.Nodes))}
	var roots []netlist.ID
	for _, phrase := range slices.Concat(notes.Steps, notes.Victim) {
		roots = append(append(roots, phrase.When), phrase.Values...)
	}
	inCone := unit.Cone(roots...)
	for _, id := range unit.Order {
		if !inCone[id] {
			continue
		}
		n.cone = append(n.cone, id)
		switch node := &unit.Nodes[id]; node.Op {
		case netlist.Read:
			n.sources[id] = p.watch(p.unitRegister(unit.Registers[node.Value].Name).Q)
		case netlist.Input:
			n.sources[id] = p.watch(p.circuit.Port(p.unit, node.Name))
		}
	}
	return n
}

// observe takes each cycle of a search.
func (n *narrator) observe(probed func(netlist.ID) uint64) {
	for _, id := range n.cone {
		if source, ok := n.sources[id]; ok {
			n.values[id] = probed(source)
		} else {
			n.values[id] = netlist.Eval(&n.Unit.Nodes[id], n.Unit.Nodes, n.values)
		}
	}
	for _, step := range n.Steps {
		if n.values[step.When] == 0 {
			continue
		}
		at := slices.IndexFunc(n.taken, func(t takenStep) bool { return t.text == step.Text })
		if at < 0 {
			at, n.taken = len(n.taken), append(n.taken, takenStep{text: step.Text})
		}
		n.taken[at].cycles++
		for _, way := range step.Values {
			n.taken[at].ways = append(n.taken[at].ways, int(n.values[way]))
		}
	}
}

// saySteps ends a search, and says what it did. It is empty if that was none of the policy's steps.
func (n *narrator) saySteps(sayWays func([]int) string) string {
	var steps []string
	for _, step := range n.taken {
		slices.Sort(step.ways)
		ways, text := slices.Compact(step.ways), step.text
		if len(ways) > 0 {
			text = strings.Replace(text, "{}", sayWays(ways), 1)
		}
		if step.cycles > max(1, len(ways)) {
			text += fmt.Sprintf(" (%d times in all)", step.cycles)
		}
		steps = append(steps, text)
	}
	n.taken = nil
	if len(steps) == 0 {
		return ""
	}
	return "the search " + strings.Join(steps, "; ") + "; now "
}

// sayVictim is empty if the policy has no phrase for this cycle.
func (n *narrator) sayVictim(way int) string {
	var phrases []string
	for _, phrase := range n.Victim {
		if n.values[phrase.When] == 0 {
			continue
		}
		text := phrase.Text
		for _, id := range phrase.Values {
			text = strings.Replace(text, "{}", spell(n.values[id], n.labels(id)), 1)
		}
		phrases = append(phrases, text)
	}
	if len(phrases) == 0 {
		return ""
	}
	return fmt.Sprintf("way %d %s", way, strings.Join(phrases, ", "))
}

func (n *narrator) labels(id netlist.ID) []string {
	if node := &n.Unit.Nodes[id]; node.Op == netlist.Read {
		return n.Unit.Registers[node.Value].Labels
	}
	return n.Unit.Nodes[id].Labels
}
