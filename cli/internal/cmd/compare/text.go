package compare

import (
	"fmt"
	"strconv"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/internal/table"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb"
	"github.com/wayout/wayout/traces"
)

// comparison is a ranking, and the cache that it is of.
type comparison struct {
	tb.Ranking
	cache sets.Config
}

func (c *comparison) print(a *app.Env, o *options, trace *traces.Reader) error {
	a.TellAboutCounts(trace, c.cache, c.warmup(), c.Results[0].Accesses)
	for _, note := range c.Notes() {
		a.Tell("%s", note)
	}
	if a.JSON {
		for _, p := range c.LeftOut {
			a.Tell("%s is left out: %s", p.Policy, p.Reason)
		}
	}
	return a.Print(c.Results, func() {
		switch {
		case o.csv:
			a.Printf("%s", c.csvTable().CSV())
		case o.markdown:
			a.Printf("%s", c.markdownTable().Markdown())
			if c.warmup() > 0 {
				a.Printf("\nWarm-up: %s.\n", app.DescribeWarmup(c.warmup()))
			}
			c.printCaveats(a)
		default:
			c.printText(a, trace)
		}
	})
}

func (c *comparison) warmup() uint64 { return c.Results[0].Warmup }

func (c *comparison) printText(a *app.Env, trace *traces.Reader) {
	a.PrintTrace(trace, len("cache   "))
	a.Printf("cache   %s\n", app.DescribeCache(c.cache))
	for i, level := range c.cache.Levels()[1:] {
		a.Printf("L%d      %s, %s\n", i+2, app.DescribeCache(level), level.Policy)
	}
	a.PrintWarmup(c.warmup())
	a.Printf("\n%s", c.table().Text())
	if c.cache.Next != nil {
		a.Printf("\nThe policies are L1's. Cycles include the waits for the levels behind it.\n")
	}
	if _, known := c.GapClosed(c.Results[0]); known {
		a.Printf("\nThe gap runs from lru (0%%, %d misses) to opt (100%%, %d).\n", c.LRU.Misses, c.Opt.Misses)
	} else if c.LRU != nil && c.Opt != nil {
		a.Printf("\nThere is no gap to close: lru misses no more than opt.\n")
	}
	if c.Opt != nil && c.Results[0].Misses < c.Opt.Misses && c.warmup() > 0 {
		a.Printf("opt has the fewest misses on the whole trace, but not always on the part after a warm-up.\n")
	}
	c.printCaveats(a)
	if len(c.LeftOut) > 0 {
		var reasons table.Table
		for _, p := range c.LeftOut {
			reasons.Add(p.Policy, p.Reason)
		}
		a.Printf("\nLeft out:\n%s", reasons.Text())
	}
}

func (c *comparison) printCaveats(a *app.Env) {
	var specs []string
	for _, r := range c.Results {
		specs = append(specs, r.Policy)
	}
	a.PrintCaveats(specs...)
}

// table is the comparison for people.
func (c *comparison) table() table.Table {
	t := table.Table{Header: []string{
		"policy", "misses", "hit ratio", "gap closed", "write-backs", "cycles", "state bits", "area µm²",
	}}
	for _, r := range c.Results {
		var gap, cycles, bits, area any = "", "", "", ""
		if share, known := c.GapClosed(r); known {
			gap = fmt.Sprintf("%.1f%%", 100*share)
		}
		if r.Cycles != nil {
			cycles = *r.Cycles
		}
		if r.Cost != nil {
			bits, area = r.Cost.PolicyTotal, app.Whole(r.Cost.Unit.AreaUM2)
		}
		t.Add(r.Policy, r.Misses, app.Percent(r.HitRatio), gap, r.Writebacks, cycles, bits, area)
	}
	return c.withLevels(t, "L%d misses", "bits, all levels", "area, all levels")
}

// withLevels adds each further level's misses, and the cost of all levels together.
func (c *comparison) withLevels(t table.Table, misses, bits, area string) table.Table {
	if c.cache.Next == nil {
		return t
	}
	further := len(c.cache.Levels()) - 1
	for i := range further {
		t.Header = append(t.Header, fmt.Sprintf(misses, i+2))
	}
	t.Header = append(t.Header, bits, area)
	for i, r := range c.Results {
		for _, level := range []*tb.Level{r.L2, r.L3}[:further] {
			t.Rows[i] = append(t.Rows[i], fmt.Sprint(level.Misses))
		}
		if r.Cost == nil {
			t.Rows[i] = append(t.Rows[i], "", "")
		} else {
			t.Rows[i] = append(t.Rows[i], fmt.Sprint(r.Cost.AllLevels.PolicyBits), app.Whole(r.Cost.AllLevels.AreaUM2))
		}
	}
	return t
}

func (c *comparison) markdownTable() table.Table {
	if len(c.LeftOut) == 0 {
		return c.table()
	}
	return c.withLeftOut(c.table(), "left out")
}

// csvTable is the comparison for programs: JSON's names, and ratios that are not rounded.
func (c *comparison) csvTable() table.Table {
	t := table.Table{Header: []string{
		"policy", "accesses", "hits", "misses", "hit_ratio", "gap_closed", "writebacks", "cycles",
		"policy_bits_per_set", "policy_bits_total", "area_um2", "delay_ns",
	}}
	exact := func(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }
	for _, r := range c.Results {
		var gap, cycles, perSet, bits, area, delay any = "", "", "", "", "", ""
		if share, known := c.GapClosed(r); known {
			gap = exact(share)
		}
		if r.Cycles != nil {
			cycles = *r.Cycles
		}
		if r.Cost != nil {
			perSet, bits = r.Cost.PolicyPerSet, r.Cost.PolicyTotal
			area, delay = exact(r.Cost.Unit.AreaUM2), exact(r.Cost.Unit.DelayNS)
		}
		t.Add(r.Policy, r.Accesses, r.Hits, r.Misses, exact(r.HitRatio), gap, r.Writebacks, cycles,
			perSet, bits, area, delay)
	}
	t = c.withLevels(t, "l%d_misses", "all_levels_policy_bits", "all_levels_area_um2")
	if c.warmup() > 0 {
		t.Header = append(t.Header, "warmup")
		for i := range t.Rows {
			t.Rows[i] = append(t.Rows[i], fmt.Sprint(c.warmup()))
		}
	}
	return c.withLeftOut(t, "left_out")
}

// withLeftOut adds a column for reasons, and a row for each policy that has one.
func (c *comparison) withLeftOut(t table.Table, heading string) table.Table {
	t.Header = append(t.Header, heading)
	for i := range t.Rows {
		t.Rows[i] = append(t.Rows[i], "")
	}
	for _, p := range c.LeftOut {
		row := make([]string, len(t.Header))
		row[0], row[len(row)-1] = p.Policy, p.Reason
		t.Rows = append(t.Rows, row)
	}
	return t
}
