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
		has := func(way int) (text string, isExtreme bool) {
			return e.sayBest(keys[way][part], choice.Rule, way, len(ways) == before, part == len(keys[victim])-1)
		}
		best, isExtreme := has(victim)
		hasOther := func(way int) bool {
			text, _ := has(way)
			return text != best
		}
		switch {
		case best == "":
			continue
		case slices.ContainsFunc(ways, hasOther):
			// Equal keys can come about in different ways.
			best = fmt.Sprintf("%s are level, way %d with %s", e.sayWays(ways), victim, best)
		default:
			best = e.sayNarrowing(before, ways, len(clauses) == 0, isExtreme) + best
		}
		clauses = append(clauses, best+e.sayPreference(keys[victim][part], choice.Rule))
	}
	if len(ways) > 1 && ways[0] == victim {
		clauses = append(clauses, fmt.Sprintf("the tie goes to the lowest, way %d", victim))
	} else if len(ways) > 1 {
		clauses = append(clauses, fmt.Sprintf("the tie goes to way %d", victim))
	}
	return strings.Join(clauses, "; ")
}

func (e *explainer) sayNarrowing(before int, ways []int, isFirst, isExtreme bool) string {
	text := e.sayWays(ways) + " have "
	if len(ways) == 1 {
		text = e.sayWays(ways) + " has "
	}
	if len(ways) == 1 && !isExtreme {
		text = "only " + text
	}
	switch {
	case before == len(ways) && !isFirst:
		return "they all have "
	case before == e.ways:
		return text
	}
	return "of those, " + text
}

// sayBest says what a way has in one part of its key: a flag, or an extreme such as "the largest rank (3)".
func (e *explainer) sayBest(part bits, rule string, way int, allEqual, isLast bool) (text string, isExtreme bool) {
	from := e.follow(part)
	if e.nodes[from.node].Op == netlist.Const {
		return "", false
	}
	// One bit is a flag, unless it is a counter cut short, or the rank of one of two ways.
	isNumber := part.width > 1
	if e.isRegister(from.node) && e.nodes[from.node].Width == 1 && e.labels(from) == nil && rule != "first" {
		isNumber = e.register(from.node).About.Param != "" || e.ways == 2 && isLast
	}
	switch {
	case part.width == 1 && !isNumber:
		return e.listFacts(e.facts(from.node, from.low), way), false
	case allEqual:
		return e.sayFact(from, way), false
	case from.inverted:
		rule = map[string]string{"largest": "smallest", "smallest": "largest"}[rule]
	}
	return fmt.Sprintf("the %s %s (%s)", rule, e.name(from, way), e.spell(from)), true
}

// sayPreference says why a part of the key is what it is, if multiplexers chose it.
func (e *explainer) sayPreference(part bits, rule string) string {
	because := e.sayFacts(e.selections(part), noWay)
	switch {
	case because == "":
		return ""
	case part.width > 1 || (e.value(part) == 0) != (rule == "smallest"):
		return ", which counts since " + because
	}
	return ", which goes first since " + because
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
	if _, ok := e.matches[choice]; !ok {
		after, before := e.circuit.Cone(choice.Result), e.circuit.Cone(choice.Keys...)
		e.matches[choice] = slices.DeleteFunc(slices.Clone(e.cone), func(id netlist.ID) bool {
			return !after[id] || before[id] || e.nodes[id].Op != netlist.Lt
		})
	}
	return e.matches[choice]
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
	text := fmt.Sprintf("way %d, with %s, is the %s", victim, e.listFacts(has, victim), title)

	// With one comparison a match, that is all there is to the order.
	if comparators := e.comparators(choice); len(comparators) == e.ways-1 && e.isMatch(comparators[0]) {
		sides := strings.NewReplacer("way1_", "a.", "way0_", "b.")
		if rule, ok := e.formula(comparators[0], noWay); ok {
			return text + ", where way a goes before way b if " + sides.Replace(rule)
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
