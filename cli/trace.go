package cli

import (
	"github.com/spf13/cobra"
)

func (a *app) traceCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "trace",
		Short: "Describe, convert or generate a trace",
		Example: `  wayout trace stats sample:matmul --plot matmul.svg
  wayout trace convert program.lackey -o program.din.zst
  wayout trace gen "zipf:weight=9 + scan" | wayout compare - --ways 64`,
	}
	cmd.AddCommand(a.traceStatsCommand(), a.traceConvertCommand(), a.traceGenCommand())
	return cmd
}
