package cli

import (
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/internal/output"
	"github.com/wayout/wayout/internal/table"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
	"github.com/wayout/wayout/tb"
	"github.com/wayout/wayout/traces"
)

type runFlags struct {
	cache  cacheFlags
	trace  traceFlags
	waves  wavesFlags
	log    string
	verify bool
}

func init() { commands = append(commands, (*app).runCommand) }

func (a *app) runCommand() *cobra.Command {
	var f runFlags
	cmd := &cobra.Command{
		Use:   "run TRACE",
		Short: "Run a trace through a cache, cycle by cycle",
		Long:  "Run a trace through a cache, cycle by cycle, and print hits, misses, cycles and\nthe policy's cost.\n\n" + traceHelp(),
		Example: `  wayout run sample:matmul -p 2dpr:rbits=4 --size 32KiB --ways 8
  wayout run sample:2dpr-1 -p 2dpr --ways 11 --vcd pyramid.vcd
  wayout run --refs "A B A C D E" --ways 4 --log -
  wayout run gcc.din.gz --write through --no-write-allocate --verify --json`,
		RunE: func(cmd *cobra.Command, args []string) error { return a.run(cmd, args, &f) },
	}
	f.cache.addTo(cmd, onePolicy)
	f.trace.addTo(cmd)
	cmd.Flags().StringVar(&f.log, "log", "", "write a CSV row for each access to `FILE`, or - for standard output")
	cmd.Flags().BoolVar(&f.verify, "verify", false, "score every access against the golden model")
	f.waves.addTo(cmd)
	return cmd
}

func (a *app) run(cmd *cobra.Command, args []string, f *runFlags) error {
	trace, err := f.trace.open(cmd, args) // the process ends with the run, which closes it
	if err != nil {
		return err
	}
	config, err := a.config(&f.cache, trace.BlockNumbers())
	if err != nil {
		return err
	}

	ctx, stop := interruptible()
	defer stop()
	logFile, waveFiles := output.Files{Inputs: args}, output.Files{Inputs: args}
	defer logFile.Discard()
	defer waveFiles.Discard()
	options := f.trace.runOptions()
	options.Verify = f.verify
	if err := a.openLog(cmd, f, &logFile, &options); err != nil {
		return err
	}
	if options.Waves, err = f.waves.open(cmd, &waveFiles); err != nil {
		return err
	}

	stopProgress := showProgress(trace)
	result, err := tb.Run(ctx, config, trace, options)
	stopProgress()
	if ctx.Err() != nil {
		return f.waves.keepPartial(&waveFiles, result.Waveform)
	}
	if err != nil {
		return err
	}
	if err := f.waves.save(&waveFiles, result.Waveform); err != nil {
		return err
	}
	if err := logFile.Commit(); err != nil {
		return err
	}
	return a.reportRun(f, config, trace, result)
}

func (a *app) openLog(cmd *cobra.Command, f *runFlags, files *output.Files, options *tb.Options) (err error) {
	switch {
	case !cmd.Flags().Changed("log"):
	case f.log == "-" && a.asJSON:
		err = fmt.Errorf("--log - and --json both want standard output; give --log a file")
	case f.log == "-":
		options.Log = os.Stdout
		a.out.Reset(os.Stderr) // so that the CSV stands alone
	case f.waves.wouldWrite(f.log):
		err = fmt.Errorf("cannot write %q: it is named for two outputs", f.log)
	default:
		options.Log, err = files.Create(f.log)
	}
	return err
}

func (a *app) reportRun(f *runFlags, config sets.Config, trace *traces.Reader, r tb.Result) error {
	tellAbout(trace, r)
	for _, note := range r.Notes {
		tell("%s", note)
	}
	if r.Waveform != nil && r.Waveform.Cut {
		tell("the dump reached %s and ends at access %d of %d; choose others with --vcd-accesses, or raise --vcd-limit",
			&f.waves.limit, r.Waveform.Last, r.Accesses)
	}
	if r.Waveform != nil && a.asJSON {
		tell("%s", f.waves.describe(r.Waveform))
	}
	return a.print(r, func() {
		a.printf("trace   %s\ncache   %s\npolicy  %s, on the %s engine\n\n", describeTrace(trace), describeCache(config), r.Policy, r.Engine)
		a.printf("%s", scoreTable(config, r, int(f.trace.memLatency)).Text())
		if f.verify {
			a.printf("\nEvery access agrees with the golden model.\n")
		}
		if r.Waveform != nil {
			a.printf("\n%s\n", f.waves.describe(r.Waveform))
		}
	})
}

func scoreTable(config sets.Config, r tb.Result, memLatency int) table.Table {
	var t table.Table
	t.Add("accesses", r.Accesses)
	t.Add("hits", r.Hits, percent(r.HitRatio))
	t.Add("misses", r.Misses, plural(r.ReadMisses, "read")+", "+plural(r.WriteMisses, "write"))
	t.Add("evictions", r.Evictions)
	t.Add("write-backs", r.Writebacks)
	if r.Cycles != nil {
		t.Add("cycles", *r.Cycles, fmt.Sprintf("%.2f an access, at a memory latency of %d", float64(*r.Cycles)/float64(max(1, r.Accesses)), memLatency))
	}
	if r.Cost != nil {
		t.Add("state bits", r.Cost.PolicyTotal, fmt.Sprintf("%d a set%s", r.Cost.PolicyPerSet, besideLRU(config)))
		t.Add("tag bits", r.Cost.TagTotal)
	}
	return t
}

// besideLRU gives the state bits a yardstick.
func besideLRU(config sets.Config) string {
	if config.Policy.Name() == "lru" {
		return ""
	}
	config.Policy, _ = policy.Parse("lru") // a failure shows in the next step
	unit, err := sets.UnitCircuit(config)
	if err != nil {
		return ""
	}
	return fmt.Sprintf("; lru needs %d", sets.CountBits(unit).PolicyPerSet)
}

func percent(ratio float64) string { return fmt.Sprintf("%.2f%%", 100*ratio) }
