package sweep

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/wayout/wayout/internal/table"
	"github.com/wayout/wayout/tb"
)

// cells is a row for programs, with JSON's names and numbers that are not rounded.
type cells struct{ names, values []string }

func (c *cells) add(name string, value any) {
	text := fmt.Sprint(value)
	if x, ok := value.(float64); ok {
		text = strconv.FormatFloat(x, 'f', -1, 64)
	}
	c.names, c.values = append(c.names, strings.ReplaceAll(name, "-", "_")), append(c.values, text)
}

// orBlank is the value behind a pointer, or else an empty cell.
func orBlank[T any](value *T) any {
	if value == nil {
		return ""
	}
	return *value
}

func (r *Report) addDesign(c *cells, policy string, sets *int, ways int, line *int, settings Design) {
	c.add("policy", policy)
	for _, name := range r.paramNames {
		c.add("param_"+name, r.Plan.Params[policy][name])
	}
	c.add("sets", orBlank(sets))
	c.add("ways", ways)
	c.add("line", orBlank(line))
	c.add("size", orBlank(bytesOf(sets, ways, line)))
	for _, flag := range r.SettingFlags() {
		c.add(flag, settings[flag])
	}
}

func bytesOf(sets *int, ways int, line *int) *int64 {
	if sets == nil || line == nil {
		return nil
	}
	return new(int64(*sets) * int64(ways) * int64(*line))
}

// PointsTable has a row for each point with a result.
func (r *Report) PointsTable() table.Table {
	classified := slices.ContainsFunc(r.Points, func(row Row) bool { return row.Causes != nil })
	levels := 1
	if slices.ContainsFunc(r.Points, func(row Row) bool { return row.L3 != nil }) {
		levels = 3
	} else if r.HasLevels() {
		levels = 2
	}
	t := table.Table{Header: r.pointCells(Row{}, levels, classified).names}
	for _, row := range r.Points {
		t.Rows = append(t.Rows, r.pointCells(row, levels, classified).values)
	}
	return t
}

func (r *Report) pointCells(row Row, levels int, classified bool) (c cells) {
	c.add("trace", row.Trace)
	r.addDesign(&c, row.Policy, &row.Sets, row.Ways, &row.Line, row.Settings)
	c.add("engine", row.Engine)
	if r.Plan.Reading.Warmup > 0 {
		c.add("warmup", row.Warmup)
	}
	c.add("accesses", row.Accesses)
	c.add("hits", row.Hits)
	c.add("misses", row.Misses)
	c.add("read_misses", row.ReadMisses)
	c.add("write_misses", row.WriteMisses)
	c.add("evictions", row.Evictions)
	c.add("writebacks", row.Writebacks)
	c.add("hit_ratio", row.HitRatio)
	c.add("miss_ratio", float64(row.Misses)/float64(max(1, row.Accesses)))
	c.add("cycles", orBlank(row.Cycles))
	if classified {
		causes := cmp.Or(row.Causes, &tb.Causes{})
		c.add("compulsory", causes.Compulsory)
		c.add("capacity", causes.Capacity)
		c.add("conflict", causes.Conflict)
	}
	for i, level := range []*tb.Level{row.L2, row.L3}[:levels-1] {
		var accesses, misses any = "", ""
		if level != nil {
			accesses, misses = level.Accesses, level.Misses
		}
		c.add(fmt.Sprintf("l%d_accesses", i+2), accesses)
		c.add(fmt.Sprintf("l%d_misses", i+2), misses)
	}
	costs := []any{"", "", "", "", ""}
	if cost := row.Cost; cost != nil && cost.Unit != nil {
		costs = []any{cost.PolicyPerSet, cost.PolicyTotal, cost.TagTotal, cost.Unit.AreaUM2, cost.Unit.DelayNS}
	}
	names := []string{"policy_bits_per_set", "policy_bits_total", "tag_bits_total", "area_um2", "delay_ns"}
	for i, name := range names {
		c.add(name, costs[i])
	}
	c.add("cost", orBlank(r.of(row.Cost)))
	c.add("pareto", row.Pareto)
	return c
}

// MeansTable has a row for each design with a result on every trace.
func (r *Report) MeansTable() table.Table {
	cellsOf := func(mean Mean) (c cells) {
		r.addDesign(&c, mean.Policy, mean.Sets, mean.Ways, mean.Line, mean.Settings)
		c.add("miss_ratio", mean.MissRatio)
		c.add("misses", mean.Misses)
		c.add("cycles_per_access", orBlank(mean.CyclesPerAccess))
		c.add("cost", orBlank(mean.Cost))
		c.add("pareto", mean.Pareto)
		return c
	}
	t := table.Table{Header: cellsOf(Mean{}).names}
	for _, mean := range r.Means {
		t.Rows = append(t.Rows, cellsOf(mean).values)
	}
	return t
}

// ByCost returns the means from the cheapest up, and last those with no circuit.
func (r *Report) ByCost() []Mean {
	cost := func(m Mean) float64 { return *cmp.Or(m.Cost, new(math.Inf(1))) }
	return slices.SortedStableFunc(slices.Values(r.Means), func(a, b Mean) int {
		return cmp.Or(cmp.Compare(cost(a), cost(b)), cmp.Compare(a.MissRatio, b.MissRatio))
	})
}

// SizesDiffer reports whether the designs' first levels are not all of one size.
func (r *Report) SizesDiffer() bool {
	size := func(m Mean) any { return orBlank(bytesOf(m.Sets, m.Ways, m.Line)) }
	return slices.ContainsFunc(r.Means, func(m Mean) bool { return size(m) != size(r.Means[0]) })
}

// HasLevels reports whether misses are counted behind an L2 or L3.
func (r *Report) HasLevels() bool {
	return slices.ContainsFunc(r.Points, func(row Row) bool { return row.L2 != nil })
}
