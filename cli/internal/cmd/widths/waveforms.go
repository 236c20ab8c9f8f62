package widths

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb/widths"
)

// widthsResult is the report, with the texts that a user pastes elsewhere.
type widthsResult struct {
	widths.Report
	// Waveforms has, for each spec that changes a victim, the command that shows the first.
	Waveforms map[string]string `json:"waveforms"`
	Verilog   string            `json:"verilog,omitempty"`
}

func waveformsOf(r widths.Report, cmd *cobra.Command, args []string) map[string]string {
	waveforms := map[string]string{}
	add := func(s *widths.Score) {
		if s == nil || s.FirstChange == nil {
			return
		}
		at := s.FirstChange
		command := []string{app.ProgramName(), "view"}
		if len(args) > 0 {
			command = append(command, quoteTrace(args[at.Trace]))
		}
		command = append(append(command, "-p", words.QuotePath(s.Policy)), flagsForView(cmd)...)
		waveforms[s.Policy] = fmt.Sprint(strings.Join(command, " "), " --at ", at.Access)
	}
	for _, c := range r.Counters {
		for _, p := range c.Curve {
			add(&p.Score)
			add(p.Wrap)
		}
	}
	add(&r.Given)
	add(&r.Tolerant.Score)
	return waveforms
}

func quoteTrace(name string) string {
	if name == "-" {
		return name
	}
	return words.QuotePath(name)
}

// flagsForView repeats the flags that describe the cache and the trace.
func flagsForView(cmd *cobra.Command) []string {
	var flags []string
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		name, value := "--"+flag.Name, flag.Value.String()
		if flag.Value.Type() == "BYTES" {
			value = strings.ReplaceAll(strings.TrimSuffix(value, " B"), " ", "")
		}
		switch {
		case slices.Contains([]string{"policy", "tolerance", "miss-tolerance", "verilog", "plot", "json"}, flag.Name):
		case flag.Value.Type() == "bool":
			if value == "true" {
				flags = append(flags, name)
			}
		case value == "" || value[0] == '-': // words.QuotePath would take these for paths
			flags = append(flags, "--"+words.QuotePath(flag.Name+"="+value))
		default:
			flags = append(flags, name, words.QuotePath(value))
		}
	})
	return flags
}

// localparams spells the exact widths in Verilog, with the tolerant ones beside them.
func localparams(r widths.Report, config sets.Config) string {
	counters := usedCounters(r)
	if len(counters) == 0 {
		return fmt.Sprintf("// %s has no counter whose width can be set.\n", config.Policy)
	}
	text := fmt.Sprintf("// %s\n// %s\n// Exact on %s.\n", r.Exact.Policy, app.DescribeCache(config), strings.Join(strings.Fields(nameTraces(r)), " "))
	within, _ := describeTolerances(r)
	for _, c := range counters {
		name := strings.ToUpper(strings.ReplaceAll(c.Param, "-", "_"))
		text += fmt.Sprintf("localparam %s = %d;", name, r.Exact.Widths[c.Param])
		if narrower := r.Tolerant.Widths[c.Param]; narrower != r.Exact.Widths[c.Param] {
			text += fmt.Sprintf(" // %d to stay %s", narrower, within)
		}
		text += "\n"
	}
	if r.Tolerant.Policy != r.Exact.Policy {
		text += "// The narrower choice " + describeMissCost(r, r.Tolerant.Score) + ".\n"
	}
	return text
}

// describeMissCost says what a spec does to the misses, as the rest of a sentence.
func describeMissCost(r widths.Report, s widths.Score) string {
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
		text += " (" + signedPercent(s.MissIncrease) + " on the worst trace)"
	case reference > 0:
		text += " (" + signedPercent(s.MissIncrease) + ")"
	}
	return text + words.AfterWarmup(r.Warmup)
}

func signedPercent(ratio float64) string {
	if ratio > 0 {
		return "+" + app.Percent(ratio)
	}
	return app.Percent(ratio)
}

func usedCounters(r widths.Report) []widths.Counter {
	return slices.DeleteFunc(slices.Clone(r.Counters), func(c widths.Counter) bool { return !c.Used })
}

func nameTraces(r widths.Report) string {
	if len(r.Traces) > 1 {
		return words.Count(len(r.Traces), "trace")
	}
	return r.Traces[0].Name
}
