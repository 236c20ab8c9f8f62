// Package app has what every command is handed: the streams, the user's own
// policies, and ways to print, to show progress and to be interrupted.
package app

import (
	"bufio"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/traces"
)

// ErrNo ends a command that has printed its answer, and the answer is no.
var ErrNo = errors.New("no")

// Env is what all commands share.
type Env struct {
	Policies []sets.Policy // the user's own, beside the built-in ones

	Stdin, Stdout, Stderr *os.File
	// Out is where a command prints its answer: Stdout, through a buffer.
	Out *bufio.Writer

	JSON bool
	// PrintsData is set once standard output is taken by a log, and Out is standard error.
	PrintsData bool
}

// OpenTrace is [traces.Open], but "-" stands for Stdin.
func (a *Env) OpenTrace(name string, options traces.Options) (*traces.Reader, error) {
	if name == "-" {
		return traces.NewReader(a.Stdin, StdinName, options)
	}
	return traces.Open(name, options)
}

// StdinName is what messages call the trace "-".
const StdinName = "standard input"

// NoTrace is for a command that takes only flags.
func NoTrace(cmd *cobra.Command, args []string) error {
	if len(args) > 0 {
		return fmt.Errorf("found %q, but `%s` takes no trace, only flags such as -p lru", args[0], cmd.CommandPath())
	}
	return nil
}
