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
	"github.com/wayout/wayout/cli/internal/cmd/run"
	"github.com/wayout/wayout/cli/internal/flagset"
	"github.com/wayout/wayout/internal/output"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb"
	"github.com/wayout/wayout/tb/cosim"
	"github.com/wayout/wayout/traces"
)

type checkFlags struct {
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
	f := checkFlags{seed: 1, patience: flagset.TimeLimit(30 * time.Second)}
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
		RunE: func(cmd *cobra.Command, files []string) error { return check(a, cmd, files, &f) },
	}
	flags := cmd.Flags()
	flags.BoolVar(&f.stub, "stub", false, "print an empty unit with its ports explained")
	f.cache.AddTo(cmd, flagset.OnePolicy)
	f.cache.AddProcesses(cmd)
	flags.StringVar(&f.trace, "trace", "", "run this `TRACE` instead of the built-in traffic")
	f.input.AddTo(cmd)
	flags.Var(&f.seed, "seed", "of the built-in traffic")
	flags.StringVar(&f.vcd, "vcd", "check.vcd", "the `FILE` for a fault's waveform")
	flags.StringVar(&f.simulator, "simulator", "", "`icarus|verilator` (default icarus, if it is installed)")
	flags.Var(&f.patience, "timeout", "give up when simulated time stands still this long")
	return cmd
}

func check(a *app.Env, cmd *cobra.Command, files []string, f *checkFlags) error {
	if f.stub != (len(files) == 0) {
		return errors.New("expected either Verilog files to check, or --stub")
	}
	config, trace, err := checkedCache(a, cmd, f)
	if err != nil {
		return err
	}
	if f.stub {
		stub, err := cosim.Stub(config)
		if err != nil {
			return err
		}
		return a.Print(map[string]string{"verilog": stub}, func() { a.Printf("%s", stub) })
	}

	ctx, stop := app.Interruptible()
	defer stop()
	report, err := cosim.Check(ctx, config, files, cosim.Options{
		Simulator: f.simulator, Trace: trace, Seed: uint64(f.seed), Patience: time.Duration(f.patience),
	})
	if ctx.Err() != nil {
		return app.ErrInterrupted
	}
	if err != nil && strings.Contains(err.Error(), "req_tag has") && config.Line == 1 && f.cache.Line == 0 {
		return fmt.Errorf("%w; for a trace of block numbers the line is 1, so tags are wider unless --addr-bits is less", err)
	}
	if err != nil {
		return err
	}
	a.TellIfInterpreted("")
	if trace != nil {
		a.TellAbout(trace, config, 1) // a check refuses a trace with no access
	}
	if err := saveFault(report, f.vcd, append(files, f.trace)); err != nil {
		return err
	}
	if err := a.Print(report, func() { printCheck(a, config, report, f.vcd) }); err != nil || report.Verdict == "pass" {
		return err
	}
	return app.ErrNo
}

// checkedCache also returns the trace to run, or nil for the built-in traffic.
func checkedCache(a *app.Env, cmd *cobra.Command, f *checkFlags) (sets.Config, *traces.Reader, error) {
	var named []string
	if cmd.Flags().Changed("trace") {
		named = []string{f.trace}
	} else if !cmd.Flags().Changed("refs") {
		if f.input.Options != (traces.Options{Stream: "data"}) {
			return sets.Config{}, nil, errors.New("the flags that say how a trace is read need --trace; the built-in traffic is no file")
		}
		config, err := f.cache.Config(a, false)
		return config, nil, err
	}
	trace, err := f.input.Open(a, cmd, named)
	if err != nil {
		return sets.Config{}, nil, err
	}
	f.cache.Processes = cmp.Or(f.cache.Processes, flagset.Count(len(trace.Processes())))
	config, err := f.cache.Config(a, trace.BlockNumbers())
	return config, trace, err
}

func saveFault(report cosim.Report, path string, inputs []string) error {
	if report.VCD == nil {
		return nil
	}
	files := output.Files{Inputs: inputs}
	defer files.Discard()
	dump := run.WavesFlags{Path: path}
	var err error
	if dump.File, err = files.Create(path); err == nil {
		_, err = dump.File.Write(report.VCD)
	}
	if err != nil {
		return err
	}
	return dump.Save(&files, &tb.Waveform{SaveFile: report.SaveFile})
}
