package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/traces"
)

func addWarmup(cmd *cobra.Command, accesses *wholeNumber) {
	cmd.Flags().Var(accesses, "warmup", "leave the first `N` accesses out of every count; they still change the cache")
}

// withoutCounts lets a command that prints no hits or misses take --warmup, so
// that a script can pass the same flags to every command.
func withoutCounts(cmd *cobra.Command) *cobra.Command {
	if cmd.Flags().Lookup("warmup") == nil {
		addWarmup(cmd, new(wholeNumber))
	}
	flag := cmd.Flags().Lookup("warmup")
	flag.Usage = "changes nothing here, since no hits or misses are counted"
	cmd.PreRun = func(*cobra.Command, []string) {
		if flag.Changed {
			tell("--warmup %s", flag.Usage)
		}
	}
	return cmd
}

// tellAboutCounts is tellAbout for a command whose counts leave out a warm-up.
func tellAboutCounts(trace *traces.Reader, cache sets.Config, warmup, counted uint64) {
	tellAbout(trace, cache, warmup+counted)
	if warmup > 0 && counted == 0 {
		tell("%s: %s", trace.Name(), words.NothingCounted(warmup))
	}
}

// printWarmup adds a line to the head of a summary, if there was a warm-up.
func (a *app) printWarmup(accesses uint64) {
	if accesses > 0 {
		a.printf("warm-up %s\n", describeWarmup(accesses))
	}
}

func describeWarmup(accesses uint64) string {
	return fmt.Sprintf("%s, left out of every count", words.Count(accesses, "access"))
}
