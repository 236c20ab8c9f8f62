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

type options struct {
	cache   flagset.Cache
	timeout flagset.TimeLimit
	output  string
	saves   bool // --output was given
}

// proof is an answer and its question.
type proof struct {
	prove.Result
	config sets.Config
	other  sets.Spec
}

// New returns the command.
func New(a *app.Env) *cobra.Command {
	opts := options{timeout: flagset.TimeLimit(30 * time.Second)}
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
		RunE: func(cmd *cobra.Command, args []string) error {
			opts.saves = cmd.Flags().Changed("output")
			return run(a, &opts, args)
		},
	}
	opts.cache.AddGeometry(cmd)
	opts.cache.AddProcesses(cmd)
	flags := cmd.Flags()
	flags.Lookup("sets").Usage = "sets, a power of two (default 1, or the fewest that both policies take)"
	flags.Lookup("line").Usage = "line size, a power of two (default 1; 64 with --size)"
	flags.Var(&opts.timeout, "timeout", "give up after this long: seconds, or a time such as 500ms or 2m")
	flags.StringVarP(&opts.output, "output", "o", "",
		"write a trace that tells them apart to `FILE`, as CSV that run reads")
	return cmd
}

func run(a *app.Env, opts *options, args []string) error {
	if len(args) != 2 {
		return fmt.Errorf("found %s, expected two policies, as in `wayout prove plru lru --ways 4`",
			words.Count(len(args), "argument"))
	}
	specs, err := flagset.ParseSpecs(a, args)
	if err != nil {
		return err
	}
	config, err := opts.cache.Geometry(opts.cache.Size == 0)
	if err != nil {
		return err
	}
	if opts.cache.Sets == 0 && opts.cache.Size == 0 {
		config.Sets = 0 // the prover chooses
	}
	config.Policy = specs[0]

	running, stop := app.Interruptible()
	defer stop()
	var files output.Files
	defer files.Discard()
	var file *output.File
	if opts.saves {
		if file, err = files.Create(opts.output); err != nil {
			return err
		}
	}

	p := proof{config: config, other: specs[1]}
	err = compare(running, a, time.Duration(opts.timeout), &p)
	if err == nil && file != nil && p.Verdict == prove.Differs {
		if err = prove.WriteTrace(file, p.config, p.Trace); err == nil {
			err = files.Commit()
		}
	}
	if err == nil {
		err = a.Print(p.asJSON(), func() { printProof(a, p, opts) })
	}
	if err == nil && p.Verdict != prove.Same {
		return app.ErrNo
	}
	return err
}

// compare gives the proof its time, and shows how much of that has gone.
func compare(running context.Context, a *app.Env, limit time.Duration, p *proof) (err error) {
	ctx, cancel := context.WithTimeout(running, limit)
	defer cancel()
	defer a.ShowTimeSpent(limit)()

	p.Result, err = prove.Compare(ctx, p.config, p.other)
	p.config.Sets = p.Sets
	if running.Err() != nil {
		return app.ErrInterrupted
	}
	return err
}
