package sweep

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/cli/internal/sweep"
)

// oneFolder checks the arguments of the commands that take a sweep's folder.
func oneFolder(_ *cobra.Command, args []string) error {
	if len(args) != 1 {
		return fmt.Errorf("found %d arguments, expected one: the folder that `wayout sweep -o` was given", len(args))
	}
	return nil
}

func sweepMergeCommand(a *app.Env) *cobra.Command {
	var f sweepReportFlags
	var partial bool
	cmd := &cobra.Command{
		Use:   "merge DIR",
		Short: "Make the tables and plots of a stored sweep",
		Long: "Make the tables and plots of a stored sweep, from its folder alone. If points are\n" +
			"missing or have failed, list them and end with status 2.",
		Example: "  wayout sweep merge l1\n  wayout sweep merge l1 --budget 0.1mm2 --plot area.pdf",
		Args:    oneFolder,
		RunE: func(_ *cobra.Command, args []string) error {
			folder := sweep.Folder(args[0])
			report, err := readSweep(folder, &f)
			if err != nil {
				return err
			}
			if err := f.check(report.Plan, args[0]); err != nil {
				return err
			}
			if len(report.Missing) > 0 && !partial {
				return refuseMerge(a, report, folder, &f)
			}
			if f.cost != "" || f.budget != "" {
				folder = "" // its tables stay those of its own goal
			}
			return reportSweep(a, report, folder, &f)
		},
	}
	f.addTo(cmd)
	cmd.Flags().BoolVar(&partial, "partial", false, "show the finished points even if others are missing")
	return cmd
}

func refuseMerge(a *app.Env, report *sweep.Report, folder sweep.Folder, f *sweepReportFlags) error {
	if !f.csv && !a.JSON { // a program would take any output for the results
		if err := printStatus(a, report, folder, f.all); err != nil {
			return err
		}
	}
	return fmt.Errorf("%w; `wayout sweep status` lists them, and --partial shows the others", incomplete(report))
}

func sweepResumeCommand(a *app.Env) *cobra.Command {
	var work workFlags
	var f sweepReportFlags
	cmd := &cobra.Command{
		Use:   "resume DIR",
		Short: "Run what is missing of a stored sweep",
		Long: "Run the points of a stored sweep that are missing or have failed. This is what a\n" +
			"Slurm task runs. The program and the traces must be those that began the sweep.",
		Args: oneFolder,
		RunE: func(cmd *cobra.Command, args []string) error {
			folder := sweep.Folder(args[0])
			shard, err := work.check(cmd, &f, args[0])
			if err != nil {
				return err
			}
			plan, err := folder.Load()
			if err != nil {
				return err
			}
			model, err := sweep.ThisModel()
			if err != nil {
				return err
			}
			if model != plan.Model {
				return fmt.Errorf("%s was begun by another build of the program; use that one, or start afresh with the sweep's own command", folder)
			}
			if err := f.check(plan, args[0]); err != nil {
				return err
			}
			job, err := work.slurm.job(plan, int64(work.memory))
			if err != nil {
				return err
			}
			return workOn(a, plan, folder, shard, job, &work, &f)
		},
	}
	f.addFormats(cmd)
	work.addTo(cmd)
	return cmd
}

func readSweep(folder sweep.Folder, f *sweepReportFlags) (*sweep.Report, error) {
	plan, err := folder.Load()
	if err != nil {
		return nil, err
	}
	if plan.Goal, err = plan.Goal.With(f.cost, f.budget); err != nil {
		return nil, err
	}
	outcomes, err := folder.Outcomes(plan, plan.Part(sweep.Shard{}))
	if err != nil {
		return nil, err
	}
	return sweep.NewReport(plan, outcomes), nil
}
