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
	a := &app{extra: extra, out: bufio.NewWriter(os.Stdout)}
	err := a.rootCommand().Execute()
	if flushErr := a.out.Flush(); err == nil {
		err = flushErr
	}
	if err == nil {
		os.Exit(0)
	}
	if !errors.Is(err, errNo) {
		tell("%s", regexp.MustCompile(`\s*\n\s*`).ReplaceAllString(strings.TrimSpace(err.Error()), " "))
	}
	if errors.Is(err, errNo) || errors.Is(err, tb.ErrMismatch) {
		os.Exit(statusNo)
	}
	os.Exit(statusError)
}

func (a *app) rootCommand() *cobra.Command {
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
				return a.printVersion()
			}
			return cmd.Help()
		},
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetOut(a.out)
	root.Flags().BoolVarP(&wantVersion, "version", "v", false, "print the version")
	root.PersistentFlags().BoolVar(&a.asJSON, "json", false, "print one JSON value")
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w; see `%s --help`", err, cmd.CommandPath())
	})
	cobra.EnableCommandSorting = false // so that help starts with what a newcomer needs
	root.AddCommand(
		a.runCommand(), a.compareCommand(), a.sweepCommand(), a.policiesCommand(), a.traceCommand(),
		a.stepCommand(), a.viewCommand(), a.reportCommand(), a.labCommand(),
		a.areaCommand(), a.widthsCommand(), a.proveCommand(),
		withoutCounts(a.verilogCommand()), withoutCounts(a.checkCommand()), a.versionCommand(),
	)
	root.InitDefaultCompletionCmd()
	root.InitDefaultHelpCmd()
	for _, cmd := range root.Commands() {
		a.completePolicies(cmd)
		// Left to itself, cobra answers a mistyped name here with help and status 0.
		if cmd.Name() == "help" {
			cmd.Args = namesACommand
		} else if !cmd.Runnable() {
			cmd.Args, cmd.RunE = noArgsButSubcommands, func(cmd *cobra.Command, _ []string) error { return cmd.Help() }
		}
	}
	return root
}
