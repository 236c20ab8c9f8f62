package flagset

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/traces"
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

// TellAboutCounts is tellAbout for a command whose counts leave out a warm-up.
func TellAboutCounts(a *app.Env, trace *traces.Reader, cache sets.Config, warmup, counted uint64) {
	TellAbout(a, trace, cache, warmup+counted)
	if warmup > 0 && counted == 0 {
		a.Tell("%s: %s", trace.Name(), words.NothingCounted(warmup))
	}
}

// PrintWarmup adds a line to the head of a summary, if there was a warm-up.
func PrintWarmup(a *app.Env, accesses uint64) {
	if accesses > 0 {
		a.Printf("warm-up %s\n", DescribeWarmup(accesses))
	}
}

func DescribeWarmup(accesses uint64) string {
	return fmt.Sprintf("%s, left out of every count", words.Count(accesses, "access"))
}
