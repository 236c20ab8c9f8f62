// Package app has what every command is handed: the streams, the user's own
// policies, and ways to print, to show progress and to be interrupted.
package app

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/sets"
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

// Print prints value as JSON if that was asked for, and otherwise calls text.
func (a *Env) Print(value any, text func()) error {
	if !a.JSON {
		text()
		return nil
	}
	encoder := json.NewEncoder(a.Out)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

// Printf prints a part of the answer.
func (a *Env) Printf(format string, args ...any) { fmt.Fprintf(a.Out, format, args...) }

// Tell prints a message on standard error.
func (a *Env) Tell(format string, args ...any) {
	fmt.Fprintf(a.Stderr, "wayout: "+format+"\n", args...)
}

// NoTrace is for a command that takes only flags.
func NoTrace(cmd *cobra.Command, args []string) error {
	if len(args) > 0 {
		return fmt.Errorf("found %q, but `%s` takes no trace, only flags such as -p lru", args[0], cmd.CommandPath())
	}
	return nil
}
