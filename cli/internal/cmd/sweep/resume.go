package sweep

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/cli/internal/sweep"
)

type resumeOptions struct {
	work   workOptions
	report reportOptions
}

func newResume(a *app.Env) *cobra.Command {
	var o resumeOptions
	cmd := &cobra.Command{
		Use:   "resume DIR",
		Short: "Run what is missing of a stored sweep",
		Long: "Run the points of a stored sweep that are missing or have failed. This is what a\n" +
			"Slurm task runs. The program and the traces must be those that began the sweep.",
		Args: oneFolder,
		RunE: func(cmd *cobra.Command, args []string) error { return runResume(a, cmd, sweep.Folder(args[0]), &o) },
	}
	o.report.addFormats(cmd)
	o.work.addTo(cmd)
	return cmd
}

func runResume(a *app.Env, cmd *cobra.Command, folder sweep.Folder, o *resumeOptions) error {
	if err := o.work.check(cmd, &o.report, folder); err != nil {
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
		const advice = "use that one, or start afresh with the sweep's own command"
		return fmt.Errorf("%s was begun by another build of the program; %s", folder, advice)
	}
	if err := o.work.prepare(plan, &o.report, folder); err != nil {
		return err
	}
	return o.work.do(a, plan, &o.report, folder)
}
