// Package step is the command `wayout step`.
package step

import (
	"cmp"
	"context"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/cli/internal/flagset"
	"github.com/wayout/wayout/cli/internal/steps"
	"github.com/wayout/wayout/internal/screen"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb/replay"
	"github.com/wayout/wayout/traces"
)

type stepFlags struct {
	cache                      flagset.Cache
	trace                      flagset.Trace
	set, accesses              string
	width                      flagset.Count
	cycles, noRegisters, split bool
	print, markdown, latex     bool
}

// New returns the command.
func New(a *app.Env) *cobra.Command {
	var f stepFlags
	cmd := &cobra.Command{
		Use:   "step TRACE...",
		Short: "Show every access as a table, and why each block is evicted",
		Long: "Show the textbook's table: a column for each access and a row for each way, with\n" +
			"the policy's registers, and a line for each eviction that says why. On a terminal\n" +
			"you step through it with the arrow keys. Into a pipe or a file, all of it is printed.\n\n" + flagset.TraceHelp(),
		Example: `  wayout step --refs "A B C D A E B" -p clock --ways 4
  wayout step sample:belady -p fifo --ways 3 --no-registers --markdown
  wayout step --refs "3 180 43 2 191" --sets 8 --ways 1 --line 2 --addr-bits 8 --split
  wayout step sample:2dpr-1 -p 2dpr --ways 11 --latex > handout.tex
  wayout step sample:hash -p plru --set 5 --accesses 20000-21000 --print`,
		RunE: func(cmd *cobra.Command, args []string) error { return step(a, cmd, args, &f) },
	}
	f.cache.AddTo(cmd, flagset.OnePolicy)
	flags := cmd.Flags()
	flags.StringVar(&f.set, "set", "", "show only the accesses to set `N` (default all sets)")
	flags.StringVar(&f.accesses, "accesses", "", "the `RANGE` of accesses to show, such as 1000-1200 (default all)")
	flags.BoolVar(&f.cycles, "cycles", false, "give each clock cycle a column too")
	flags.BoolVar(&f.split, "split", false, "show each address in binary, cut into tag, index and offset")
	flags.BoolVar(&f.noRegisters, "no-registers", false, "show only the blocks")
	flags.BoolVar(&f.print, "print", false, "print everything, also on a terminal")
	flags.BoolVar(&f.markdown, "markdown", false, "print Markdown")
	flags.BoolVar(&f.latex, "latex", false, "print a LaTeX document")
	flags.Var(&f.width, "width", "characters in a line of the table (default the terminal's, COLUMNS or 100)")
	f.cache.AddLevelsToReplay(cmd)
	f.trace.AddTo(cmd)
	f.trace.AllowProcesses(cmd)
	return cmd
}

func step(a *app.Env, cmd *cobra.Command, args []string, f *stepFlags) error {
	window, err := f.window(cmd)
	if err != nil {
		return err
	}
	trace, err := f.trace.Open(a, cmd, args)
	if err != nil {
		return err
	}
	config, err := f.cache.ConfigFor(a, trace)
	if err != nil {
		return err
	}
	hasCircuit := config.Policy.HasCircuit()
	if f.cycles && !hasCircuit {
		return fmt.Errorf("found --cycles, but %s has no circuit and so no clock", config.Policy.Name())
	}
	if f.split && trace.Names() {
		return fmt.Errorf("%s: found names, which have no bits for --split to show; expected numbers", trace.Name())
	}
	options := steps.Options{
		Config: config, Title: stepTitle(config, trace, window.Warmup),
		Cycles: f.cycles, NoRegisters: f.noRegisters, Split: f.split,
		Width: cmp.Or(int(f.width), screen.Columns(a.Stdout)), Color: screen.HasColor(a.Stdout),
	}

	ctx, stop := app.Interruptible()
	defer stop()
	record := func(window replay.Options) (*replay.Recording, error) {
		if !hasCircuit {
			return replay.RecordFuture(ctx, config, trace, window)
		}
		return replay.Record(ctx, config, trace, window)
	}
	var recording *replay.Recording
	if keyboard := screen.Keyboard(a.Stdin, a.Stdout); keyboard == nil || f.print || f.markdown || f.latex || a.JSON {
		recording, err = printSteps(a, record, window, options, f)
	} else {
		window.Limit = maxLoadedSteps
		stopProgress := a.ShowProgress(trace)
		recording, err = record(window)
		stopProgress()
		if err == nil {
			err = stepThrough(a, ctx, keyboard, recording, options)
		}
	}
	if ctx.Err() != nil {
		return app.ErrInterrupted
	}
	if err != nil {
		return err
	}
	if hasCircuit {
		a.TellIfInterpreted(f.trace.Engine)
	}
	a.TellAboutCounts(trace, config, recording.Warmup, recording.Counted())
	return nil
}

// window says which accesses to record.
func (f *stepFlags) window(cmd *cobra.Command) (o replay.Options, err error) {
	o = replay.Options{
		Set: replay.AllSets, Warmup: uint64(f.trace.Warmup),
		Engine: f.trace.Engine, MemLatency: int(f.trace.MemLatency),
	}
	if cmd.Flags().Changed("set") {
		if o.Set, err = flagset.ParseSet(f.set); err != nil {
			return o, err
		}
	}
	if cmd.Flags().Changed("accesses") {
		o.First, o.Last, err = flagset.ParseAccesses("--accesses", f.accesses)
	}
	return o, err
}

func stepTitle(config sets.Config, trace *traces.Reader, warmup uint64) []string {
	on := " on " + trace.Name()
	if trace.Name() == "--refs" {
		on = ""
	}
	title := []string{fmt.Sprintf("Policy %s%s; %s.", config.Policy, on, app.DescribeCache(config))}
	if config.Next != nil {
		title = append(title, fmt.Sprintf("This is the first of %d levels.", len(config.Levels())))
	}
	for i, name := range trace.Processes() {
		title = append(title, fmt.Sprintf("Process p%d is %s.", i, name))
	}
	if warmup > 0 {
		title = append(title, "Warm-up: "+app.DescribeWarmup(warmup)+". A result in brackets belongs to it.")
	}
	return title
}

// maxLoadedSteps keeps the wait for the first screen short.
const maxLoadedSteps = 20_000

func stepThrough(a *app.Env, ctx context.Context, keyboard *os.File, recording *replay.Recording, options steps.Options) error {
	if len(recording.Steps) == 0 {
		return steps.NewPrinter(a.Out, steps.Text{}, options).Close(recording)
	}
	return screen.Run(ctx, keyboard, a.Stdout, steps.NewStepper(recording, options))
}
