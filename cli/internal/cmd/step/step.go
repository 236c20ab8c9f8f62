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

type options struct {
	cache                      flagset.Cache
	trace                      flagset.Trace
	set, accesses              string
	width                      flagset.Count
	cycles, noRegisters, split bool
	print, markdown, latex     bool
}

const help = `Show the textbook's table: a column for each access and a row for each way, with
the policy's registers, and a line for each eviction that says why. On a terminal
you step through it with the arrow keys. Into a pipe or a file, all of it is printed.

`

// New returns the command.
func New(a *app.Env) *cobra.Command {
	var o options
	cmd := &cobra.Command{
		Use:   "step TRACE...",
		Short: "Show every access as a table, and why each block is evicted",
		Long:  help + flagset.TraceHelp(),
		Example: `  wayout step --refs "A B C D A E B" -p clock --ways 4
  wayout step sample:belady -p fifo --ways 3 --no-registers --markdown
  wayout step --refs "3 180 43 2 191" --sets 8 --ways 1 --line 2 --addr-bits 8 --split
  wayout step sample:2dpr-1 -p 2dpr --ways 11 --latex > handout.tex
  wayout step sample:hash -p plru --set 5 --accesses 20000-21000 --print`,
		RunE: func(cmd *cobra.Command, args []string) error { return run(a, cmd, args, &o) },
	}
	o.cache.AddTo(cmd, flagset.OnePolicy)
	flags := cmd.Flags()
	flags.StringVar(&o.set, "set", "", "show only the accesses to set `N` (default all sets)")
	flags.StringVar(&o.accesses, "accesses", "", "the `RANGE` of accesses to show, such as 1000-1200 (default all)")
	flags.BoolVar(&o.cycles, "cycles", false, "give each clock cycle a column too")
	flags.BoolVar(&o.split, "split", false, "show each address in binary, cut into tag, index and offset")
	flags.BoolVar(&o.noRegisters, "no-registers", false, "show only the blocks")
	flags.BoolVar(&o.print, "print", false, "print everything, also on a terminal")
	flags.BoolVar(&o.markdown, "markdown", false, "print Markdown")
	flags.BoolVar(&o.latex, "latex", false, "print a LaTeX document")
	flags.Var(&o.width, "width", "characters in a line of the table (default the terminal's, COLUMNS or 100)")
	o.cache.AddLevelsToReplay(cmd)
	o.trace.AddTo(cmd)
	o.trace.AllowProcesses(cmd)
	return cmd
}

// job is what to record, and how to show it.
type job struct {
	trace  *traces.Reader
	window replay.Options
	look   steps.Options
}

func run(a *app.Env, cmd *cobra.Command, args []string, o *options) error {
	window, err := o.window(cmd)
	if err != nil {
		return err
	}
	trace, err := o.trace.Open(a, cmd, args)
	if err != nil {
		return err
	}
	config, err := o.cache.ConfigFor(a, trace)
	if err != nil {
		return err
	}
	hasCircuit := config.Policy.HasCircuit()
	if o.cycles && !hasCircuit {
		return fmt.Errorf("found --cycles, but %s has no circuit and so no clock", config.Policy.Name())
	}
	if o.split && trace.Names() {
		return fmt.Errorf("%s: found names, which have no bits for --split to show; expected numbers", trace.Name())
	}
	look := steps.Options{
		Config: config, Title: title(config, trace, window.Warmup),
		Cycles: o.cycles, NoRegisters: o.noRegisters, Split: o.split,
		Width: cmp.Or(int(o.width), screen.Columns(a.Stdout)), Color: screen.HasColor(a.Stdout),
	}

	ctx, stop := app.Interruptible()
	defer stop()
	var recording *replay.Recording
	if keyboard := screen.Keyboard(a.Stdin, a.Stdout); keyboard == nil || o.print || o.markdown || o.latex || a.JSON {
		recording, err = printAll(ctx, a, o, job{trace, window, look})
	} else {
		recording, err = stepThrough(ctx, a, keyboard, job{trace, window, look})
	}
	if ctx.Err() != nil {
		return app.ErrInterrupted
	}
	if err != nil {
		return err
	}
	if hasCircuit {
		a.TellIfInterpreted(o.trace.Engine)
	}
	a.TellAboutCounts(trace, config, recording.Warmup, recording.Counted())
	return nil
}

// window says which accesses to record.
func (o *options) window(cmd *cobra.Command) (w replay.Options, err error) {
	w = replay.Options{
		Set: replay.AllSets, Warmup: uint64(o.trace.Warmup),
		Engine: o.trace.Engine, MemLatency: int(o.trace.MemLatency),
	}
	if cmd.Flags().Changed("set") {
		if w.Set, err = flagset.ParseSet(o.set); err != nil {
			return w, err
		}
	}
	if cmd.Flags().Changed("accesses") {
		w.First, w.Last, err = flagset.ParseAccesses("--accesses", o.accesses)
	}
	return w, err
}

func title(config sets.Config, trace *traces.Reader, warmup uint64) []string {
	on := " on " + trace.Name()
	if trace.Name() == "--refs" {
		on = ""
	}
	title := []string{fmt.Sprintf("Policy %s%s; %s.", config.Policy, on, app.DescribeCache(config))}
	if caveat := config.Policy.Policy().Caveat; caveat != "" {
		title = append(title, caveat)
	}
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

func stepThrough(ctx context.Context, a *app.Env, keyboard *os.File, j job) (*replay.Recording, error) {
	j.window.Limit = maxLoadedSteps
	stopProgress := a.ShowProgress(j.trace)
	recording, err := replay.Record(ctx, j.look.Config, j.trace, j.window)
	stopProgress()
	switch {
	case err != nil:
		return nil, err
	case len(recording.Steps) == 0:
		return recording, steps.NewPrinter(a.Out, steps.Text{}, j.look).Close(recording)
	}
	return recording, screen.Run(ctx, keyboard, a.Stdout, steps.NewStepper(recording, j.look))
}
