package flagset

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/tb"
	"github.com/wayout/wayout/traces"
)

// Trace says what to read, and how to run it.
type Trace struct {
	Input
	Engine     string
	MemLatency Count
}

// Input says what to read.
type Input struct {
	Options traces.Options
	Refs    string
	Quantum Count // 0 unless the command takes several traces as processes
	Warmup  wholeNumber
}

// AddTo adds the flags to a command.
func (f *Trace) AddTo(cmd *cobra.Command) {
	flags := cmd.Flags()
	f.MemLatency = tb.DefaultMemLatency
	flags.Var(&f.MemLatency, "mem-latency", "cycles that memory takes to answer")
	flags.StringVar(&f.Engine, "engine", "", "`rtl|interp|golden` (default rtl, or golden past its limits)")
	f.Input.AddTo(cmd)
}

// AddTo adds the flags to a command.
func (f *Input) AddTo(cmd *cobra.Command) {
	flags, o := cmd.Flags(), &f.Options
	formats := strings.Join(traces.Formats(), ", ")
	flags.StringVar(&f.Refs, "refs", "", "a trace typed in place, such as `\"A B C A\"` or \"r 0x10 w 0x2c\"")
	flags.StringVar(&o.Format, "format", "", "trace `FORMAT`, if not the detected one: "+formats)
	flags.Var((*Count)(&o.Radix), "radix", "the base of addresses without 0x or 0b: `2|10|16`")
	flags.Var((*unit)(&o.Unit), "unit", "what an address counts: `byte|block|N`, for words or sectors of N bytes")
	flags.StringVar(&o.Stream, "stream", "data", "which accesses reach the cache: `data|inst|all`")
	flags.StringVar(&o.CSVAddress, "csv-address", "",
		"the CSV `COLUMN` of addresses or block numbers, by name or number")
	flags.StringVar(&o.CSVOp, "csv-op", "", "the CSV `COLUMN` that tells reads from writes")
	flags.StringVar(&o.CSVSize, "csv-size", "", "the CSV `COLUMN` of sizes")
	flags.StringVar(&o.CSVProcess, "csv-pid", "", "the CSV `COLUMN` that names the process, or none")
	addWarmup(cmd, &f.Warmup)
}

// AllowProcesses lets a command take several traces, which then share the cache.
func (f *Input) AllowProcesses(cmd *cobra.Command) {
	f.Quantum = 1000
	cmd.Flags().Var(&f.Quantum, "quantum", "accesses in each turn, when several traces run as processes")
}

// Opener opens a trace by its name, as an [app.Env] does.
type Opener interface {
	OpenTrace(name string, options traces.Options) (*traces.Reader, error)
}

// Open opens the trace that the arguments or --refs give.
func (f *Input) Open(from Opener, cmd *cobra.Command, args []string) (*traces.Reader, error) {
	inline := cmd.Flags().Changed("refs")
	switch {
	case inline && len(args) > 0:
		return nil, fmt.Errorf("found both --refs and %q, expected one trace; put the references in quotes", args[0])
	case inline:
		return traces.RefsWith(f.Refs, f.Options)
	case len(args) > 1 && f.Quantum > 0:
		return f.openProcesses(from, args)
	case len(args) != 1:
		const kinds = "a file, - for standard input, sample:NAME, or --refs"
		return nil, fmt.Errorf("found %d traces, expected one: %s", len(args), kinds)
	}
	return from.OpenTrace(args[0], f.Options)
}

func (f *Input) openProcesses(from Opener, names []string) (*traces.Reader, error) {
	if err := StdinOnce(names); err != nil {
		return nil, err
	}
	var readers []*traces.Reader
	for _, name := range names {
		reader, err := from.OpenTrace(name, f.Options)
		if err != nil {
			return nil, err
		}
		readers = append(readers, reader)
	}
	return traces.Interleave(int(f.Quantum), readers...)
}

// StdinOnce refuses a list of traces that names standard input twice.
func StdinOnce(names []string) error {
	if first := slices.Index(names, "-"); first >= 0 && slices.Contains(names[first+1:], "-") {
		return errors.New("found - twice, but standard input can be read only once")
	}
	return nil
}

// RunOptions returns what the flags ask of the bench.
func (f *Trace) RunOptions() tb.Options {
	return tb.Options{Engine: f.Engine, MemLatency: int(f.MemLatency), Warmup: uint64(f.Warmup)}
}

// TraceHelp ends the help of a command that takes a trace.
func TraceHelp() string {
	help := "TRACE is a file, - for standard input, or a built-in sample. Its format and\n" +
		"compression are detected. The samples are:\n"
	for _, sample := range traces.Samples() {
		help += fmt.Sprintf("\n  sample:%-8s %s", sample.Name, sample.Summary)
	}
	return help
}
