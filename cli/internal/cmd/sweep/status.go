package sweep

import (
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/cli/internal/sweep"
	"github.com/wayout/wayout/internal/words"
)

func sweepStatusCommand(a *app.Env) *cobra.Command {
	var all bool
	cmd := &cobra.Command{
		Use:   "status DIR",
		Short: "Say which points of a stored sweep are missing or have failed",
		Args:  oneFolder,
		RunE: func(_ *cobra.Command, args []string) error {
			folder := sweep.Folder(args[0])
			report, err := readSweep(folder, &sweepReportFlags{})
			if err != nil {
				return err
			}
			return printStatus(a, report, folder, all)
		},
	}
	cmd.Flags().BoolVar(&all, "all", false, "list every point that is not done, however many")
	return cmd
}

type sweepStatus struct {
	Complete   bool            `json:"complete"`
	Points     int             `json:"points"` // all that are possible
	Done       int             `json:"done"`
	Missing    []sweep.Problem `json:"missing"`
	Failed     []sweep.Problem `json:"failed"`
	Impossible []sweep.Problem `json:"impossible"`
	Unused     int             `json:"unused"` // stored results that belong to no point
}

func printStatus(a *app.Env, r *sweep.Report, folder sweep.Folder, all bool) error {
	s := sweepStatus{r.Complete, r.Possible(), len(r.Points), r.Missing, r.Failed, r.Impossible, folder.Unused(r.Plan)}
	return a.Print(s, func() {
		a.Printf("%d of %s done, %d missing, %d failed; %d impossible\n",
			s.Done, words.Count(s.Points, "point"), len(s.Missing), len(s.Failed), len(s.Impossible))
		printProblems(a, r, "Failed", r.Failed, all)
		printProblems(a, r, "Missing", r.Missing, all)
		if s.Unused > 0 {
			a.Printf("\nNot used: %s of other designs, other content of a trace, or another build of the program.\n", words.Count(s.Unused, "stored result"))
		}
		if !s.Complete {
			a.Printf("\nUnless tasks are still running, this does the rest:\n\n    %s sweep resume %s\n", app.ProgramName(), words.QuotePath(string(folder)))
			if logs := folder.SlurmLogs(); logs != "" {
				a.Printf("\nAdd --slurm to submit it again. The tasks' logs are in %s.\n", logs)
			}
		}
	})
}

// showSweepProgress keeps one line up to date, on a terminal only, until the
// returned function is called.
func showSweepProgress(a *app.Env, runner *sweep.Runner, points int) (stop func()) {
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
