// Package widths is the command `wayout widths`.
package widths

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/cli/internal/flagset"
	"github.com/wayout/wayout/internal/output"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb/widths"
	"github.com/wayout/wayout/traces"
)

type options struct {
	cache     flagset.Cache
	trace     flagset.Trace
	tolerance tolerances
	verilog   bool
	plot      string
}

const help = `Find how many bits each of a policy's counters needs on your traces.

Each counter is narrowed in turn, while the others stay 32 bits wide, and scored
against the reference, in which all are. The narrowest widths are then tried
together. Several traces give the worst case.

It recommends the widths that change no victim, and narrower ones that stay within
--miss-tolerance and --tolerance. If you give just one of these, only that applies.

  values       what the valid ways of a set hold after each access to it
  rise         how many more misses than the reference has, on the worst trace
  saturations  increments that valid ways lost because the counter was full
  changed      evictions of a block that the reference does not evict then
  first at     the first access with such an eviction
  wrap         the same width with overflow=wrap

`

// New returns the command.
func New(a *app.Env) *cobra.Command {
	var o options
	cmd := &cobra.Command{
		Use:   "widths TRACE...",
		Short: "Find how wide a policy's counters must be",
		Long:  help + flagset.TraceHelp(),
		Example: `  wayout widths sample:hash -p 2dpr
  wayout widths sample:sort sample:hash -p awrp --size 4KiB --miss-tolerance 2% --verilog
  wayout widths gcc.din.gz -p lfu --plot lfu.svg`,
		RunE: func(cmd *cobra.Command, args []string) error { return run(a, cmd, args, &o) },
	}
	o.cache.AddTo(cmd, flagset.OnePolicy)
	o.trace.AddTo(cmd)
	cmd.Flags().Lookup("engine").Usage = "`rtl|interp` (default rtl)"
	o.tolerance.addTo(cmd)
	cmd.Flags().BoolVar(&o.verilog, "verilog", false, "also print the widths as Verilog localparams")
	cmd.Flags().StringVar(&o.plot, "plot", "", "also draw the curves in `FILE`.svg, .png or .pdf")
	return cmd
}

func run(a *app.Env, cmd *cobra.Command, args []string, o *options) error {
	readers, config, err := o.open(a, cmd, args) // the process ends with the run, which closes them
	if err != nil {
		return err
	}

	ctx, stop := app.Interruptible()
	defer stop()
	files := output.Files{Inputs: args}
	defer files.Discard()
	var savePlot func(app.Chart) error
	if cmd.Flags().Changed("plot") {
		if savePlot, err = app.StartPlot(&files, o.plot); err != nil {
			return err
		}
	}

	progress, stopProgress := showProgress(a)
	wanted := o.tolerance.toApply(cmd)
	wanted.Warmup, wanted.Engine, wanted.Progress = uint64(o.trace.Warmup), o.trace.Engine, progress
	report, err := widths.Measure(ctx, config, readers, wanted)
	stopProgress()
	if ctx.Err() != nil {
		return app.ErrInterrupted
	}
	if err != nil {
		return err
	}
	if savePlot != nil {
		if len(report.UsedCounters()) == 0 {
			return fmt.Errorf("there is nothing to plot: %s has no counter whose width can be set", config.Policy)
		}
		if err := savePlot(chartOf(report, config)); err != nil {
			return err
		}
	}
	a.TellIfInterpreted(o.trace.Engine)
	for i, trace := range readers {
		a.TellAbout(trace, config, report.Traces[i].Accesses)
	}

	r := result{Report: report, Waveforms: waveformsOf(report, cmd, args)}
	if o.verilog {
		r.Verilog = report.Localparams(app.DescribeCache(config))
	}
	return a.Print(r, func() { printText(a, r, config, readers) })
}

// open opens the traces, which must all mean the same cache.
func (o *options) open(a *app.Env, cmd *cobra.Command, args []string) ([]*traces.Reader, sets.Config, error) {
	var readers []*traces.Reader
	var config sets.Config
	if len(args) == 0 && !cmd.Flags().Changed("refs") {
		return nil, config, errors.New("found no trace, expected files, - for standard input, sample:NAME, or --refs")
	}
	if err := flagset.StdinOnce(args); err != nil {
		return nil, config, err
	}
	for i := range max(1, len(args)) {
		trace, err := o.trace.Open(a, cmd, args[i:min(i+1, len(args))])
		if err != nil {
			return nil, config, err
		}
		c, err := o.cache.ConfigFor(a, trace)
		if err != nil {
			return nil, config, err
		}
		if i > 0 && (c.Sets != config.Sets || c.Line != config.Line) {
			return nil, config, fmt.Errorf("of %s and %s, one holds addresses and one block numbers, "+
				"so their default caches differ; give --sets and --line", readers[0].Name(), trace.Name())
		}
		readers, config = append(readers, trace), c
	}
	return readers, config, nil
}

// showProgress goes on after the trace has been read, since most of the work comes then.
func showProgress(a *app.Env) (update func(done, planned uint64), stop func()) {
	show, stop := a.ShowStatus()
	return func(done, planned uint64) {
		if planned == 0 {
			show("reading: %d accesses", done)
		} else {
			show("trying widths: %d%%", 100*done/planned)
		}
	}, stop
}
