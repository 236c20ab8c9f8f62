package sweep

import (
	"github.com/spf13/cobra"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/cli/internal/sweep"
	"github.com/wayout/wayout/internal/words"
)

type statusOptions struct{ all bool }

func newStatus(a *app.Env) *cobra.Command {
	var o statusOptions
	cmd := &cobra.Command{
		Use:   "status DIR",
		Short: "Say which points of a stored sweep are missing or have failed",
		Args:  oneFolder,
		RunE:  func(_ *cobra.Command, args []string) error { return runStatus(a, sweep.Folder(args[0]), &o) },
	}
	cmd.Flags().BoolVar(&o.all, "all", false, "list every point that is not done, however many")
	return cmd
}

func runStatus(a *app.Env, folder sweep.Folder, o *statusOptions) error {
	report, err := folder.Report("", "")
	if err != nil {
		return err
	}
	return printStatus(a, report, folder, o.all)
}

type status struct {
	Complete   bool            `json:"complete"`
	Points     int             `json:"points"` // all that are possible
	Done       int             `json:"done"`
	Missing    []sweep.Problem `json:"missing"`
	Failed     []sweep.Problem `json:"failed"`
	Impossible []sweep.Problem `json:"impossible"`
	Unused     int             `json:"unused"` // stored results that belong to no point
}

func printStatus(a *app.Env, r *sweep.Report, folder sweep.Folder, all bool) error {
	s := status{r.Complete, r.Possible(), len(r.Points), r.Missing, r.Failed, r.Impossible, folder.Unused(r.Plan)}
	return a.Print(s, func() {
		a.Printf("%d of %s done, %d missing, %d failed; %d impossible\n",
			s.Done, words.Count(s.Points, "point"), len(s.Missing), len(s.Failed), len(s.Impossible))
		printProblems(a, r, "Failed", r.Failed, all)
		printProblems(a, r, "Missing", r.Missing, all)
		if s.Unused > 0 {
			a.Printf("\nNot used: %s of other designs, other content of a trace, or another build of the program.\n",
				words.Count(s.Unused, "stored result"))
		}
		if !s.Complete {
			a.Printf("\nUnless tasks are still running, this does the rest:\n\n    %s sweep resume %s\n",
				app.ProgramName(), words.QuotePath(string(folder)))
			if logs := folder.SlurmLogs(); logs != "" {
				a.Printf("\nAdd --slurm to submit it again. The tasks' logs are in %s.\n", logs)
			}
		}
	})
}
