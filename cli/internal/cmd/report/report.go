// Package report is the command `wayout report`.
package report

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/cli/internal/flagset"
	"github.com/wayout/wayout/cli/internal/report"
	"github.com/wayout/wayout/internal/output"
	"github.com/wayout/wayout/sets/policy"
)

type reportFlags struct {
	cache               flagset.Cache
	trace               flagset.Trace
	path, set, accesses string
	chartAccesses       flagset.Count
	noCharts            bool
}

const reportHelp = `Write one HTML page that works offline. It replays a set by access or by cycle,
draws each policy as its hardware with the waveform under it, and charts hits
against area and against the width of each counter.

Name two policies to see them side by side; of up to 8, the page shows any two.
It replays up to 1000 accesses to the set where the first two first differ, or
else where the first block is evicted. --set and --accesses choose another part.

`

// New returns the command.
func New(a *app.Env) *cobra.Command {
	var f reportFlags
	cmd := &cobra.Command{
		Use:   "report TRACE... -o FILE.html",
		Short: "Write a web page that replays a set and draws the policy's hardware",
		Long:  reportHelp + flagset.TraceHelp(),
		Example: `  wayout report sample:2dpr-3 -p 2dpr -p clock --ways 10 -o pyramid.html
  wayout report --refs "A B C D A E B" -p lru-matrix -p plru --ways 4 -o lru.html
  wayout report gcc.din.gz -p arc --set 5 --accesses 20000-30000 -o gcc.html`,
		RunE: func(cmd *cobra.Command, args []string) error { return run(a, cmd, args, &f) },
	}
	flags := cmd.Flags()
	flags.StringVarP(&f.path, "output", "o", "", "write the page to `FILE.html`, or - for standard output")
	f.cache.AddTo(cmd, flagset.ManyPolicies+" (default lru)")
	flags.StringVar(&f.set, "set", "", "replay set `N`, counted from 0")
	flags.StringVar(&f.accesses, "accesses", "", "the `RANGE` of accesses to replay, such as 1000-1200")
	flags.Var(&f.chartAccesses, "chart-accesses",
		"chart this many accesses, after any warm-up (default as many as is quick)")
	flags.BoolVar(&f.noCharts, "no-charts", false, "leave out the charts, which take most of the time")
	f.cache.AddLevelsToReplay(cmd)
	f.trace.AddTo(cmd)
	f.trace.AllowProcesses(cmd)
	flags.Lookup("engine").Usage = "`rtl|interp` (default rtl)"
	return cmd
}

func run(a *app.Env, cmd *cobra.Command, args []string, f *reportFlags) error {
	options, err := reportOptions(a, cmd, f)
	if err != nil {
		return err
	}
	trace, err := f.trace.Open(a, cmd, args)
	if err != nil {
		return err
	}
	if options.Cache, err = f.cache.MemorySystemFor(a, trace); err != nil {
		return err
	}
	options.Description = app.DescribeCache(options.Cache)
	for i, level := range options.Cache.Levels()[1:] {
		total := flagset.Size(level.Sets * level.Ways * level.Line)
		options.Description += fmt.Sprintf("; L%d of %s with %s", i+2, &total, level.Policy)
	}

	ctx, stop := app.Interruptible()
	defer stop()
	files := output.Files{Inputs: args}
	defer files.Discard()
	var file io.Writer = a.Out
	if f.path != "-" {
		if file, err = files.Create(f.path); err != nil {
			return err
		}
	}

	var stopProgress func()
	options.Progress, stopProgress = a.ShowStages(trace)
	page, err := report.Build(ctx, trace, options)
	stopProgress()
	if ctx.Err() != nil {
		return app.ErrInterrupted // the trace may still be being read, so it stays open
	}
	_ = trace.Close() // all was read; this only removes the copy
	if err != nil {
		return err
	}
	content, err := page.HTML()
	if err != nil {
		return err
	}
	if _, err := file.Write(content); err != nil {
		return err
	}
	if err := files.Commit(); err != nil {
		return err
	}
	a.TellIfInterpreted(f.trace.Engine)
	a.TellAbout(trace, options.Cache, page.Accesses)
	if f.path == "-" {
		return nil
	}
	return summarizePage(a, page, trace, f.path, len(content))
}

// reportOptions returns all options but the cache, which depends on the trace.
func reportOptions(a *app.Env, cmd *cobra.Command, f *reportFlags) (o report.Options, err error) {
	o = report.Options{
		Known: policy.All(a.Policies...), Set: report.AnySet, NoCharts: f.noCharts, ChartAccesses: uint64(f.chartAccesses),
		Warmup: uint64(f.trace.Warmup), Engine: f.trace.Engine, MemLatency: int(f.trace.MemLatency),
	}
	given := cmd.Flags().Changed
	switch {
	case !given("output"):
		return o, errors.New("found no file for the page, expected -o FILE.html")
	case f.path == "-" && a.JSON:
		return o, errors.New("-o - and --json both want standard output; give -o a file")
	case f.noCharts && given("chart-accesses"):
		return o, errors.New("found both --no-charts and --chart-accesses, expected one of the two")
	}
	if given("set") {
		if o.Set, err = flagset.ParseSet(f.set); err != nil {
			return o, err
		}
	}
	if given("accesses") {
		if o.First, o.Last, err = flagset.ParseAccesses("--accesses", f.accesses); err != nil {
			return o, err
		}
	}
	specs, err := f.cache.Specs(a)
	o.Replayed = flagset.Distinct(specs)
	return o, err
}
