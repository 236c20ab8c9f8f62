// Package run is the command `wayout run`.
package run

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/cli/internal/flagset"
	"github.com/wayout/wayout/internal/output"
	"github.com/wayout/wayout/tb"
	"github.com/wayout/wayout/traces"
)

type RunFlags struct {
	Cache                     flagset.Cache
	Trace                     flagset.Trace
	Waves                     WavesFlags
	log                       string
	verify, classify, traffic bool
}

// New returns the command.
func New(a *app.Env) *cobra.Command {
	var f RunFlags
	cmd := &cobra.Command{
		Use:   "run TRACE...",
		Short: "Run a trace through a cache, cycle by cycle",
		Long:  "Run a trace through a cache, cycle by cycle, and print hits, misses, cycles and\nthe policy's cost. Several traces run as processes that take turns.\n\n" + flagset.TraceHelp(),
		Example: `  wayout run sample:matmul -p 2dpr:rbits=4 --size 32KiB --ways 8
  wayout run sample:2dpr-1 -p 2dpr --ways 11 --vcd pyramid.vcd
  wayout run --refs "A B A C D E" --ways 4 --log -
  wayout run gcc.din.gz --write through --no-write-allocate --verify --json
  wayout run sample:hash --size 4KiB --l2-size 64KiB --prefetch next-line --classify
  wayout run sample:hash sample:sort -p lru-local --quantum 500`,
		RunE: func(cmd *cobra.Command, args []string) error {
			ctx, stop := app.Interruptible()
			defer stop()
			defer f.Waves.CleanUp()
			_, err := Run(a, ctx, cmd, f.Waves.Fst.TakePath(args), &f)
			return err
		},
	}
	f.AddTo(cmd)
	return cmd
}

func (f *RunFlags) AddTo(cmd *cobra.Command) {
	f.Cache.AddTo(cmd, flagset.OnePolicy)
	f.Cache.AddMemorySystem(cmd)
	f.Trace.AddTo(cmd)
	f.Trace.AllowProcesses(cmd)
	cmd.Flags().BoolVar(&f.classify, "classify", false, "split the misses into compulsory, capacity and conflict")
	cmd.Flags().BoolVar(&f.traffic, "traffic", false, "show memory traffic for both write-back and write-through")
	cmd.Flags().StringVar(&f.log, "log", "", "write a CSV row for each access to `FILE`, or - for standard output")
	cmd.Flags().BoolVar(&f.verify, "verify", false, "score every access against the golden model")
	f.Waves.addTo(cmd)
}

// Run returns the waveform, if one was asked for.
func Run(a *app.Env, ctx context.Context, cmd *cobra.Command, args []string, f *RunFlags) (*tb.Waveform, error) {
	// Opening may wait for input. The process ends with the run, which closes the trace.
	trace, err := app.UnlessInterrupted(ctx, func() (*traces.Reader, error) { return f.Trace.Open(a, cmd, args) })
	if err != nil {
		return nil, err
	}
	config, err := f.Cache.ConfigFor(a, trace)
	if err != nil {
		return nil, err
	}

	logFile, waveFiles := output.Files{Inputs: args}, output.Files{Inputs: args}
	defer logFile.Discard()
	defer waveFiles.Discard()
	options := f.Trace.RunOptions()
	options.Verify, options.Classify, options.Traffic = f.verify, f.classify, f.traffic
	if options.Waves, err = f.Waves.open(cmd, &waveFiles); err != nil {
		return nil, err
	}
	if err := openLog(a, cmd, f, &logFile, &options); err != nil {
		return nil, err
	}

	stopProgress := a.ShowProgress(trace)
	result, err := tb.Run(ctx, config, trace, options)
	stopProgress()
	if ctx.Err() != nil {
		return nil, f.Waves.keepPartial(&waveFiles, result.Waveform)
	}
	if err != nil {
		return nil, err
	}
	if w := result.Waveform; w != nil && w.Last < f.Waves.At {
		return nil, fmt.Errorf("the dump reached %s before access %d; raise --vcd-limit, or start later with --vcd-accesses", &f.Waves.limit, f.Waves.At)
	}
	if err := f.Waves.Save(&waveFiles, result.Waveform); err != nil {
		return nil, err
	}
	if err := logFile.Commit(); err != nil {
		return nil, err
	}
	return result.Waveform, reportRun(a, f, config, trace, result)
}

func openLog(a *app.Env, cmd *cobra.Command, f *RunFlags, files *output.Files, options *tb.Options) (err error) {
	switch {
	case !cmd.Flags().Changed("log"):
	case f.log == "-" && a.JSON:
		err = errors.New("--log - and --json both want standard output; give --log a file")
	case f.log == "-":
		options.Log = a.Stdout
		a.Out.Reset(a.Stderr) // so that the CSV stands alone
		a.PrintsData = true
	case f.Waves.wouldWrite(f.log):
		err = fmt.Errorf("cannot write %q: it is named for two outputs", f.log)
	default:
		options.Log, err = files.Create(f.log)
	}
	return err
}
