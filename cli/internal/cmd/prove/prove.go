// Package prove is the command `wayout prove`.
package prove

import (
	"context"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/cli/internal/flagset"
	"github.com/wayout/wayout/internal/output"
	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb/prove"
)

const mostSetsTried = 1 << 12 // for a default that both policies take

type proveFlags struct {
	cache   flagset.Cache
	timeout flagset.TimeLimit
	output  string
}

// proof is an answer and its question.
type proof struct {
	prove.Result
	config sets.Config
	other  sets.Spec
}

// New returns the command.
func New(a *app.Env) *cobra.Command {
	f := proveFlags{timeout: flagset.TimeLimit(30 * time.Second)}
	cmd := &cobra.Command{
		Use:   "prove SPEC_A SPEC_B",
		Short: "Prove that two policies pick the same victims, or show a trace on which they differ",
		Long: `Decide whether two policies pick the same victims on every trace of reads and writes.

  same     there is a proof (exit status 0)
  differs  a trace tells them apart, and is shown (exit status 1)
  unknown  time ran out; says how far the search got (exit status 1)`,
		Example: `  wayout prove 2dpr:r=rank,fbits=3 2dpr:r=rank,fbits=8 --ways 10
  wayout prove plru lru --ways 4
  wayout prove lfu:fbits=4 lfu:fbits=4,overflow=wrap --ways 4 --json`,
		RunE: func(cmd *cobra.Command, args []string) error { return run(a, cmd, args, &f) },
	}
	f.cache.AddGeometry(cmd)
	f.cache.AddProcesses(cmd)
	flags := cmd.Flags()
	flags.Lookup("sets").Usage = "sets, a power of two (default 1, or the fewest that both policies take)"
	flags.Lookup("line").Usage = "line size, a power of two (default 1; 64 with --size)"
	flags.Var(&f.timeout, "timeout", "give up after this long: seconds, or a time such as 500ms or 2m")
	flags.StringVarP(&f.output, "output", "o", "", "write a trace that tells them apart to `FILE`, as CSV that run reads")
	return cmd
}

func run(a *app.Env, cmd *cobra.Command, args []string, f *proveFlags) error {
	if len(args) != 2 {
		return fmt.Errorf("found %s, expected two policies, as in `wayout prove plru lru --ways 4`", words.Count(len(args), "argument"))
	}
	specs, err := flagset.ParseSpecs(a, args)
	if err != nil {
		return err
	}
	config, err := f.cache.Geometry(f.cache.Size == 0)
	if err != nil {
		return err
	}
	if !f.givesSets() {
		config.Sets = fewestSets(config, specs)
	}
	config.Policy = specs[0]

	running, stop := app.Interruptible()
	defer stop()
	var files output.Files
	defer files.Discard()
	var file *output.File
	if cmd.Flags().Changed("output") {
		if file, err = files.Create(f.output); err != nil {
			return err
		}
	}

	p, err := f.settle(running, a, config, specs[1])
	if err == nil && file != nil && p.Verdict == prove.Differs {
		if err = prove.WriteTrace(file, p.config, p.Trace); err == nil {
			err = files.Commit()
		}
	}
	if err == nil {
		err = a.Print(p.asJSON(), func() { printProof(a, p, f) })
	}
	if err == nil && p.Verdict != prove.Same {
		return app.ErrNo
	}
	return err
}

func (f *proveFlags) givesSets() bool { return f.cache.Sets != 0 || f.cache.Size != 0 }

func (f *proveFlags) settle(running context.Context, a *app.Env, config sets.Config, other sets.Spec) (p proof, err error) {
	limit := time.Duration(f.timeout)
	ctx, cancel := context.WithTimeout(running, limit)
	defer cancel()
	defer a.ShowTimeSpent(limit)()

	p = proof{config: config, other: other}
	p.Result, err = prove.Compare(ctx, config, other)
	// Policies that agree in one set may not in many. Whoever named no number
	// of sets would want to hear of that, so a little time goes to looking.
	if p.Verdict == prove.Same && !p.AnySets && !f.givesSets() && config.Sets < flagset.UsualSets {
		briefly, cancel := context.WithTimeout(ctx, limit/10)
		defer cancel()
		config.Sets = flagset.UsualSets
		if r, err := prove.Compare(briefly, config, other); err == nil && r.Verdict == prove.Differs {
			p = proof{r, config, other}
		}
	}
	if running.Err() != nil {
		return p, app.ErrInterrupted
	}
	return p, err
}

// fewestSets returns the fewest sets that all the policies take. If there is
// no such number, it returns one at which too few sets are not the complaint.
func fewestSets(config sets.Config, specs []sets.Spec) int {
	for _, config.Policy = range specs {
		for config.Check() != nil && config.Sets < mostSetsTried && config.Ways <= sets.MaxCircuitWays {
			config.Sets *= 2
		}
	}
	return config.Sets
}
