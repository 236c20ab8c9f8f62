package cli

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/traces"
)

func init() { commands = append(commands, (*app).traceCommand) }

func (a *app) traceCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "trace",
		Short: "Describe, convert or generate a trace",
		Example: `  wayout trace stats sample:matmul --plot matmul.svg
  wayout trace convert program.lackey -o program.din.zst
  wayout trace gen "zipf:weight=9 + scan" | wayout compare - --ways 64`,
		// Without this, a mistyped subcommand would print help and succeed.
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) > 0 {
				return fmt.Errorf("found %q after trace, expected stats, convert or gen", args[0])
			}
			return cmd.Help()
		},
	}
	cmd.AddCommand(a.traceStatsCommand(), a.traceConvertCommand(), a.traceGenCommand())
	return cmd
}

// whileReading does some work on a trace and shows its progress. It returns
// as soon as ctx ends, even if the work is still waiting for input.
func whileReading(ctx context.Context, trace *traces.Reader, work func() error) error {
	defer showProgress(trace)()
	done := make(chan error, 1)
	go func() { done <- work() }()
	select {
	case err := <-done:
		if ctx.Err() == nil { // Ctrl-C also ends a program that feeds us, which looks like success
			return err
		}
	case <-ctx.Done():
	}
	return errInterrupted
}

// usualLine is the default of --line, as it is for a cache.
func usualLine(blockNumbers bool) int {
	if blockNumbers {
		return 1
	}
	return 64
}
