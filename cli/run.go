package cli

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/internal/output"
	"github.com/wayout/wayout/tb"
	"github.com/wayout/wayout/traces"
)

type runFlags struct {
	cache                     cacheFlags
	trace                     traceFlags
	waves                     wavesFlags
	log                       string
	verify, classify, traffic bool
}

func (a *app) runCommand() *cobra.Command {
	var f runFlags
	cmd := &cobra.Command{
		Use:   "run TRACE...",
		Short: "Run a trace through a cache, cycle by cycle",
		Long:  "Run a trace through a cache, cycle by cycle, and print hits, misses, cycles and\nthe policy's cost. Several traces run as processes that take turns.\n\n" + traceHelp(),
		Example: `  wayout run sample:matmul -p 2dpr:rbits=4 --size 32KiB --ways 8
  wayout run sample:2dpr-1 -p 2dpr --ways 11 --vcd pyramid.vcd
  wayout run --refs "A B A C D E" --ways 4 --log -
  wayout run gcc.din.gz --write through --no-write-allocate --verify --json
  wayout run sample:hash --size 4KiB --l2-size 64KiB --prefetch next-line --classify
  wayout run sample:hash sample:sort -p lru-local --quantum 500`,
		RunE: func(cmd *cobra.Command, args []string) error {
			ctx, stop := interruptible()
			defer stop()
			defer f.waves.cleanUp()
			_, err := a.run(ctx, cmd, f.waves.fst.takePath(args), &f)
			return err
		},
	}
	f.addTo(cmd)
	return cmd
}

func (f *runFlags) addTo(cmd *cobra.Command) {
	f.cache.addTo(cmd, onePolicy)
	f.cache.addMemorySystem(cmd)
	f.trace.addTo(cmd)
	f.trace.allowProcesses(cmd)
	cmd.Flags().BoolVar(&f.classify, "classify", false, "split the misses into compulsory, capacity and conflict")
	cmd.Flags().BoolVar(&f.traffic, "traffic", false, "show memory traffic for both write-back and write-through")
	cmd.Flags().StringVar(&f.log, "log", "", "write a CSV row for each access to `FILE`, or - for standard output")
	cmd.Flags().BoolVar(&f.verify, "verify", false, "score every access against the golden model")
	f.waves.addTo(cmd)
}

// run returns the waveform, if one was asked for.
func (a *app) run(ctx context.Context, cmd *cobra.Command, args []string, f *runFlags) (*tb.Waveform, error) {
	// Opening may wait for input. The process ends with the run, which closes the trace.
	trace, err := unlessInterrupted(ctx, func() (*traces.Reader, error) { return f.trace.open(cmd, args) })
	if err != nil {
		return nil, err
	}
	config, err := a.configFor(&f.cache, trace)
	if err != nil {
		return nil, err
	}

	logFile, waveFiles := output.Files{Inputs: args}, output.Files{Inputs: args}
	defer logFile.Discard()
	defer waveFiles.Discard()
	options := f.trace.runOptions()
	options.Verify, options.Classify, options.Traffic = f.verify, f.classify, f.traffic
	if options.Waves, err = f.waves.open(cmd, &waveFiles); err != nil {
		return nil, err
	}
	if err := a.openLog(cmd, f, &logFile, &options); err != nil {
		return nil, err
	}

	stopProgress := showProgress(trace)
	result, err := tb.Run(ctx, config, trace, options)
	stopProgress()
	if ctx.Err() != nil {
		return nil, f.waves.keepPartial(&waveFiles, result.Waveform)
	}
	if err != nil {
		return nil, err
	}
	if w := result.Waveform; w != nil && w.Last < f.waves.at {
		return nil, fmt.Errorf("the dump reached %s before access %d; raise --vcd-limit, or start later with --vcd-accesses", &f.waves.limit, f.waves.at)
	}
	if err := f.waves.save(&waveFiles, result.Waveform); err != nil {
		return nil, err
	}
	if err := logFile.Commit(); err != nil {
		return nil, err
	}
	return result.Waveform, a.reportRun(f, config, trace, result)
}

func (a *app) openLog(cmd *cobra.Command, f *runFlags, files *output.Files, options *tb.Options) (err error) {
	switch {
	case !cmd.Flags().Changed("log"):
	case f.log == "-" && a.asJSON:
		err = errors.New("--log - and --json both want standard output; give --log a file")
	case f.log == "-":
		options.Log = os.Stdout
		a.out.Reset(os.Stderr) // so that the CSV stands alone
		a.printsData = true
	case f.waves.wouldWrite(f.log):
		err = fmt.Errorf("cannot write %q: it is named for two outputs", f.log)
	default:
		options.Log, err = files.Create(f.log)
	}
	return err
}
