package widths

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wayout/wayout/internal/words"
)

// Localparams spells the exact widths in Verilog, with the tolerant ones beside them.
// A comment says what they were measured on, and quotes the description of the cache.
func (r Report) Localparams(cache string) string {
	counters := r.UsedCounters()
	if len(counters) == 0 {
		return fmt.Sprintf("// %s has no counter whose width can be set.\n", r.Given.Policy)
	}
	oneLine := strings.Join(strings.Fields(r.DescribeTraces()), " ")
	text := fmt.Sprintf("// %s\n// %s\n// Exact on %s.\n", r.Exact.Policy, cache, oneLine)
	for _, c := range counters {
		text += fmt.Sprintf("localparam %s = %d;", strings.ToUpper(c.Param), r.Exact.Widths[c.Param])
		if narrower := r.Tolerant.Widths[c.Param]; narrower != r.Exact.Widths[c.Param] {
			text += fmt.Sprintf(" // %d to stay %s", narrower, r.DescribeTolerances())
		}
		text += "\n"
	}
	if r.Tolerant.Policy != r.Exact.Policy {
		text += "// The narrower choice " + r.DescribeCost(r.Tolerant.Score) + ".\n"
	}
	return text
}

// UsedCounters leaves out the parameters that change nothing in this spec's circuit.
func (r Report) UsedCounters() []Counter {
	return slices.DeleteFunc(slices.Clone(r.Counters), func(c Counter) bool { return !c.Used })
}

// DescribeTraces names the one trace, or counts several.
func (r Report) DescribeTraces() string {
	if len(r.Traces) == 1 {
		return r.Traces[0].Name
	}
	return words.Count(len(r.Traces), "trace")
}

// DescribeTolerances says what the tolerant widths stay within, as in "within 1% more misses".
func (r Report) DescribeTolerances() string {
	var limits []string
	if r.MissTolerance != nil {
		limits = append(limits, words.ShortPercent(*r.MissTolerance)+" more misses")
	}
	if r.MissTolerance == nil || r.Tolerance < 1 {
		limits = append(limits, words.ShortPercent(r.Tolerance)+" of the hit ratio")
	}
	return "within " + words.List(limits, "and")
}

// DescribeCost says what a spec does to the misses, as the rest of a sentence.
func (r Report) DescribeCost(s Score) string {
	reference := r.Reference.Misses
	var text string
	switch {
	case s.Misses > reference:
		text = fmt.Sprintf("costs %s: %d instead of %d",
			words.Count(s.Misses-reference, "more miss"), s.Misses, reference)
	case s.Misses < reference:
		text = fmt.Sprintf("saves %s: %d instead of %d", words.Count(reference-s.Misses, "miss"), s.Misses, reference)
	default:
		text = fmt.Sprintf("costs no more misses: %d, as in the reference", reference)
	}
	switch {
	case s.Misses == reference && s.MissIncrease == 0:
	case len(r.Traces) > 1:
		text += " (" + words.SignedPercent(s.MissIncrease) + " on the worst trace)"
	case reference > 0:
		text += " (" + words.SignedPercent(s.MissIncrease) + ")"
	}
	return text + words.AfterWarmup(r.Warmup)
}
