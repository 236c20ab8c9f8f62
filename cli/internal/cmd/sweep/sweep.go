// Package sweep is the command `wayout sweep`.
package sweep

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/cli/internal/flagset"
	"github.com/wayout/wayout/cli/internal/sweep"
)

type options struct {
	space  spaceOptions
	work   workOptions
	report reportOptions
	folder string
}

const help = `Run every combination of the listed policies, parameters and geometries on each
trace, and find the designs that miss least for what they cost.

A LIST is values and ranges between commas: 4,8,16 or 2..8. A range counts in
ones, but doubles for --sets, --line and sizes. 8..32+8 and 1..64x2 name their
step. A policy's parameters take lists too: -p 'plru,2dpr:rbits=2..8,fbits=2,3'.

A design on a trace is a point, and a sweep has at most %d. Impossible points
are listed with their reason. With -o, each finished point is stored, and the
same command then runs only what is missing.

A sweep file has the flags' names as keys, and the command line overrides it:

  version = 1
  traces = ["gcc.din.gz", "sample:hash"]
  policy = ["plru", "2dpr:rbits=2..8"]
  ways = [4, 8, 16]

`

// New returns the command.
func New(a *app.Env) *cobra.Command {
	var o options
	cmd := &cobra.Command{
		Use:   "sweep TRACE...",
		Short: "Run many designs on many traces, and find the best that you can afford",
		Long:  fmt.Sprintf(help, sweep.MaxPoints) + flagset.TraceHelp(),
		Example: `  wayout sweep sample:hash sample:sort --ways 4,8,16 -p '2dpr:rbits=2..8' -p plru
  wayout sweep sample:hash --size 32KiB -p all --budget 1000bits --plot front.svg
  wayout sweep l1.toml -o l1 --slurm --sbatch '--partition=short --time=30'
  wayout sweep status l1`,
		Args: cobra.ArbitraryArgs,
		RunE: func(cmd *cobra.Command, args []string) error { return run(a, cmd, args, &o) },
	}
	o.space.addTo(cmd)
	o.report.addTo(cmd)
	const stores = "store points, tables and plots in `DIR`, and reuse those that it holds"
	cmd.Flags().StringVarP(&o.folder, "output", "o", "", stores)
	o.work.addTo(cmd)
	cmd.AddCommand(newStatus(a), newMerge(a), newResume(a))
	return cmd
}

func run(a *app.Env, cmd *cobra.Command, args []string, o *options) error {
	if cmd.Flags().Changed("output") && o.folder == "" {
		return errors.New("found an empty name after -o, expected a folder")
	}
	folder := sweep.Folder(o.folder)
	if err := o.work.check(cmd, &o.report, folder); err != nil {
		return err
	}
	request, err := o.space.request(a, cmd, args)
	if err != nil {
		return err
	}
	request.Stored = folder != ""
	if request.Goal, err = (sweep.Goal{Cost: "bits"}).With(o.report.cost, o.report.budget); err != nil {
		return err
	}
	plan, err := sweep.NewPlan(request)
	if err != nil {
		return err
	}
	defer plan.Close()
	if err := o.work.prepare(plan, &o.report, folder); err != nil {
		return err
	}
	if folder != "" {
		if err := folder.Adopt(plan, o.work.dryRun, a.Tell); err != nil {
			return err
		}
	}
	return o.work.do(a, plan, &o.report, folder)
}

// oneFolder checks the arguments of the commands that take a sweep's folder.
func oneFolder(_ *cobra.Command, args []string) error {
	if len(args) != 1 {
		return fmt.Errorf("found %d arguments, expected one: the folder that `wayout sweep -o` was given", len(args))
	}
	return nil
}
