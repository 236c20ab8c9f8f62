package trace

import (
	"cmp"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/cli/internal/flagset"
	"github.com/wayout/wayout/cli/internal/plot"
	"github.com/wayout/wayout/internal/output"
	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/traces"
	"github.com/wayout/wayout/traces/tracestats"
)

type statsOptions struct {
	input flagset.Input
	line  flagset.Size
	csv   bool
	plot  string
}

const statsHelp = `Print a trace's footprint, its mix of reads and writes, its reuse distances, and
the misses of a fully associative LRU cache, all from one pass.

A reuse distance is the number of other lines used since a line's last use. LRU
hits when it is below the number of lines in the cache. The text shows sizes
that double; --csv and --json give every size.

`

func newStats(a *app.Env) *cobra.Command {
	var o statsOptions
	cmd := &cobra.Command{
		Use:   "stats TRACE",
		Short: "Footprint, reuse distances, and LRU's misses at every size",
		Long:  statsHelp + flagset.TraceHelp(),
		Example: `  wayout trace stats sample:matmul --plot matmul.svg
  wayout trace stats program.lackey --line 4KiB
  wayout trace stats --refs "A B C A B D A" --csv`,
		RunE: func(cmd *cobra.Command, args []string) error { return runStats(a, cmd, args, &o) },
	}
	cmd.Flags().SortFlags = false
	cmd.Flags().Var(&o.line, "line", "line size, a power of two (default 64; 1 for block numbers)")
	cmd.Flags().BoolVar(&o.csv, "csv", false, "print the miss curve as CSV, a row for each size")
	cmd.Flags().StringVar(&o.plot, "plot", "", "also draw the miss curve and the distances in `FILE`.svg, .png or .pdf")
	o.input.AddTo(cmd)
	return cmd
}

func runStats(a *app.Env, cmd *cobra.Command, args []string, o *statsOptions) error {
	trace, err := o.input.Open(a, cmd, args) // the process ends with the command, which closes it
	if err != nil {
		return err
	}
	line := cmp.Or(int(o.line), flagset.UsualLine(trace.BlockNumbers()))

	ctx, stop := app.Interruptible()
	defer stop()
	files := output.Files{Inputs: args}
	defer files.Discard()
	savePlot := func(app.Chart) error { return nil }
	if cmd.Flags().Changed("plot") {
		if savePlot, err = app.StartPlot(&files, o.plot); err != nil {
			return err
		}
	}
	var measured tracestats.Stats
	if err := a.WhileReading(ctx, trace, func() (err error) {
		measured, err = tracestats.Measure(ctx, trace, line, uint64(o.input.Warmup))
		return err
	}); err != nil {
		return err
	}
	p := newProfile(trace, line, measured)
	if err := savePlot(reuseChart(trace, p)); err != nil {
		return err
	}

	a.TellAboutCounts(trace, sets.Config{Line: line}, p.Warmup, p.Accesses)
	return a.Print(p, func() {
		if o.csv {
			printMissCurve(a, p)
		} else {
			printProfile(a, trace, p)
		}
	})
}

func reuseChart(trace *traces.Reader, p profile) plot.Reuse {
	subtitle := fmt.Sprintf("accesses: %d; footprint: %s", p.Accesses, p.describeFootprint())
	title := app.DescribeTrace(trace) + words.AfterWarmup(p.Warmup)
	return plot.Reuse{Title: title, Subtitle: subtitle, Line: p.Line, Misses: p.Misses}
}
