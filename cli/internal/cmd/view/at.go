package view

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/cli/internal/app"
)

// findAccess reads the trace up to --at, since a dump must know its sets before
// it starts. It returns arguments that give the same trace again.
func findAccess(a *app.Env, ctx context.Context, cmd *cobra.Command, args []string, f *viewFlags) ([]string, error) {
	args = slices.Clone(args)
	reopenStdin, err := copyPipes(args, f.Waves.Folder)
	if err != nil {
		return nil, err
	}
	f.Waves.At = uint64(f.at)
	if f.Waves.SetAt, err = setOfAccess(a, ctx, cmd, args, f); err != nil {
		return nil, err
	}
	return args, reopenStdin()
}

// copyPipes puts a file in the place of each trace that can be read only once.
// Standard input keeps its name, for the sake of messages.
func copyPipes(args []string, folder string) (reopenStdin func() error, err error) {
	reopenStdin = func() error { return nil }
	for i, name := range args {
		from := os.Stdin
		if name != "-" {
			if info, err := os.Stat(name); err != nil || info.Mode().IsRegular() || info.IsDir() {
				continue // opening the trace says what is wrong
			}
			if from, err = os.Open(name); err != nil {
				return nil, err
			}
		}
		to, err := os.CreateTemp(folder, "pipe")
		if err != nil {
			return nil, err
		}
		_, err = io.Copy(to, from)
		if err := errors.Join(err, to.Close()); err != nil {
			return nil, fmt.Errorf("--at first copies a pipe to a temporary file: %w", err)
		}
		if name != "-" {
			args[i] = to.Name()
			continue
		}
		reopenStdin = func() (err error) {
			os.Stdin, err = os.Open(to.Name())
			return err
		}
	}
	return reopenStdin, reopenStdin()
}

func setOfAccess(a *app.Env, ctx context.Context, cmd *cobra.Command, args []string, f *viewFlags) (int, error) {
	trace, err := f.Trace.Open(a, cmd, args)
	if err != nil {
		return 0, err
	}
	defer func() { _ = trace.Close() }() // it was only read
	c, err := f.Cache.ConfigFor(a, trace)
	if err != nil {
		return 0, err
	}
	if err := trace.SetCache(c.Line, c.AddressBits()-c.ProcessBits()); err != nil {
		return 0, err
	}
	defer a.ShowProgress(trace)()
	before := 0
	for batch, err := range trace.Batches(ctx) {
		if err != nil {
			return 0, err
		}
		if at := int(f.at) - before; at <= len(batch) {
			return c.SetOf(batch[at-1].Address), nil
		}
		before += len(batch)
	}
	return 0, fmt.Errorf("found --at %d, but the trace has only %d", f.at, before)
}
