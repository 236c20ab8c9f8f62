package cli

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/internal/output"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb/widths"
	"github.com/wayout/wayout/traces"
)

type widthsFlags struct {
	cache     cacheFlags
	trace     traceFlags
	tolerance tolerance
	verilog   bool
	plot      string
}

const widthsHelp = `Find how many bits each of a policy's counters needs on your traces.

Each counter is narrowed in turn, while the others stay 32 bits wide, and scored
against the reference, in which all are. The narrowest widths are then tried
together. Several traces give the worst case.

  values       what the valid ways of a set hold after each access to it
  saturations  increments that valid ways lost because the counter was full
  changed      evictions of a block that the reference does not evict then
  first at     the first access with such an eviction
  wrap         the same width with overflow=wrap

`

func (a *app) widthsCommand() *cobra.Command {
	f := widthsFlags{tolerance: 0.001}
	cmd := &cobra.Command{
		Use:   "widths TRACE...",
		Short: "Find how wide a policy's counters must be",
		Long:  widthsHelp + traceHelp(),
		Example: `  wayout widths sample:hash -p 2dpr
  wayout widths sample:sort sample:hash -p awrp --size 4KiB --tolerance 0.5% --verilog
  wayout widths gcc.din.gz -p lfu --plot lfu.svg`,
		RunE: func(cmd *cobra.Command, args []string) error { return a.widths(cmd, args, &f) },
	}
	f.cache.addTo(cmd, onePolicy)
	f.trace.addTo(cmd)
	cmd.Flags().Lookup("engine").Usage = "`rtl|interp` (default rtl)"
	cmd.Flags().Var(&f.tolerance, "tolerance", "how much hit ratio a trace may lose, as 0.5% or 0.005")
	cmd.Flags().BoolVar(&f.verilog, "verilog", false, "also print the widths as Verilog localparams")
	cmd.Flags().StringVar(&f.plot, "plot", "", "also draw the curves in `FILE`.svg, .png or .pdf")
	return cmd
}

func (a *app) widths(cmd *cobra.Command, args []string, f *widthsFlags) error {
	readers, config, err := a.openForWidths(cmd, args, f) // the process ends with the run, which closes them
	if err != nil {
		return err
	}

	ctx, stop := interruptible()
	defer stop()
	files := output.Files{Inputs: args}
	defer files.Discard()
	savePlot := func(widths.Report) error { return nil }
	if cmd.Flags().Changed("plot") {
		if savePlot, err = startWidthsPlot(&files, f.plot, config); err != nil {
			return err
		}
	}

	progress, stopProgress := showWidthsProgress()
	report, err := widths.Measure(ctx, config, readers, widths.Options{
		Tolerance: float64(f.tolerance), Engine: f.trace.engine, Progress: progress,
	})
	stopProgress()
	if ctx.Err() != nil {
		return errInterrupted
	}
	if err != nil {
		return err
	}
	if err := savePlot(report); err != nil {
		return err
	}
	for i, trace := range readers {
		tellAbout(trace, config, report.Traces[i].Accesses)
	}

	r := widthsResult{Report: report, Waveforms: waveformsOf(report, cmd, args)}
	if f.verilog {
		r.Verilog = localparams(report, config)
	}
	return a.print(r, func() { a.printWidths(r, config, readers) })
}

// openForWidths opens the traces, which must all mean the same cache.
func (a *app) openForWidths(cmd *cobra.Command, args []string, f *widthsFlags) (readers []*traces.Reader, config sets.Config, err error) {
	if len(args) == 0 && !cmd.Flags().Changed("refs") {
		return nil, config, errors.New("found no trace, expected files, - for standard input, sample:NAME, or --refs")
	}
	if err := stdinOnce(args); err != nil {
		return nil, config, err
	}
	for i := range max(1, len(args)) {
		trace, err := f.trace.open(cmd, args[i:min(i+1, len(args))])
		if err != nil {
			return nil, config, err
		}
		c, err := a.configFor(&f.cache, trace)
		if err != nil {
			return nil, config, err
		}
		if i > 0 && (c.Sets != config.Sets || c.Line != config.Line) {
			return nil, config, fmt.Errorf("of %s and %s, one holds addresses and one block numbers, so their default caches differ; give --sets and --line",
				readers[0].Name(), trace.Name())
		}
		readers, config = append(readers, trace), c
	}
	return readers, config, nil
}

// tolerance is a flag for a ratio from 0 to 1, which may be given in percent.
type tolerance float64

func (t *tolerance) Type() string   { return "RATIO" }
func (t *tolerance) String() string { return fmt.Sprintf("%.6g%%", 100*float64(*t)) }

func (t *tolerance) Set(text string) error {
	number, inPercent := strings.CutSuffix(strings.TrimSpace(text), "%")
	ratio, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if inPercent {
		ratio /= 100
	}
	if inRange := ratio >= 0 && ratio <= 1; err != nil || !inRange {
		return errors.New("expected 0% to 100%, or a ratio from 0 to 1")
	}
	*t = tolerance(ratio)
	return nil
}
