// Package root is the command `wayout` itself, which lists the others.
package root

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/cli/internal/cmd/area"
	"github.com/wayout/wayout/cli/internal/cmd/check"
	"github.com/wayout/wayout/cli/internal/cmd/compare"
	"github.com/wayout/wayout/cli/internal/cmd/lab"
	"github.com/wayout/wayout/cli/internal/cmd/policies"
	"github.com/wayout/wayout/cli/internal/cmd/prove"
	"github.com/wayout/wayout/cli/internal/cmd/report"
	"github.com/wayout/wayout/cli/internal/cmd/run"
	"github.com/wayout/wayout/cli/internal/cmd/step"
	"github.com/wayout/wayout/cli/internal/cmd/sweep"
	"github.com/wayout/wayout/cli/internal/cmd/trace"
	"github.com/wayout/wayout/cli/internal/cmd/verilog"
	"github.com/wayout/wayout/cli/internal/cmd/version"
	"github.com/wayout/wayout/cli/internal/cmd/view"
	"github.com/wayout/wayout/cli/internal/cmd/widths"
	"github.com/wayout/wayout/cli/internal/flagset"
)

// commands are in the order of the help, which starts with what a newcomer needs.
func commands(a *app.Env) []*cobra.Command {
	return []*cobra.Command{
		run.New(a),
		compare.New(a),
		sweep.New(a),
		policies.New(a),
		trace.New(a),
		step.New(a),
		view.New(a),
		report.New(a),
		lab.New(a),
		area.New(a),
		widths.New(a),
		prove.New(a),
		flagset.WithoutCounts(a, verilog.New(a)),
		flagset.WithoutCounts(a, check.New(a)),
		version.New(a),
	}
}

// New returns the command, with all others below it.
func New(a *app.Env) *cobra.Command {
	var wantVersion bool
	root := &cobra.Command{
		Use:   "wayout",
		Short: "Model a cache and its replacement policy as clocked hardware",
		Example: `  wayout run sample:matmul -p 2dpr
  wayout run --refs "A B C D A E" -p clock --ways 4 --vcd clock.vcd
  wayout area -p 2dpr --ways 16
  wayout policies 2dpr`,
		PersistentPreRunE: func(cmd *cobra.Command, _ []string) error { return oneFormat(cmd) },
		RunE: func(cmd *cobra.Command, _ []string) error {
			if wantVersion {
				return version.Run(a)
			}
			return cmd.Help()
		},
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetOut(a.Out)
	root.Flags().BoolVarP(&wantVersion, "version", "v", false, "print the version")
	root.PersistentFlags().BoolVar(&a.JSON, "json", false, "print one JSON value")
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w; see `%s --help`", err, cmd.CommandPath())
	})
	cobra.EnableCommandSorting = false
	root.AddCommand(commands(a)...)
	root.InitDefaultCompletionCmd()
	root.InitDefaultHelpCmd()
	for _, cmd := range root.Commands() {
		flagset.CompletePolicies(a, cmd)
		// Left to itself, cobra answers a mistyped name here with help and status 0.
		if cmd.Name() == "help" {
			cmd.Args = namesACommand
		} else if !cmd.Runnable() {
			cmd.Args = noArgsButSubcommands
			cmd.RunE = func(cmd *cobra.Command, _ []string) error { return cmd.Help() }
		}
	}
	return root
}
