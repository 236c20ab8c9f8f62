package sweep

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/cli/internal/sweep"
)

type mergeOptions struct {
	reportOptions
	partial bool
}

func newMerge(a *app.Env) *cobra.Command {
	var o mergeOptions
	cmd := &cobra.Command{
		Use:   "merge DIR",
		Short: "Make the tables and plots of a stored sweep",
		Long: "Make the tables and plots of a stored sweep, from its folder alone. If points are\n" +
			"missing or have failed, list them and end with status 2.",
		Example: "  wayout sweep merge l1\n  wayout sweep merge l1 --budget 0.1mm2 --plot area.pdf",
		Args:    oneFolder,
		RunE:    func(_ *cobra.Command, args []string) error { return runMerge(a, sweep.Folder(args[0]), &o) },
	}
	o.addTo(cmd)
	cmd.Flags().BoolVar(&o.partial, "partial", false, "show the finished points even if others are missing")
	return cmd
}

func runMerge(a *app.Env, folder sweep.Folder, o *mergeOptions) error {
	report, err := folder.Report(o.cost, o.budget)
	if err != nil {
		return err
	}
	if err := o.check(report.Plan, folder); err != nil {
		return err
	}
	if len(report.Missing) > 0 && !o.partial {
		if !o.csv && !a.JSON { // a program would take any output for the results
			if err := printStatus(a, report, folder, o.all); err != nil {
				return err
			}
		}
		return fmt.Errorf("%w; `wayout sweep status` lists them, and --partial shows the others", incomplete(report))
	}
	if o.cost != "" || o.budget != "" {
		folder = "" // its tables stay those of its own goal
	}
	return o.show(a, report, folder)
}
