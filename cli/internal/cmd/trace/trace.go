// Package trace is the command `wayout trace`.
package trace

import (
	"github.com/spf13/cobra"

	"github.com/wayout/wayout/cli/internal/app"
)

// New returns the command.
func New(a *app.Env) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "trace",
		Short: "Describe, convert or generate a trace",
		Example: `  wayout trace stats sample:matmul --plot matmul.svg
  wayout trace convert program.lackey -o program.din.zst
  wayout trace gen "zipf:weight=9 + scan" | wayout compare - --ways 64`,
	}
	cmd.AddCommand(newStats(a), newConvert(a), newGen(a))
	return cmd
}
