package sweep

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/wayout/wayout/tb"
)

// Goal says what misses are weighed against.
type Goal struct {
	Cost   string   `json:"cost"`             // one of measures
	Budget *float64 `json:"budget,omitempty"` // in the unit of Cost
}

// measures returns the values of Goal.Cost.
func measures() []string { return []string{"bits", "all-bits", "area"} }

// With changes the cost, the budget or both. A budget's unit may imply the cost.
func (g Goal) With(cost, budget string) (Goal, error) {
	if cost != "" && !slices.Contains(measures(), cost) {
		return g, fmt.Errorf("found --cost %q, expected one of %s", cost, strings.Join(measures(), ", "))
	}
	if cost != "" && cost != g.Cost {
		g = Goal{Cost: cost} // the old budget was of something else
	}
	if budget == "" {
		return g, nil
	}
	unit := strings.TrimLeft(budget, "0123456789.e+ ")
	amount, err := strconv.ParseFloat(strings.TrimSpace(strings.TrimSuffix(budget, unit)), 64)
	bits := map[string]float64{"bit": 1, "bits": 1, "B": 8, "KiB": 8 << 10, "MiB": 8 << 20}[unit]
	area := map[string]float64{"um2": 1, "µm²": 1, "mm2": 1e6, "mm²": 1e6}[unit]
	amount *= cmp.Or(bits, area, 1)
	switch {
	case err != nil || math.IsInf(amount, 0) || unit != "" && bits == 0 && area == 0:
		const units = "bits, B, KiB, MiB, um2 or mm2"
		return g, fmt.Errorf("found --budget %q, expected a number, perhaps with %s after it", budget, units)
	case bits > 0 && cost == "area", area > 0 && cost != "" && cost != "area":
		return g, fmt.Errorf("found --budget %q with --cost %s, expected a budget in the cost's unit", budget, cost)
	case area > 0:
		g.Cost = "area"
	case bits > 0 && g.Cost == "area":
		g.Cost = "bits"
	}
	g.Budget = &amount
	return g, nil
}

// Words returns the name of the cost, and its unit.
func (g Goal) Words() (name, unit string) {
	switch g.Cost {
	case "area":
		return "area of the replacement unit", "µm²"
	case "all-bits":
		return "policy state and tags", "bits"
	}
	return "policy state", "bits"
}

// of returns what all levels cost together, or nil where there is no circuit.
func (g Goal) of(cost *tb.Cost) *float64 {
	if cost == nil || cost.Unit == nil {
		return nil
	}
	firstLevel := &tb.TotalCost{PolicyBits: cost.PolicyTotal, TagBits: cost.TagTotal, AreaUM2: cost.Unit.AreaUM2}
	total := cmp.Or(cost.AllLevels, firstLevel)
	switch g.Cost {
	case "area":
		return new(total.AreaUM2)
	case "all-bits":
		return new(float64(total.PolicyBits + total.TagBits))
	}
	return new(float64(total.PolicyBits))
}

// tradeOff is what a design costs, and how much it misses.
type tradeOff struct {
	cost   *float64
	misses float64
}

// front marks the trade-offs that no other beats in one way and at least equals
// in the other. One without a cost is on no front.
func front(all []tradeOff) []bool {
	var order []int
	for i, t := range all {
		if t.cost != nil {
			order = append(order, i)
		}
	}
	compare := func(a, b int) int {
		return cmp.Or(cmp.Compare(*all[a].cost, *all[b].cost), cmp.Compare(all[a].misses, all[b].misses))
	}
	slices.SortFunc(order, compare)
	on, best := make([]bool, len(all)), -1
	for _, i := range order {
		if best < 0 || all[i].misses < all[best].misses || compare(i, best) == 0 {
			on[i], best = true, i
		}
	}
	return on
}
