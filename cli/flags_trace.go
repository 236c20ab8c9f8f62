package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/rtl/sim"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb"
	"github.com/wayout/wayout/traces"
)

// traceFlags say what to read, and how to run it.
type traceFlags struct {
	inputFlags
	engine     string
	memLatency count
}

// inputFlags say what to read.
type inputFlags struct {
	options traces.Options
	refs    string
	quantum count // 0 unless the command takes several traces as processes
	warmup  wholeNumber
}

func (f *traceFlags) addTo(cmd *cobra.Command) {
	flags := cmd.Flags()
	f.memLatency = tb.DefaultMemLatency
	flags.Var(&f.memLatency, "mem-latency", "cycles that memory takes to answer")
	flags.StringVar(&f.engine, "engine", "", "`rtl|interp|golden` (default rtl, or golden past its limits)")
	f.inputFlags.addTo(cmd)
}

func (f *inputFlags) addTo(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.refs, "refs", "", "a trace typed in place, such as `\"A B C A\"` or \"r 0x10 w 0x2c\"")
	flags.StringVar(&f.options.Format, "format", "", "trace `FORMAT`, if not the detected one: "+strings.Join(traces.Formats(), ", "))
	flags.Var((*count)(&f.options.Radix), "radix", "the base of addresses without 0x or 0b: `2|10|16`")
	flags.Var((*unit)(&f.options.Unit), "unit", "what an address counts: `byte|block|N`, for words or sectors of N bytes")
	flags.StringVar(&f.options.Stream, "stream", "data", "which accesses reach the cache: `data|inst|all`")
	flags.StringVar(&f.options.CSVAddress, "csv-address", "", "the CSV `COLUMN` of addresses or block numbers, by name or number")
	flags.StringVar(&f.options.CSVOp, "csv-op", "", "the CSV `COLUMN` that tells reads from writes")
	flags.StringVar(&f.options.CSVSize, "csv-size", "", "the CSV `COLUMN` of sizes")
	flags.StringVar(&f.options.CSVProcess, "csv-pid", "", "the CSV `COLUMN` that names the process, or none")
	addWarmup(cmd, &f.warmup)
}

// allowProcesses lets a command take several traces, which then share the cache.
func (f *inputFlags) allowProcesses(cmd *cobra.Command) {
	f.quantum = 1000
	cmd.Flags().Var(&f.quantum, "quantum", "accesses in each turn, when several traces run as processes")
}

func (f *inputFlags) open(cmd *cobra.Command, args []string) (*traces.Reader, error) {
	inline := cmd.Flags().Changed("refs")
	switch {
	case inline && len(args) > 0:
		return nil, fmt.Errorf("found both --refs and %q, expected one trace; put the references in quotes", args[0])
	case inline:
		return traces.RefsWith(f.refs, f.options)
	case len(args) > 1 && f.quantum > 0:
		return f.openProcesses(args)
	case len(args) != 1:
		return nil, fmt.Errorf("found %d traces, expected one: a file, - for standard input, sample:NAME, or --refs", len(args))
	}
	return traces.Open(args[0], f.options)
}

func (f *inputFlags) openProcesses(names []string) (*traces.Reader, error) {
	if err := stdinOnce(names); err != nil {
		return nil, err
	}
	var readers []*traces.Reader
	for _, name := range names {
		reader, err := traces.Open(name, f.options)
		if err != nil {
			return nil, err
		}
		readers = append(readers, reader)
	}
	return traces.Interleave(int(f.quantum), readers...)
}

func stdinOnce(names []string) error {
	if first := slices.Index(names, "-"); first >= 0 && slices.Contains(names[first+1:], "-") {
		return errors.New("found - twice, but standard input can be read only once")
	}
	return nil
}

func (f *traceFlags) runOptions() tb.Options {
	return tb.Options{Engine: f.engine, MemLatency: int(f.memLatency), Warmup: uint64(f.warmup)}
}

func traceHelp() string {
	help := "TRACE is a file, - for standard input, or a built-in sample. Its format and\ncompression are detected. The samples are:\n"
	for _, sample := range traces.Samples() {
		help += fmt.Sprintf("\n  sample:%-8s %s", sample.Name, sample.Summary)
	}
	return help
}

// tellAbout reports what was skipped or assumed, once the trace has been read.
func tellAbout(trace *traces.Reader, cache sets.Config, accesses uint64) {
	notes := trace.Notes()
	if trace.Names() && cache.Sets > 1 {
		notes = append(notes, "names go to sets 0, 1, 2 and so on in the order in which they first appear")
	}
	if accesses == 0 && !slices.ContainsFunc(notes, func(note string) bool { return strings.Contains(note, "--stream") }) {
		notes = append(notes, "no access reached the cache; see --stream")
	}
	for _, note := range notes {
		tell("%s: %s", trace.Name(), note)
	}
}

// tellIfInterpreted is for a command that has run a circuit on the engine of that name, or the fastest there is.
func tellIfInterpreted(engine string) {
	if err := sim.CheckCompiler(); err != nil && (engine == "" || engine == "rtl") {
		tell("%v, so this ran on the slower interp engine", err)
	}
}
