// Package check is the command `wayout check`.
package check

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/cli/internal/flagset"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb/cosim"
	"github.com/wayout/wayout/traces"
	"github.com/wayout/wayout/waves"
)

type options struct {
	cache     flagset.Cache
	input     flagset.Input
	trace     string
	stub      bool
	vcd       string
	simulator string
	seed      flagset.Seed
	patience  flagset.TimeLimit
}

// New returns the command.
func New(a *app.Env) *cobra.Command {
	o := options{seed: 1, patience: flagset.TimeLimit(30 * time.Second)}
	cmd := &cobra.Command{
		Use:   "check FILE.v...",
		Short: "Check your own replacement_unit against a policy",
		Long: `Run the Verilog module replacement_unit in FILE.v under Icarus or Verilator, and
compare each of its victims with the policy's. Only victims count: the unit may
keep any state, and take several cycles to answer. A fault is shrunk to a short
sequence, printed, and dumped as a waveform.`,
		Example: `  wayout check --stub -p lru --ways 4 > my_lru.v
  wayout check my_lru.v -p lru --ways 4
  wayout check wrapper.v plru.v -p plru --trace sample:hash`,
		RunE: func(cmd *cobra.Command, files []string) error { return run(a, cmd, files, &o) },
	}
	flags := cmd.Flags()
	flags.BoolVar(&o.stub, "stub", false, "print an empty unit with its ports explained")
	o.cache.AddTo(cmd, flagset.OnePolicy)
	o.cache.AddProcesses(cmd)
	flags.StringVar(&o.trace, "trace", "", "run this `TRACE` instead of the built-in traffic")
	o.input.AddTo(cmd)
	flags.Var(&o.seed, "seed", "of the built-in traffic")
	flags.StringVar(&o.vcd, "vcd", "check.vcd", "the `FILE` for a fault's waveform")
	flags.StringVar(&o.simulator, "simulator", "", "`icarus|verilator` (default icarus, if it is installed)")
	flags.Var(&o.patience, "timeout", "give up when simulated time stands still this long")
	return cmd
}

func run(a *app.Env, cmd *cobra.Command, files []string, o *options) error {
	if o.stub != (len(files) == 0) {
		return errors.New("expected either Verilog files to check, or --stub")
	}
	config, trace, err := checkedCache(a, cmd, o)
	if err != nil {
		return err
	}
	if o.stub {
		stub, err := cosim.Stub(config)
		if err != nil {
			return err
		}
		return a.Print(map[string]string{"verilog": stub}, func() { a.Printf("%s", stub) })
	}

	ctx, stop := app.Interruptible()
	defer stop()
	report, err := cosim.Check(ctx, config, files, cosim.Options{
		Simulator: o.simulator, Trace: trace, Seed: uint64(o.seed), Patience: time.Duration(o.patience),
	})
	if ctx.Err() != nil {
		return app.ErrInterrupted
	}
	if err != nil && strings.Contains(err.Error(), "req_tag has") && config.Line == 1 && o.cache.Line == 0 {
		const hint = "for a trace of block numbers the line is 1, so tags are wider unless --addr-bits is less"
		return fmt.Errorf("%w; %s", err, hint)
	}
	if err != nil {
		return err
	}
	a.TellIfInterpreted("")
	if trace != nil {
		a.TellAbout(trace, config, 1) // a check refuses a trace with no access
	}
	dump := waves.Output{VCD: o.vcd, Inputs: append(files, o.trace)}
	saveFile := dump.SaveFilePath()
	if err := saveFault(report, &dump); err != nil {
		return err
	}
	err = a.Print(report, func() { printReport(a, config, report, saveFile) })
	if err == nil && report.Verdict != cosim.Pass {
		return app.ErrNo
	}
	return err
}

// checkedCache also returns the trace to run, or nil for the built-in traffic.
func checkedCache(a *app.Env, cmd *cobra.Command, o *options) (sets.Config, *traces.Reader, error) {
	var named []string
	if cmd.Flags().Changed("trace") {
		named = []string{o.trace}
	} else if !cmd.Flags().Changed("refs") {
		if o.input.Options != (traces.Options{Stream: "data"}) {
			err := errors.New("the flags that say how a trace is read need --trace; the built-in traffic is no file")
			return sets.Config{}, nil, err
		}
		config, err := o.cache.Config(a, false)
		return config, nil, err
	}
	trace, err := o.input.Open(a, cmd, named)
	if err != nil {
		return sets.Config{}, nil, err
	}
	o.cache.Processes = cmp.Or(o.cache.Processes, flagset.Count(len(trace.Processes())))
	config, err := o.cache.Config(a, trace.BlockNumbers())
	return config, trace, err
}

func saveFault(report cosim.Report, dump *waves.Output) error {
	if report.VCD == nil {
		return nil
	}
	defer dump.Close()
	vcd, err := dump.Create()
	if err != nil {
		return err
	}
	if _, err := vcd.Write(report.VCD); err != nil {
		return err
	}
	return dump.Save(report.SaveFile)
}
