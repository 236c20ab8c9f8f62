// Package cli is the wayout command line. A program that calls [Main] with
// policies of its own gets every command for them.
package cli

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"regexp"
	"strings"
	"syscall"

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
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb"
)

const (
	statusNo    = 1 // the answer is no
	statusError = 2
)

// Main runs the command in os.Args and exits. Any extra policies join the
// built-in ones.
func Main(extra ...sets.Policy) {
	signal.Ignore(syscall.SIGPIPE) // a closed pipe is then an error, and temporary files are removed
	a := &app.Env{Policies: extra, Stdin: os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr, Out: bufio.NewWriter(os.Stdout)}
	err := rootCommand(a).Execute()
	if flushErr := a.Out.Flush(); err == nil {
		err = flushErr
	}
	if err == nil {
		os.Exit(0)
	}
	if !errors.Is(err, app.ErrNo) {
		a.Tell("%s", regexp.MustCompile(`\s*\n\s*`).ReplaceAllString(strings.TrimSpace(err.Error()), " "))
	}
	if errors.Is(err, app.ErrNo) || errors.Is(err, tb.ErrMismatch) {
		os.Exit(statusNo)
	}
	os.Exit(statusError)
}

func rootCommand(a *app.Env) *cobra.Command {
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
				return version.PrintVersion(a)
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
	cobra.EnableCommandSorting = false // so that help starts with what a newcomer needs
	root.AddCommand(
		run.New(a), compare.New(a), sweep.New(a), policies.New(a), trace.New(a),
		step.New(a), view.New(a), report.New(a), lab.New(a),
		area.New(a), widths.New(a), prove.New(a),
		flagset.WithoutCounts(a, verilog.New(a)), flagset.WithoutCounts(a, check.New(a)), version.New(a),
	)
	root.InitDefaultCompletionCmd()
	root.InitDefaultHelpCmd()
	for _, cmd := range root.Commands() {
		flagset.CompletePolicies(a, cmd)
		// Left to itself, cobra answers a mistyped name here with help and status 0.
		if cmd.Name() == "help" {
			cmd.Args = namesACommand
		} else if !cmd.Runnable() {
			cmd.Args, cmd.RunE = noArgsButSubcommands, func(cmd *cobra.Command, _ []string) error { return cmd.Help() }
		}
	}
	return root
}
