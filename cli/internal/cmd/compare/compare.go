// Package compare is the command `wayout compare`.
package compare

import (
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/cli/internal/flagset"
	"github.com/wayout/wayout/internal/output"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
	"github.com/wayout/wayout/tb"
)

type options struct {
	cache                        flagset.Cache
	trace                        flagset.Trace
	noOpt, verify, csv, markdown bool
	plot                         string
}

const help = `Run a trace through several policies at once, and list them by misses. With no
--policy, or with -p all, all are run. One that cannot take the cache is listed
with the reason.

"gap closed" is how far a policy gets from LRU's misses (0%) to the optimum
(100%). For it, lru and opt run even if they are not named. opt holds the whole
trace in memory; --no-opt does without it. The column is blank where lru and opt
are equal, and without write-allocate, where opt is no bound.

State bits and area are the policy's, for all sets, as "wayout area" gives them.

`

// New returns the command.
func New(a *app.Env) *cobra.Command {
	var o options
	cmd := &cobra.Command{
		Use:   "compare TRACE...",
		Short: "Compare policies on a trace: misses beside what each costs",
		Long:  help + flagset.TraceHelp(),
		Example: `  wayout compare sample:hash
  wayout compare sample:sort -p 2dpr -p 2dpr:r=rank -p plru --size 4KiB
  wayout compare gcc.din.gz --ways 16 --plot gcc.svg --csv > gcc.csv`,
		RunE: func(cmd *cobra.Command, args []string) error { return run(a, cmd, args, &o) },
	}
	o.cache.AddTo(cmd, flagset.ManyPolicies+" (default all)")
	o.cache.AddMemorySystem(cmd)
	o.trace.AddTo(cmd)
	o.trace.AllowProcesses(cmd)
	cmd.Flags().BoolVar(&o.verify, "verify", false, "score every access of every circuit against its golden model")
	cmd.Flags().BoolVar(&o.noOpt, "no-opt", false, "do not run opt, so that memory does not grow with the trace")
	cmd.Flags().BoolVar(&o.csv, "csv", false, "print the table as CSV")
	cmd.Flags().BoolVar(&o.markdown, "markdown", false, "print the table as Markdown")
	cmd.Flags().StringVar(&o.plot, "plot", "", "also draw misses and state bits in `FILE`.svg, .png or .pdf")
	return cmd
}

func run(a *app.Env, cmd *cobra.Command, args []string, o *options) error {
	specs, err := o.specs(a)
	if err != nil {
		return err
	}
	trace, err := o.trace.Open(a, cmd, args) // the process ends with the run, which closes it
	if err != nil {
		return err
	}
	var c comparison
	if c.cache, err = o.cache.MemorySystemFor(a, trace); err != nil {
		return err
	}

	ctx, stop := app.Interruptible()
	defer stop()
	files := output.Files{Inputs: args}
	defer files.Discard()
	var savePlot func(app.Chart) error
	if cmd.Flags().Changed("plot") {
		if savePlot, err = app.StartPlot(&files, o.plot); err != nil {
			return err
		}
	}

	// JSON has no place for the yardsticks, so only a plot would need them.
	wanted := tb.RankOptions{Options: o.trace.RunOptions(), NoOpt: o.noOpt, NoYardsticks: a.JSON && o.plot == ""}
	wanted.Verify = o.verify
	stopProgress := a.ShowProgress(trace)
	c.Ranking, err = tb.Rank(ctx, c.cache, specs, trace, wanted)
	stopProgress()
	if ctx.Err() != nil {
		return app.ErrInterrupted
	}
	if err != nil {
		return err
	}
	if savePlot != nil {
		if err := savePlot(c.chart(trace)); err != nil {
			return err
		}
	}
	return c.print(a, o, trace)
}

// specs returns the named policies, or else all, each once.
func (o *options) specs(a *app.Env) ([]sets.Spec, error) {
	var all []string
	for _, p := range policy.All(a.Policies...) {
		if !o.noOpt || p.Name != "opt" {
			all = append(all, p.Name)
		}
	}
	names := flagset.SplitSpecs(o.cache.Policies)
	if names == nil {
		names = all
	} else if i := slices.Index(names, "all"); i >= 0 {
		names = slices.Replace(names, i, i+1, all...)
	}
	specs, err := flagset.ParseSpecs(a, names)
	if o.noOpt && slices.ContainsFunc(specs, func(s sets.Spec) bool { return s.Name() == "opt" }) {
		return nil, errors.New("found both --policy opt and --no-opt, expected one of the two")
	}
	return flagset.Distinct(specs), err
}
