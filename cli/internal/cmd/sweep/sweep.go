// Package sweep is the command `wayout sweep`.
package sweep

import (
	"errors"
	"fmt"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/cli/internal/flagset"
	"github.com/wayout/wayout/cli/internal/sweep"
	"github.com/wayout/wayout/internal/words"
)

type sweepFlags struct {
	space  spaceFlags
	work   workFlags
	report sweepReportFlags
	folder string
}

// workFlags say where the points run.
type workFlags struct {
	dryRun bool
	shard  string
	jobs   flagset.Count
	memory flagset.Size
	slurm  slurmFlags
}

const sweepHelp = `Run every combination of the listed policies, parameters and geometries on each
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
	var f sweepFlags
	cmd := &cobra.Command{
		Use:   "sweep TRACE...",
		Short: "Run many designs on many traces, and find the best that you can afford",
		Long:  fmt.Sprintf(sweepHelp, sweep.MaxPoints) + flagset.TraceHelp(),
		Example: `  wayout sweep sample:hash sample:sort --ways 4,8,16 -p '2dpr:rbits=2..8' -p plru
  wayout sweep sample:hash --size 32KiB -p all --budget 1000bits --plot front.svg
  wayout sweep l1.toml -o l1 --slurm --sbatch '--partition=short --time=30'
  wayout sweep status l1`,
		Args: cobra.ArbitraryArgs,
		RunE: func(cmd *cobra.Command, args []string) error { return run(a, cmd, args, &f) },
	}
	f.space.addTo(a, cmd)
	f.report.addTo(cmd)
	cmd.Flags().StringVarP(&f.folder, "output", "o", "", "store points, tables and plots in `DIR`, and reuse those that it holds")
	f.work.addTo(cmd)
	cmd.AddCommand(sweepStatusCommand(a), sweepMergeCommand(a), sweepResumeCommand(a))
	return cmd
}

func (f *workFlags) addTo(cmd *cobra.Command) {
	flags := cmd.Flags()
	f.memory = sweep.DefaultMemory
	flags.BoolVar(&f.dryRun, "dry-run", false, "count the points, and run none")
	flags.VarP(&f.jobs, "jobs", "j", "cores to use (default all)")
	flags.Var(&f.memory, "memory", "memory for the caches that run at once")
	flags.StringVar(&f.shard, "shard", "", "run only part `I/N` of the points, with I from 1")
	f.slurm.addTo(cmd)
}

// check refuses what cannot go together, before any work is done.
func (f *workFlags) check(cmd *cobra.Command, report *sweepReportFlags, folder string) (shard sweep.Shard, err error) {
	sharded := cmd.Flags().Changed("shard")
	switch plots := report.front != "" || report.sizes != ""; {
	case f.slurm.submit && folder == "":
		return shard, errors.New("--slurm needs -o DIR, a folder that every node can reach")
	case f.slurm.submit && sharded:
		return shard, errors.New("found both --slurm and --shard, expected one; --slurm-tasks says how many shards to submit")
	case !f.slurm.submit && (f.slurm.tasks != "" || f.slurm.options != nil):
		return shard, errors.New("--sbatch and --slurm-tasks need --slurm")
	case (f.slurm.submit || sharded) && (plots || report.means), f.slurm.submit && report.csv:
		return shard, errors.New("plots and tables are of the whole sweep; ask `wayout sweep merge` for them afterwards")
	case sharded:
		return sweep.ParseShard(f.shard)
	}
	return shard, nil
}

func run(a *app.Env, cmd *cobra.Command, args []string, f *sweepFlags) error {
	if cmd.Flags().Changed("output") && f.folder == "" {
		return errors.New("found an empty name after -o, expected a folder")
	}
	shard, err := f.work.check(cmd, &f.report, f.folder)
	if err != nil {
		return err
	}
	plan, err := planSweep(a, cmd, args, f)
	if err != nil {
		return err
	}
	defer plan.Close()
	if err := f.report.check(plan, f.folder); err != nil {
		return err
	}
	job, err := f.work.slurm.job(plan, int64(f.work.memory))
	if err != nil {
		return err
	}
	folder := sweep.Folder(f.folder)
	if folder != "" {
		if err := adoptFolder(a, folder, plan, f.work.dryRun); err != nil {
			return err
		}
	}
	return workOn(a, plan, folder, shard, job, &f.work, &f.report)
}

// workOn does what is missing of a plan, here or under Slurm, and reports.
func workOn(a *app.Env, plan *sweep.Plan, folder sweep.Folder, shard sweep.Shard, job *sweep.SlurmJob, f *workFlags, flags *sweepReportFlags) (err error) {
	points := plan.Part(shard)
	outcomes := make([]sweep.Outcome, len(plan.Points))
	if folder != "" {
		if outcomes, err = folder.Outcomes(plan, points); err != nil {
			return err
		}
	}
	pending := sweep.Pending(outcomes, points)
	switch {
	case f.dryRun:
		return printCount(a, sweep.NewReport(plan, outcomes), len(points), len(pending), flags.all)
	case job != nil && len(pending) > 0:
		return submit(a, job, folder, pending)
	case len(pending) < len(points):
		a.Tell("%s already holds %d of %s", folder, len(points)-len(pending), words.Count(len(points), "point"))
	}

	if f.jobs > 0 {
		runtime.GOMAXPROCS(min(int(f.jobs), runtime.NumCPU()))
	}
	ctx, stop := app.Interruptible()
	defer stop()
	runner := &sweep.Runner{Plan: plan, Configure: configurer(a), Folder: folder, Memory: int64(f.memory), Outcomes: outcomes}
	stopProgress := showSweepProgress(a, runner, len(pending))
	err = runner.Run(ctx, pending)
	stopProgress()
	if ctx.Err() != nil {
		err = app.ErrInterrupted
	}
	if err != nil && folder != "" {
		return fmt.Errorf("%w; %s holds %d of %s, and the same command does the rest",
			err, folder, len(points)-len(sweep.Pending(outcomes, points)), words.Count(len(points), "point"))
	} else if err != nil {
		return err
	}

	report := sweep.NewReport(plan, outcomes)
	if shard.Count > 1 {
		report.ForShard(shard)
	}
	return reportSweep(a, report, folder, flags)
}
