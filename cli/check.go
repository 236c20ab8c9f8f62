package cli

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/internal/output"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb"
	"github.com/wayout/wayout/tb/cosim"
)

type checkFlags struct {
	cache     cacheFlags
	input     inputFlags
	trace     string
	stub      bool
	vcd       string
	simulator string
	seed      count
	patience  time.Duration
}

func (a *app) checkCommand() *cobra.Command {
	f := checkFlags{seed: 1}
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
		RunE: func(cmd *cobra.Command, files []string) error { return a.check(cmd, files, &f) },
	}
	flags := cmd.Flags()
	flags.BoolVar(&f.stub, "stub", false, "print an empty unit with its ports explained")
	f.cache.addTo(cmd, onePolicy)
	f.cache.addProcesses(cmd)
	flags.StringVar(&f.trace, "trace", "", "run this `TRACE` instead of the built-in traffic")
	f.input.addTo(cmd)
	flags.Var(&f.seed, "seed", "of the built-in traffic")
	flags.StringVar(&f.vcd, "vcd", "check.vcd", "the `FILE` for a fault's waveform")
	flags.StringVar(&f.simulator, "simulator", "", "`icarus|verilator` (default icarus, if it is installed)")
	flags.DurationVar(&f.patience, "timeout", 30*time.Second, "give up when simulated time stands still this long")
	return cmd
}

func (a *app) check(cmd *cobra.Command, files []string, f *checkFlags) (err error) {
	if f.stub != (len(files) == 0) {
		return errors.New("expected either Verilog files to check, or --stub")
	}
	if f.patience <= 0 {
		return fmt.Errorf("found --timeout %s, expected a time such as 30s", f.patience)
	}
	options := cosim.Options{Simulator: f.simulator, Seed: uint64(f.seed), Patience: f.patience}
	var named []string
	if cmd.Flags().Changed("trace") {
		named = []string{f.trace}
	}
	if named != nil || cmd.Flags().Changed("refs") {
		if options.Trace, err = f.input.open(cmd, named); err != nil {
			return err
		}
	}
	var config sets.Config
	if options.Trace != nil && f.cache.processes == 0 {
		config, err = a.configFor(&f.cache, options.Trace)
	} else {
		config, err = a.config(&f.cache, options.Trace != nil && options.Trace.BlockNumbers())
	}
	if err != nil {
		return err
	}
	if f.stub {
		stub, err := cosim.Stub(config)
		if err != nil {
			return err
		}
		return a.print(map[string]string{"verilog": stub}, func() { a.printf("%s", stub) })
	}

	ctx, stop := interruptible()
	defer stop()
	report, err := cosim.Check(ctx, config, files, options)
	if ctx.Err() != nil {
		return errInterrupted
	}
	if err != nil && strings.Contains(err.Error(), "req_tag has") && config.Line == 1 && f.cache.line == 0 {
		return fmt.Errorf("%w; for a trace of block numbers the line is 1, so tags are wider unless --addr-bits is less", err)
	}
	if err != nil {
		return err
	}
	if options.Trace != nil {
		tellAbout(options.Trace, tb.Result{Line: config.Line, Counts: tb.Counts{Accesses: 1}})
	}
	if err := saveFault(report, f.vcd, append(files, f.trace)); err != nil {
		return err
	}
	if err := a.print(report, func() { a.printCheck(config, report, f.vcd) }); err != nil || report.Verdict == "pass" {
		return err
	}
	return errNo
}

func saveFault(report cosim.Report, path string, inputs []string) error {
	if report.VCD == nil {
		return nil
	}
	files := output.Files{Inputs: inputs}
	defer files.Discard()
	dump := wavesFlags{path: path}
	var err error
	if dump.file, err = files.Create(path); err == nil {
		_, err = dump.file.Write(report.VCD)
	}
	if err != nil {
		return err
	}
	return dump.save(&files, &tb.Waveform{SaveFile: report.SaveFile})
}
