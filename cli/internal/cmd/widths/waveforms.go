package widths

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/tb/widths"
)

// result is the report, with the texts that a user pastes elsewhere.
type result struct {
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
