package sweep

import (
	"github.com/spf13/cobra"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/cli/internal/sweep"
	"github.com/wayout/wayout/internal/words"
)

type slurmFlags struct {
	submit  bool
	tasks   string
	options []string
}

func (f *slurmFlags) addTo(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.BoolVar(&f.submit, "slurm", false, "submit the points as a Slurm job array, and a job that merges them")
	flags.StringVar(&f.tasks, "slurm-tasks", "", "tasks in the array: `N`, or N%M for M at a time (default one for 32 points, up to 100)")
	flags.StringArrayVar(&f.options, "sbatch", nil, "your own `OPTIONS` for sbatch, as a shell would split them; may be repeated")
}

// job returns nil without --slurm.
func (f *slurmFlags) job(plan *sweep.Plan, memory int64) (*sweep.SlurmJob, error) {
	if !f.submit {
		return nil, nil
	}
	return sweep.NewSlurmJob(plan, f.tasks, f.options, memory)
}

func submit(a *app.Env, job *sweep.SlurmJob, folder sweep.Folder, pending []int) error {
	submitted, err := job.Submit(folder, pending)
	if err != nil {
		return err
	}
	return a.Print(submitted, func() {
		a.Printf("Job %s runs %s in %s, and job %s then merges them into %s.\n",
			submitted.ArrayJob, words.Count(submitted.Points, "point"), words.Count(submitted.Tasks, "task"), submitted.MergeJob, folder.Path("results.csv"))
		if submitted.Cluster != "" {
			a.Printf("Both are on the cluster %s.\n", submitted.Cluster)
		}
		a.Printf("To see how far they are:\n\n    wayout sweep status %s\n", words.QuotePath(string(folder)))
	})
}
