package cli

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/internal/output"
	"github.com/wayout/wayout/internal/report"
	"github.com/wayout/wayout/sets/policy"
)

type reportFlags struct {
	cache               cacheFlags
	trace               traceFlags
	path, set, accesses string
	chartAccesses       count
	noCharts            bool
}

const reportHelp = `Write one HTML page that works offline. It replays a set by access or by cycle,
draws each policy as its hardware with the waveform under it, and charts hits
against area and against the width of each counter.

Name two policies to see them side by side; of up to 8, the page shows any two.
It replays up to 1000 accesses to the set where the first two first differ, or
else where the first block is evicted. --set and --accesses choose another part.

`

func (a *app) reportCommand() *cobra.Command {
	var f reportFlags
	cmd := &cobra.Command{
		Use:   "report TRACE... -o FILE.html",
		Short: "Write a web page that replays a set and draws the policy's hardware",
		Long:  reportHelp + traceHelp(),
		Example: `  wayout report sample:2dpr-3 -p 2dpr -p clock --ways 10 -o pyramid.html
  wayout report --refs "A B C D A E B" -p lru-matrix -p plru --ways 4 -o lru.html
  wayout report gcc.din.gz -p arc --set 5 --accesses 20000-30000 -o gcc.html`,
		RunE: func(cmd *cobra.Command, args []string) error { return a.report(cmd, args, &f) },
	}
	flags := cmd.Flags()
	flags.StringVarP(&f.path, "output", "o", "", "write the page to `FILE.html`, or - for standard output")
	f.cache.addTo(cmd, manyPolicies+" (default lru)")
	flags.StringVar(&f.set, "set", "", "replay set `N`, counted from 0")
	flags.StringVar(&f.accesses, "accesses", "", "the `RANGE` of accesses to replay, such as 1000-1200")
	flags.Var(&f.chartAccesses, "chart-accesses",
		"chart this many accesses, after any warm-up (default as many as is quick)")
	flags.BoolVar(&f.noCharts, "no-charts", false, "leave out the charts, which take most of the time")
	f.cache.addLevelsToReplay(cmd)
	f.trace.addTo(cmd)
	f.trace.allowProcesses(cmd)
	flags.Lookup("engine").Usage = "`rtl|interp` (default rtl)"
	return cmd
}

func (a *app) report(cmd *cobra.Command, args []string, f *reportFlags) error {
	options, err := a.reportOptions(cmd, f)
	if err != nil {
		return err
	}
	trace, err := f.trace.open(cmd, args)
	if err != nil {
		return err
	}
	if options.Cache, err = a.memorySystemFor(&f.cache, trace); err != nil {
		return err
	}
	options.Description = describeCache(options.Cache)
	for i, level := range options.Cache.Levels()[1:] {
		total := size(level.Sets * level.Ways * level.Line)
		options.Description += fmt.Sprintf("; L%d of %s with %s", i+2, &total, level.Policy)
	}

	ctx, stop := interruptible()
	defer stop()
	files := output.Files{Inputs: args}
	defer files.Discard()
	var file io.Writer = a.out
	if f.path != "-" {
		if file, err = files.Create(f.path); err != nil {
			return err
		}
	}

	var stopProgress func()
	options.Progress, stopProgress = showStages(trace)
	page, err := report.Build(ctx, trace, options)
	stopProgress()
	if ctx.Err() != nil {
		return errInterrupted // the trace may still be being read, so it stays open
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
	tellIfInterpreted(f.trace.engine)
	tellAbout(trace, options.Cache, page.Accesses)
	if f.path == "-" {
		return nil
	}
	return a.summarizePage(page, trace, f.path, len(content))
}

// reportOptions returns all options but the cache, which depends on the trace.
func (a *app) reportOptions(cmd *cobra.Command, f *reportFlags) (o report.Options, err error) {
	o = report.Options{
		Known: policy.All(a.extra...), Set: report.AnySet, NoCharts: f.noCharts, ChartAccesses: uint64(f.chartAccesses),
		Warmup: uint64(f.trace.warmup), Engine: f.trace.engine, MemLatency: int(f.trace.memLatency),
	}
	given := cmd.Flags().Changed
	switch {
	case !given("output"):
		return o, errors.New("found no file for the page, expected -o FILE.html")
	case f.path == "-" && a.asJSON:
		return o, errors.New("-o - and --json both want standard output; give -o a file")
	case f.noCharts && given("chart-accesses"):
		return o, errors.New("found both --no-charts and --chart-accesses, expected one of the two")
	}
	if given("set") {
		if o.Set, err = parseSet(f.set); err != nil {
			return o, err
		}
	}
	if given("accesses") {
		if o.First, o.Last, err = parseAccesses("--accesses", f.accesses); err != nil {
			return o, err
		}
	}
	specs, err := a.specs(&f.cache)
	o.Replayed = distinct(specs)
	return o, err
}
