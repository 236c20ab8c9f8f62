package sweep

import (
	"errors"
	"fmt"
	"runtime"
	"time"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/cli/internal/flagset"
	"github.com/wayout/wayout/cli/internal/sweep"
	"github.com/wayout/wayout/internal/words"
)

// workOptions say where the points run.
type workOptions struct {
	dryRun, slurm    bool
	shardText, tasks string
	jobs             flagset.Count
	memory           flagset.Size
	sbatch           []string

	shard sweep.Shard     // set by check
	job   *sweep.SlurmJob // set by prepare, with --slurm
}

func (o *workOptions) addTo(cmd *cobra.Command) {
	flags := cmd.Flags()
	o.memory = sweep.DefaultMemory
	flags.BoolVar(&o.dryRun, "dry-run", false, "count the points, and run none")
	flags.VarP(&o.jobs, "jobs", "j", "cores to use (default all)")
	flags.Var(&o.memory, "memory", "memory for the caches that run at once")
	flags.StringVar(&o.shardText, "shard", "", "run only part `I/N` of the points, with I from 1")
	flags.BoolVar(&o.slurm, "slurm", false, "submit the points as a Slurm job array, and a job that merges them")
	flags.StringVar(&o.tasks, "slurm-tasks", "",
		"tasks in the array: `N`, or N%M for M at a time (default one for 32 points, up to 100)")
	flags.StringArrayVar(&o.sbatch, "sbatch", nil,
		"your own `OPTIONS` for sbatch, as a shell would split them; may be repeated")
}

// check refuses flags that cannot go together, before any trace is read.
func (o *workOptions) check(cmd *cobra.Command, shown *reportOptions, folder sweep.Folder) (err error) {
	sharded := cmd.Flags().Changed("shard")
	switch plots := shown.front != "" || shown.sizes != ""; {
	case o.slurm && folder == "":
		return errors.New("--slurm needs -o DIR, a folder that every node can reach")
	case o.slurm && sharded:
		return errors.New("found both --slurm and --shard, expected one; --slurm-tasks says how many shards to submit")
	case !o.slurm && (o.tasks != "" || o.sbatch != nil):
		return errors.New("--sbatch and --slurm-tasks need --slurm")
	case (o.slurm || sharded) && (plots || shown.means), o.slurm && shown.csv:
		return errors.New("plots and tables are of the whole sweep; ask `wayout sweep merge` for them afterwards")
	case sharded:
		o.shard, err = sweep.ParseShard(o.shardText)
	}
	return err
}

// prepare refuses what does not suit the plan, before anything is written.
func (o *workOptions) prepare(plan *sweep.Plan, shown *reportOptions, folder sweep.Folder) error {
	err := shown.check(plan, folder)
	if err == nil && o.slurm {
		o.job, err = sweep.NewSlurmJob(plan, o.tasks, o.sbatch, int64(o.memory))
	}
	return err
}

// do does what is missing of a plan, here or under Slurm, and reports.
func (o *workOptions) do(a *app.Env, plan *sweep.Plan, shown *reportOptions, folder sweep.Folder) (err error) {
	points := plan.Part(o.shard)
	outcomes := make([]sweep.Outcome, len(plan.Points))
	if folder != "" {
		if outcomes, err = folder.Outcomes(plan, points); err != nil {
			return err
		}
	}
	pending, all := sweep.Pending(outcomes, points), words.Count(len(points), "point")
	switch {
	case o.dryRun:
		return printCount(a, sweep.NewReport(plan, outcomes), len(points), len(pending), shown.all)
	case o.slurm && len(pending) > 0:
		return submit(a, o.job, folder, pending)
	case len(pending) < len(points):
		a.Tell("%s already holds %d of %s", folder, len(points)-len(pending), all)
	}

	if o.jobs > 0 {
		runtime.GOMAXPROCS(min(int(o.jobs), runtime.NumCPU()))
	}
	ctx, stop := app.Interruptible()
	defer stop()
	runner := &sweep.Runner{Plan: plan, Own: a.Policies, Folder: folder, Memory: int64(o.memory), Outcomes: outcomes}
	stopProgress := showProgress(a, runner, len(pending))
	err = runner.Run(ctx, pending)
	stopProgress()
	if ctx.Err() != nil {
		err = app.ErrInterrupted
	}
	if err != nil && folder != "" {
		held := len(points) - len(sweep.Pending(outcomes, points))
		return fmt.Errorf("%w; %s holds %d of %s, and the same command does the rest", err, folder, held, all)
	} else if err != nil {
		return err
	}

	report := sweep.NewReport(plan, outcomes)
	if o.shard.Count > 1 {
		report.ForShard(o.shard)
	}
	return shown.show(a, report, folder)
}

// showProgress keeps one line up to date, on a terminal only, until the
// returned function is called.
func showProgress(a *app.Env, runner *sweep.Runner, points int) (stop func()) {
	start := time.Now()
	return a.KeepDrawing(func() {
		done, share := runner.Progress()
		line := fmt.Sprintf("%d of %s, %.0f%%", done, words.Count(points, "point"), 100*share)
		if share > 0 {
			left := time.Since(start).Seconds() * (1 - share) / share
			line += fmt.Sprintf(", about %s left", time.Duration(left+1)*time.Second)
		}
		a.ShowLine(line)
	}, func() { a.ShowLine("") })
}

func submit(a *app.Env, job *sweep.SlurmJob, folder sweep.Folder, pending []int) error {
	submitted, err := job.Submit(folder, pending)
	if err != nil {
		return err
	}
	return a.Print(submitted, func() {
		points, tasks := words.Count(submitted.Points, "point"), words.Count(submitted.Tasks, "task")
		a.Printf("Job %s runs %s in %s, and job %s then merges them into %s.\n",
			submitted.ArrayJob, points, tasks, submitted.MergeJob, folder.Path("results.csv"))
		if submitted.Cluster != "" {
			a.Printf("Both are on the cluster %s.\n", submitted.Cluster)
		}
		a.Printf("To see how far they are:\n\n    wayout sweep status %s\n", words.QuotePath(string(folder)))
	})
}
