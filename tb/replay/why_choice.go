package replay

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wayout/wayout/rtl/netlist"
)

// sayChoice narrows the ways down, one part of their keys at a time, as a
// comparison of numbers does.
func (e *explainer) sayChoice(choice *netlist.Choice, victim int) string {
	keys := e.splitKeys(choice)
	if choice.Rule != "first" && e.hasOwnOrder(choice) {
		return e.sayOwnOrder(choice, keys[victim], victim)
	}
	ways := make([]int, e.ways)
	for way := range ways {
		ways[way] = way
	}
	var clauses []string
	for part := 0; part < len(keys[victim]) && len(ways) > 1; part++ {
		value := func(way int) uint64 { return e.value(keys[way][part]) }
		beats := func(way int) bool {
			return value(way) != value(victim) && (value(way) < value(victim)) == (choice.Rule == "smallest")
		}
		if slices.ContainsFunc(ways, beats) {
			return e.sayOwnOrder(choice, keys[victim], victim)
		}
		before := len(ways)
		ways = slices.DeleteFunc(ways, func(way int) bool { return value(way) != value(victim) })
		if best := e.sayBest(keys[victim][part], choice.Rule, victim, len(ways) == before); best != "" {
			clauses = append(clauses, e.sayNarrowing(before, ways)+best)
		}
	}
	if len(ways) > 1 && ways[0] == victim {
		clauses = append(clauses, fmt.Sprintf("the tie goes to the lowest, way %d", victim))
	} else if len(ways) > 1 {
		clauses = append(clauses, fmt.Sprintf("the tie goes to way %d", victim))
	}
	return strings.Join(clauses, "; ")
}

func (e *explainer) sayNarrowing(before int, ways []int) string {
	text := e.sayWays(ways) + " have "
	if len(ways) == 1 {
		text = e.sayWays(ways) + " has "
	}
	switch before {
	case e.ways:
		return text
	case len(ways):
		return "they all have "
	}
	return "of those, " + text
}

// sayBest says what the victim has in one part of its key: "the largest rank (3)".
func (e *explainer) sayBest(part bits, rule string, victim int, allEqual bool) string {
	from := e.follow(part)
	if e.nodes[from.node].Op == netlist.Const {
		return ""
	}
	text := list(e.eachFact([]fact{from}, victim))
	if part.width == 1 {
		text = list(e.eachFact(e.facts(from.node, from.low), victim))
	} else if !allEqual {
		if from.inverted {
			rule = map[string]string{"largest": "smallest", "smallest": "largest"}[rule]
		}
		text = fmt.Sprintf("the %s %s (%s)", rule, e.name(from, victim), e.spell(from))
	}
	if because := e.selections(part); len(because) > 0 {
		text += " (chosen as " + e.sayFacts(because, noWay) + ")"
	}
	return text
}

// splitKeys cuts each key where the policy concatenated it, the weightiest part first.
func (e *explainer) splitKeys(choice *netlist.Choice) [][]bits {
	var widths []int
	var split func(id netlist.ID)
	split = func(id netlist.ID) {
		if node := &e.nodes[e.circuit.Driver(id)]; node.Op == netlist.Concat {
			for _, part := range node.Args {
				split(part)
			}
		} else {
			widths = append(widths, node.Width)
		}
	}
	split(choice.Keys[0])

	keys := make([][]bits, len(choice.Keys))
	for way, key := range choice.Keys {
		low := e.nodes[key].Width
		for _, width := range widths {
			low = max(0, low-width)
			keys[way] = append(keys[way], bits{node: key, low: low, width: width})
		}
	}
	return keys
}

// comparators lists the comparisons between a choice's keys and its result.
func (e *explainer) comparators(choice *netlist.Choice) []netlist.ID {
	after, before := e.circuit.Cone(choice.Result), e.circuit.Cone(choice.Keys...)
	return slices.DeleteFunc(slices.Clone(e.cone), func(id netlist.ID) bool {
		return !after[id] || before[id] || e.nodes[id].Op != netlist.Lt
	})
}

// hasOwnOrder reports whether the first match compares anything but two keys as they are.
func (e *explainer) hasOwnOrder(choice *netlist.Choice) bool {
	comparators := e.comparators(choice)
	return len(comparators) > 0 && slices.ContainsFunc(e.nodes[comparators[0]].Args, func(id netlist.ID) bool {
		return !slices.Contains(choice.Keys, id)
	})
}

// sayOwnOrder quotes the policy's comparison, from the match of ways 0 and 1.
func (e *explainer) sayOwnOrder(choice *netlist.Choice, key []bits, victim int) string {
	var has []fact
	for _, part := range key {
		if from := e.follow(part); e.nodes[from.node].Op != netlist.Const {
			has = append(has, from)
		}
	}
	title := strings.ReplaceAll(e.nodes[choice.Result].Name, "_", " ")
	if title == "" {
		title = choice.Rule
	}
	text := fmt.Sprintf("way %d, with %s, is the %s", victim, list(e.eachFact(has, victim)), title)

	// With one comparison a match, that is all there is to the order.
	if comparators := e.comparators(choice); len(comparators) == e.ways-1 && e.isMatch(comparators[0]) {
		sides := strings.NewReplacer("way1_", "a.", "way0_", "b.")
		if rule, ok := e.formula(comparators[0], noWay); ok {
			return text + ", where a beats b if " + sides.Replace(rule)
		}
	}
	return text + " by the policy's own order"
}

// isMatch reports whether a comparison alone picks the winner of a match.
func (e *explainer) isMatch(comparator netlist.ID) bool {
	return slices.ContainsFunc(e.cone, func(id netlist.ID) bool {
		return e.circuit.Driver(id) == comparator && strings.HasSuffix(e.nodes[id].Name, "_0_to_1_high")
	})
}
