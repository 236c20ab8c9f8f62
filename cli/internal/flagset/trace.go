package flagset

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/rtl/sim"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb"
	"github.com/wayout/wayout/traces"
)

// Trace say what to read, and how to run it.
type Trace struct {
	Input
	Engine     string
	MemLatency Count
}

// Input say what to read.
type Input struct {
	Options traces.Options
	Refs    string
	Quantum Count // 0 unless the command takes several traces as processes
	Warmup  wholeNumber
}

func (f *Trace) AddTo(cmd *cobra.Command) {
	flags := cmd.Flags()
	f.MemLatency = tb.DefaultMemLatency
	flags.Var(&f.MemLatency, "mem-latency", "cycles that memory takes to answer")
	flags.StringVar(&f.Engine, "engine", "", "`rtl|interp|golden` (default rtl, or golden past its limits)")
	f.Input.AddTo(cmd)
}

func (f *Input) AddTo(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.Refs, "refs", "", "a trace typed in place, such as `\"A B C A\"` or \"r 0x10 w 0x2c\"")
	flags.StringVar(&f.Options.Format, "format", "", "trace `FORMAT`, if not the detected one: "+strings.Join(traces.Formats(), ", "))
	flags.Var((*Count)(&f.Options.Radix), "radix", "the base of addresses without 0x or 0b: `2|10|16`")
	flags.Var((*unit)(&f.Options.Unit), "unit", "what an address counts: `byte|block|N`, for words or sectors of N bytes")
	flags.StringVar(&f.Options.Stream, "stream", "data", "which accesses reach the cache: `data|inst|all`")
	flags.StringVar(&f.Options.CSVAddress, "csv-address", "", "the CSV `COLUMN` of addresses or block numbers, by name or number")
	flags.StringVar(&f.Options.CSVOp, "csv-op", "", "the CSV `COLUMN` that tells reads from writes")
	flags.StringVar(&f.Options.CSVSize, "csv-size", "", "the CSV `COLUMN` of sizes")
	flags.StringVar(&f.Options.CSVProcess, "csv-pid", "", "the CSV `COLUMN` that names the process, or none")
	addWarmup(cmd, &f.Warmup)
}

// AllowProcesses lets a command take several traces, which then share the cache.
func (f *Input) AllowProcesses(cmd *cobra.Command) {
	f.Quantum = 1000
	cmd.Flags().Var(&f.Quantum, "quantum", "accesses in each turn, when several traces run as processes")
}

func (f *Input) Open(cmd *cobra.Command, args []string) (*traces.Reader, error) {
	inline := cmd.Flags().Changed("refs")
	switch {
	case inline && len(args) > 0:
		return nil, fmt.Errorf("found both --refs and %q, expected one trace; put the references in quotes", args[0])
	case inline:
		return traces.RefsWith(f.Refs, f.Options)
	case len(args) > 1 && f.Quantum > 0:
		return f.openProcesses(args)
	case len(args) != 1:
		return nil, fmt.Errorf("found %d traces, expected one: a file, - for standard input, sample:NAME, or --refs", len(args))
	}
	return traces.Open(args[0], f.Options)
}

func (f *Input) openProcesses(names []string) (*traces.Reader, error) {
	if err := StdinOnce(names); err != nil {
		return nil, err
	}
	var readers []*traces.Reader
	for _, name := range names {
		reader, err := traces.Open(name, f.Options)
		if err != nil {
			return nil, err
		}
		readers = append(readers, reader)
	}
	return traces.Interleave(int(f.Quantum), readers...)
}

func StdinOnce(names []string) error {
	if first := slices.Index(names, "-"); first >= 0 && slices.Contains(names[first+1:], "-") {
		return errors.New("found - twice, but standard input can be read only once")
	}
	return nil
}

func (f *Trace) RunOptions() tb.Options {
	return tb.Options{Engine: f.Engine, MemLatency: int(f.MemLatency), Warmup: uint64(f.Warmup)}
}

func TraceHelp() string {
	help := "TRACE is a file, - for standard input, or a built-in sample. Its format and\ncompression are detected. The samples are:\n"
	for _, sample := range traces.Samples() {
		help += fmt.Sprintf("\n  sample:%-8s %s", sample.Name, sample.Summary)
	}
	return help
}

// TellAbout reports what was skipped or assumed, once the trace has been read.
func TellAbout(a *app.Env, trace *traces.Reader, cache sets.Config, accesses uint64) {
	notes := trace.Notes()
	if trace.Names() && cache.Sets > 1 {
		notes = append(notes, "names go to sets 0, 1, 2 and so on in the order in which they first appear")
	}
	if accesses == 0 && !slices.ContainsFunc(notes, func(note string) bool { return strings.Contains(note, "--stream") }) {
		notes = append(notes, "no access reached the cache; see --stream")
	}
	for _, note := range notes {
		a.Tell("%s: %s", trace.Name(), note)
	}
}

// TellIfInterpreted is for a command that has run a circuit on the engine of that name, or the fastest there is.
func TellIfInterpreted(a *app.Env, engine string) {
	if err := sim.CheckCompiler(); err != nil && (engine == "" || engine == "rtl") {
		a.Tell("%v, so this ran on the slower interp engine", err)
	}
}
