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
)

type compareFlags struct {
	cache                        flagset.Cache
	trace                        flagset.Trace
	noOpt, verify, csv, markdown bool
	plot                         string
}

const compareHelp = `Run a trace through several policies at once, and list them by misses. With no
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
	var f compareFlags
	cmd := &cobra.Command{
		Use:   "compare TRACE...",
		Short: "Compare policies on a trace: misses beside what each costs",
		Long:  compareHelp + flagset.TraceHelp(),
		Example: `  wayout compare sample:hash
  wayout compare sample:sort -p 2dpr -p 2dpr:r=rank -p plru --size 4KiB
  wayout compare gcc.din.gz --ways 16 --plot gcc.svg --csv > gcc.csv`,
		RunE: func(cmd *cobra.Command, args []string) error { return compare(a, cmd, args, &f) },
	}
	f.cache.AddTo(cmd, flagset.ManyPolicies+" (default all)")
	f.cache.AddMemorySystem(cmd)
	f.trace.AddTo(cmd)
	f.trace.AllowProcesses(cmd)
	cmd.Flags().BoolVar(&f.verify, "verify", false, "score every access of every circuit against its golden model")
	cmd.Flags().BoolVar(&f.noOpt, "no-opt", false, "do not run opt, so that memory does not grow with the trace")
	cmd.Flags().BoolVar(&f.csv, "csv", false, "print the table as CSV")
	cmd.Flags().BoolVar(&f.markdown, "markdown", false, "print the table as Markdown")
	cmd.Flags().StringVar(&f.plot, "plot", "", "also draw misses and state bits in `FILE`.svg, .png or .pdf")
	return cmd
}

func compare(a *app.Env, cmd *cobra.Command, args []string, f *compareFlags) error {
	specs, err := comparedSpecs(a, f)
	if err != nil {
		return err
	}
	trace, err := f.trace.Open(a, cmd, args) // the process ends with the run, which closes it
	if err != nil {
		return err
	}
	var c comparison
	if c.cache, err = f.cache.MemorySystemFor(a, trace); err != nil {
		return err
	}

	ctx, stop := app.Interruptible()
	defer stop()
	files := output.Files{Inputs: args}
	defer files.Discard()
	var savePlot func(app.Chart) error
	if cmd.Flags().Changed("plot") {
		if savePlot, err = app.StartPlot(&files, f.plot); err != nil {
			return err
		}
	}

	// JSON has no place for the yardsticks, so only a plot would need them.
	if err := c.run(ctx, a, specs, trace, f, !a.JSON || f.plot != ""); err != nil {
		return err
	}
	if savePlot != nil {
		if err := savePlot(c.chart(trace)); err != nil {
			return err
		}
	}
	return reportComparison(a, f, &c, trace)
}

// comparedSpecs returns the named policies, or else all, each once.
func comparedSpecs(a *app.Env, f *compareFlags) ([]sets.Spec, error) {
	var all []string
	for _, p := range policy.All(a.Policies...) {
		if !f.noOpt || p.Name != "opt" {
			all = append(all, p.Name)
		}
	}
	names := flagset.SplitSpecs(f.cache.Policies)
	if names == nil {
		names = all
	} else if i := slices.Index(names, "all"); i >= 0 {
		names = slices.Replace(names, i, i+1, all...)
	}
	specs, err := flagset.ParseSpecs(a, names)
	if f.noOpt && slices.ContainsFunc(specs, func(s sets.Spec) bool { return s.Name() == "opt" }) {
		return nil, errors.New("found both --policy opt and --no-opt, expected one of the two")
	}
	return flagset.Distinct(specs), err
}
