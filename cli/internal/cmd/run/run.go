// Package run is the command `wayout run`.
package run

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/cli/internal/flagset"
	"github.com/wayout/wayout/internal/output"
	"github.com/wayout/wayout/tb"
	"github.com/wayout/wayout/traces"
)

// Options are the command's flags, all of which `view` takes too.
type Options struct {
	Opener flagset.Opener // of the traces

	Cache                     flagset.Cache
	Trace                     flagset.Trace
	Waves                     Waves
	log                       string
	verify, classify, traffic bool
}

// New returns the command.
func New(a *app.Env) *cobra.Command {
	o := Options{Opener: a}
	cmd := &cobra.Command{
		Use:   "run TRACE...",
		Short: "Run a trace through a cache, cycle by cycle",
		Long: "Run a trace through a cache, cycle by cycle, and print hits, misses, cycles and\n" +
			"the policy's cost. Several traces run as processes that take turns.\n\n" + flagset.TraceHelp(),
		Example: `  wayout run sample:matmul -p 2dpr:rbits=4 --size 32KiB --ways 8
  wayout run sample:2dpr-1 -p 2dpr --ways 11 --vcd pyramid.vcd
  wayout run --refs "A B A C D E" --ways 4 --log -
  wayout run gcc.din.gz --write through --no-write-allocate --verify --json
  wayout run sample:hash --size 4KiB --l2-size 64KiB --prefetch next-line --classify
  wayout run sample:hash sample:sort -p lru-local --quantum 500`,
		RunE: func(cmd *cobra.Command, args []string) error {
			ctx, stop := app.Interruptible()
			defer stop()
			defer o.Waves.Files.Close()
			_, err := Run(ctx, a, cmd, o.Waves.FST.TakePath(args), &o)
			return err
		},
	}
	o.AddTo(cmd)
	return cmd
}

// AddTo adds the flags to a command.
func (o *Options) AddTo(cmd *cobra.Command) {
	o.Cache.AddTo(cmd, flagset.OnePolicy)
	o.Cache.AddMemorySystem(cmd)
	o.Trace.AddTo(cmd)
	o.Trace.AllowProcesses(cmd)
	cmd.Flags().BoolVar(&o.classify, "classify", false, "split the misses into compulsory, capacity and conflict")
	cmd.Flags().BoolVar(&o.traffic, "traffic", false, "show memory traffic for both write-back and write-through")
	cmd.Flags().StringVar(&o.log, "log", "", "write a CSV row for each access to `FILE`, or - for standard output")
	cmd.Flags().BoolVar(&o.verify, "verify", false, "score every access against the golden model")
	o.Waves.addTo(cmd)
}

// Run returns the waveform, if one was asked for. Defer o.Waves.Files.Close.
func Run(ctx context.Context, a *app.Env, cmd *cobra.Command, args []string, o *Options) (*tb.Waveform, error) {
	// Opening may wait for input. The process ends with the run, which closes the trace.
	open := func() (*traces.Reader, error) { return o.Trace.Open(o.Opener, cmd, args) }
	trace, err := app.UnlessInterrupted(ctx, open)
	if err != nil {
		return nil, err
	}
	config, err := o.Cache.ConfigFor(a, trace)
	if err != nil {
		return nil, err
	}

	logFile := output.Files{Inputs: args}
	defer logFile.Discard()
	options := o.Trace.RunOptions()
	options.Verify, options.Classify, options.Traffic = o.verify, o.classify, o.traffic
	if options.Waves, err = o.Waves.open(cmd, args); err != nil {
		return nil, err
	}
	if options.Log, err = openLog(a, cmd, o, &logFile); err != nil {
		return nil, err
	}

	stopProgress := a.ShowProgress(trace)
	result, err := tb.Run(ctx, config, trace, options)
	stopProgress()
	if ctx.Err() != nil {
		return nil, o.Waves.savePartial(result.Waveform)
	}
	if err != nil {
		return nil, err
	}
	if err := o.Waves.save(result.Waveform); err != nil {
		return nil, err
	}
	if err := logFile.Commit(); err != nil {
		return nil, err
	}
	return result.Waveform, report(a, o, config, trace, result)
}

// openLog returns nil if no log was asked for.
func openLog(a *app.Env, cmd *cobra.Command, o *Options, files *output.Files) (io.Writer, error) {
	switch {
	case !cmd.Flags().Changed("log"):
		return nil, nil
	case o.log == "-" && a.JSON:
		return nil, errors.New("--log - and --json both want standard output; give --log a file")
	case o.log == "-":
		a.Out.Reset(a.Stderr) // so that the CSV stands alone
		a.PrintsData = true
		return a.Stdout, nil
	case o.Waves.wouldWrite(o.log):
		return nil, fmt.Errorf("cannot write %q: it is named for two outputs", o.log)
	}
	return files.Create(o.log)
}
