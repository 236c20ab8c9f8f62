package flagset

import (
	"github.com/spf13/cobra"

	"github.com/wayout/wayout/cli/internal/app"
)

func addWarmup(cmd *cobra.Command, accesses *wholeNumber) {
	cmd.Flags().Var(accesses, "warmup", "leave the first `N` accesses out of every count; they still change the cache")
}

// WithoutCounts lets a command that prints no hits or misses take --warmup, so
// that a script can pass the same flags to every command.
func WithoutCounts(a *app.Env, cmd *cobra.Command) *cobra.Command {
	if cmd.Flags().Lookup("warmup") == nil {
		addWarmup(cmd, new(wholeNumber))
	}
	flag := cmd.Flags().Lookup("warmup")
	flag.Usage = "changes nothing here, since no hits or misses are counted"
	cmd.PreRun = func(*cobra.Command, []string) {
		if flag.Changed {
			a.Tell("--warmup %s", flag.Usage)
		}
	}
	return cmd
}
