// Package cli is the wayout command line. A program that calls [Main] with
// policies of its own gets every command for them.
package cli

import (
	"bufio"
	"errors"
	"os"
	"os/signal"
	"regexp"
	"strings"
	"syscall"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/cli/internal/cmd/root"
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
	a := &app.Env{Policies: extra, Stdin: os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr}
	a.Out = bufio.NewWriter(a.Stdout)
	err := root.New(a).Execute()
	if flushErr := a.Out.Flush(); err == nil {
		err = flushErr
	}
	if err == nil {
		os.Exit(0)
	}
	if !errors.Is(err, app.ErrNo) {
		a.Tell("%s", regexp.MustCompile(`\s*\n\s*`).ReplaceAllString(strings.TrimSpace(err.Error()), " "))
	}
	if errors.Is(err, app.ErrNo) || errors.Is(err, tb.ErrMismatch) {
		os.Exit(statusNo)
	}
	os.Exit(statusError)
}
