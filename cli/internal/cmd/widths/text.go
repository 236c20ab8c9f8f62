package widths

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/internal/table"
	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
	"github.com/wayout/wayout/tb/widths"
	"github.com/wayout/wayout/traces"
)

func printText(a *app.Env, r result, config sets.Config, readers []*traces.Reader) {
	for _, trace := range readers {
		a.PrintTrace(trace, len("cache   "))
	}
	a.Printf("cache   %s\npolicy  %s\n", app.DescribeCache(config), config.Policy)
	a.PrintWarmup(r.Warmup)
	a.PrintCaveats(config.Policy.Name())
	for _, c := range r.Counters {
		printCounter(a, r, c)
	}
	if len(r.UsedCounters()) == 0 {
		a.Printf("\n%s has no counter whose width can be set. These policies have:\n%s.\n",
			config.Policy, policiesWithWidths(a))
		return
	}
	printRecommendation(a, r)
	if r.Verilog != "" {
		a.Printf("\n%s", r.Verilog)
	}
}

func policiesWithWidths(a *app.Env) string {
	var names []string
	for _, p := range policy.All(a.Policies...) {
		if slices.ContainsFunc(p.Params, func(param sets.Param) bool { return param.IsWidth }) {
			names = append(names, p.Name)
		}
	}
	return strings.Join(names, ", ")
}

func printCounter(a *app.Env, r result, c widths.Counter) {
	if !c.Used {
		a.Printf("\n%s: not used by this spec\n", c.Param)
		return
	}
	a.Printf("\n%s: exact from %s", c.Param, words.Count(c.ExactBits, "bit"))
	if c.WrapExactBits != nil {
		a.Printf(", or from %d if it wraps", *c.WrapExactBits)
	}
	switch {
	case c.MaxValue != nil:
		a.Printf("; the largest value is %d\n\n%s", *c.MaxValue, histogramTable(c).Text())
	case c.Scales:
		a.Printf("; its values scale with the width, so none is the largest\n")
	default:
		a.Printf("\n")
	}
	a.Printf("\n%s", curveTable(c).Text())
	if len(r.UsedCounters()) > 1 {
		a.Printf("The other counters are at their widest here, also in state bits and area.\n")
	}
	if c.WrapExactBits == nil && c.Curve[0].Saturations > 0 && !strings.Contains(r.Given.Policy, "overflow=wrap") {
		a.Printf("Wrapping was not tried: the policy has no overflow parameter.\n")
	}
	for _, p := range slices.Backward(c.Curve) {
		if p.FirstChange != nil {
			printChange(a, r, fmt.Sprintf("%s=%d", c.Param, p.Bits), p.Score)
			break
		}
	}
}

// valueShares is each bucket's part of the histogram.
func valueShares(c widths.Counter) []float64 {
	var total uint64
	for _, bucket := range c.Histogram {
		total += bucket.Count
	}
	var shares []float64
	for _, bucket := range c.Histogram {
		shares = append(shares, float64(bucket.Count)/float64(max(1, total)))
	}
	return shares
}

func histogramTable(c widths.Counter) table.Table {
	const longestBar = 30
	t := table.Table{Header: []string{"values", "share"}}
	shares := valueShares(c)
	for i, bucket := range c.Histogram {
		values, bar := fmt.Sprint(bucket.Low), ""
		if bucket.High > bucket.Low {
			values += fmt.Sprint("-", bucket.High)
		}
		if bucket.Count > 0 {
			bar = strings.Repeat("#", max(1, int(longestBar*shares[i]/slices.Max(shares))))
		}
		t.Add(values, app.Percent(shares[i]), bar)
	}
	return t
}

// pointsWithNews ends a curve some widths past the exact one, since the rest is flat.
func pointsWithNews(c widths.Counter, extra int) []widths.Point {
	exact := c.ExactBits
	if c.WrapExactBits != nil {
		exact = max(exact, *c.WrapExactBits)
	}
	return slices.DeleteFunc(slices.Clone(c.Curve), func(p widths.Point) bool { return p.Bits > exact+extra })
}

func curveTable(c widths.Counter) table.Table {
	t := table.Table{Header: []string{
		"bits", "hits", "ratio", "misses", "rise", "saturations", "changed", "first at", "state bits", "area µm²",
	}}
	if c.WrapExactBits != nil {
		t.Header = append(t.Header, "wrap: hits", "misses", "changed")
	}
	for _, p := range pointsWithNews(c, 0) {
		var first any = ""
		if p.FirstChange != nil {
			first = p.FirstChange.Access
		}
		row := []any{
			p.Bits, p.Hits, app.Percent(p.HitRatio), p.Misses, words.SignedPercent(p.MissIncrease),
			p.Saturations, p.ChangedVictims, first, p.StateBits, app.Whole(p.AreaUM2),
		}
		if p.Wrap != nil {
			row = append(row, p.Wrap.Hits, p.Wrap.Misses, p.Wrap.ChangedVictims)
		}
		t.Add(row...)
	}
	return t
}

func printChange(a *app.Env, r result, what string, s widths.Score) {
	at := s.FirstChange
	name := r.Traces[at.Trace].Name
	where := fmt.Sprint("access ", at.Access)
	if len(r.Traces) > 1 {
		where += " of " + name
	}
	if at.Access <= r.Warmup {
		where += ", in the warm-up,"
	}
	a.Printf("\nWith %s, %s evicts %s instead of %s. To see it", what, where, at.Evicted, at.ReferenceEvicted)
	if info, err := os.Stat(name); name == "standard input" || err == nil && !info.Mode().IsRegular() {
		a.Printf(", pipe the trace in again")
	}
	a.Printf(":\n\n    %s\n", r.Waveforms[s.Policy])
}

func printRecommendation(a *app.Env, r result) {
	within, tolerantRow := r.DescribeTolerances(), "tolerant"
	if r.MissTolerance == nil {
		tolerantRow = "within " + words.ShortPercent(r.Tolerance)
	}
	t := table.Table{Header: []string{
		"together", "spec", "hits", "ratio", "misses", "rise", "changed", "state bits", "area µm²",
	}}
	add := func(name string, s widths.Score) {
		t.Add(name, s.Policy, s.Hits, app.Percent(s.HitRatio), s.Misses, words.SignedPercent(s.MissIncrease),
			s.ChangedVictims, s.StateBits, app.Whole(s.AreaUM2))
	}
	add("reference", r.Reference)
	add("as given", r.Given)
	add("exact", r.Exact.Score)
	add(tolerantRow, r.Tolerant.Score)
	a.Printf("\n%s", t.Text())

	where := "this trace"
	if len(r.Traces) > 1 {
		where = "each of these traces"
	}
	printChoice(a, r, "To keep every victim on "+where, r.Exact, func(c widths.Counter) int { return c.ExactBits })
	if r.Tolerant.Policy == r.Exact.Policy {
		a.Printf("\nStaying %s takes as many bits.\n", within)
	} else {
		goal := "To stay " + within + " on " + where
		printChoice(a, r, goal, r.Tolerant, func(c widths.Counter) int { return c.TolerantBits })
	}
	switch {
	case slices.ContainsFunc(r.Traces, func(t widths.Trace) bool { return t.Evictions > 0 }):
	case r.Warmup > 0:
		a.Printf("\nBut nothing was evicted after the warm-up. Try a shorter one, a longer trace or a smaller cache.\n")
	default:
		a.Printf("\nBut nothing was evicted, so any width would do. Try a longer trace or a smaller cache.\n")
	}
}

// printChoice also says why, if a choice is wider than the counters' tables suggest.
func printChoice(a *app.Env, r result, goal string, choice widths.Choice, bitsAlone func(widths.Counter) int) {
	var together, alone []string
	for _, c := range r.UsedCounters() {
		together = append(together, fmt.Sprintf("%s=%d", c.Param, choice.Widths[c.Param]))
		alone = append(alone, fmt.Sprintf("%s=%d", c.Param, bitsAlone(c)))
	}
	a.Printf("\n%s, use %s:\n\n    -p %s\n", goal, words.List(together, "and"), words.QuotePath(choice.Policy))
	a.Printf("\nThis %s.\n", r.DescribeCost(choice.Score))
	if !slices.Equal(together, alone) {
		a.Printf("\n%s are each enough alone, but not together.\n", words.List(alone, "and"))
	}
}
