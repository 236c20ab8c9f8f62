package cli

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/sets"
)

// errNo ends a command that has printed its answer, and the answer is no.
var errNo = errors.New("no")

// app is what all commands share.
type app struct {
	extra  []sets.Policy
	out    *bufio.Writer
	asJSON bool
	// printsData is set once standard output is taken by a log, and out is standard error.
	printsData bool
}

// print prints value as JSON if that was asked for, and otherwise calls text.
func (a *app) print(value any, text func()) error {
	if !a.asJSON {
		text()
		return nil
	}
	encoder := json.NewEncoder(a.out)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

func (a *app) printf(format string, args ...any) { fmt.Fprintf(a.out, format, args...) }

// tell prints a message on standard error.
func tell(format string, args ...any) { fmt.Fprintf(os.Stderr, "wayout: "+format+"\n", args...) }

// noTrace is for a command that takes only flags.
func noTrace(cmd *cobra.Command, args []string) error {
	if len(args) > 0 {
		return fmt.Errorf("found %q, but `%s` takes no trace, only flags such as -p lru", args[0], cmd.CommandPath())
	}
	return nil
}
