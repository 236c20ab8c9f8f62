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

type options struct {
	cache               flagset.Cache
	trace               flagset.Trace
	path, set, accesses string
	chartAccesses       flagset.Count
	noCharts            bool
}

const help = `Write one HTML page that works offline. It replays a set by access or by cycle,
draws each policy as its hardware with the waveform under it, and charts hits
against area and against the width of each counter.

Name two policies to see them side by side; of up to 8, the page shows any two.
It replays up to 1000 accesses to the set where the first two first differ, or
else where the first block is evicted. --set and --accesses choose another part.

`

// New returns the command.
func New(a *app.Env) *cobra.Command {
	var o options
	cmd := &cobra.Command{
		Use:   "report TRACE... -o FILE.html",
		Short: "Write a web page that replays a set and draws the policy's hardware",
		Long:  help + flagset.TraceHelp(),
		Example: `  wayout report sample:2dpr-3 -p 2dpr -p clock --ways 10 -o pyramid.html
  wayout report --refs "A B C D A E B" -p lru-matrix -p plru --ways 4 -o lru.html
  wayout report gcc.din.gz -p arc --set 5 --accesses 20000-30000 -o gcc.html`,
		RunE: func(cmd *cobra.Command, args []string) error { return run(a, cmd, args, &o) },
	}
	flags := cmd.Flags()
	flags.StringVarP(&o.path, "output", "o", "", "write the page to `FILE.html`, or - for standard output")
	o.cache.AddTo(cmd, flagset.ManyPolicies+" (default lru)")
	flags.StringVar(&o.set, "set", "", "replay set `N`, counted from 0")
	flags.StringVar(&o.accesses, "accesses", "", "the `RANGE` of accesses to replay, such as 1000-1200")
	flags.Var(&o.chartAccesses, "chart-accesses",
		"chart this many accesses, after any warm-up (default as many as is quick)")
	flags.BoolVar(&o.noCharts, "no-charts", false, "leave out the charts, which take most of the time")
	o.cache.AddLevelsToReplay(cmd)
	o.trace.AddTo(cmd)
	o.trace.AllowProcesses(cmd)
	flags.Lookup("engine").Usage = "`rtl|interp` (default rtl)"
	return cmd
}

func run(a *app.Env, cmd *cobra.Command, args []string, o *options) error {
	wanted, err := o.forPage(a, cmd)
	if err != nil {
		return err
	}
	trace, err := o.trace.Open(a, cmd, args)
	if err != nil {
		return err
	}
	if wanted.Cache, err = o.cache.MemorySystemFor(a, trace); err != nil {
		return err
	}
	wanted.Description = app.DescribeCache(wanted.Cache)
	for i, level := range wanted.Cache.Levels()[1:] {
		total := flagset.Size(level.Sets * level.Ways * level.Line)
		wanted.Description += fmt.Sprintf("; L%d of %s with %s", i+2, &total, level.Policy)
	}

	ctx, stop := app.Interruptible()
	defer stop()
	files := output.Files{Inputs: args}
	defer files.Discard()
	var file io.Writer = a.Out
	if o.path != "-" {
		if file, err = files.Create(o.path); err != nil {
			return err
		}
	}

	var stopProgress func()
	wanted.Progress, stopProgress = a.ShowStages(trace)
	page, err := report.Build(ctx, trace, wanted)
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
	a.TellIfInterpreted(o.trace.Engine)
	a.TellAbout(trace, wanted.Cache, page.Accesses)
	if o.path == "-" {
		return nil
	}
	return summarize(a, page, trace, o.path, len(content))
}

// forPage returns all the page's options but the cache, which depends on the trace.
func (o *options) forPage(a *app.Env, cmd *cobra.Command) (page report.Options, err error) {
	page = report.Options{
		Known: policy.All(a.Policies...), Set: report.AnySet,
		NoCharts: o.noCharts, ChartAccesses: uint64(o.chartAccesses),
		Warmup: uint64(o.trace.Warmup), Engine: o.trace.Engine, MemLatency: int(o.trace.MemLatency),
	}
	given := cmd.Flags().Changed
	switch {
	case !given("output"):
		return page, errors.New("found no file for the page, expected -o FILE.html")
	case o.path == "-" && a.JSON:
		return page, errors.New("-o - and --json both want standard output; give -o a file")
	case o.noCharts && given("chart-accesses"):
		return page, errors.New("found both --no-charts and --chart-accesses, expected one of the two")
	}
	if given("set") {
		if page.Set, err = flagset.ParseSet(o.set); err != nil {
			return page, err
		}
	}
	if given("accesses") {
		if page.First, page.Last, err = flagset.ParseAccesses("--accesses", o.accesses); err != nil {
			return page, err
		}
	}
	specs, err := o.cache.Specs(a)
	page.Replayed = flagset.Distinct(specs)
	return page, err
}
