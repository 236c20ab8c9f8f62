package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/traces"
)

// findAccess reads the trace up to --at, since a dump must know its sets before
// it starts. It returns arguments that give the same trace again.
func (a *app) findAccess(cmd *cobra.Command, args []string, f *viewFlags) ([]string, error) {
	args = slices.Clone(args)
	reopenStdin, err := copyPipes(args, f.waves.folder)
	if err != nil {
		return nil, err
	}
	f.waves.at = uint64(f.at)
	if f.waves.setAt, err = a.setOfAccess(cmd, args, f); err != nil {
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

func (a *app) setOfAccess(cmd *cobra.Command, args []string, f *viewFlags) (int, error) {
	trace, err := f.trace.open(cmd, args)
	if err != nil {
		return 0, err
	}
	defer func() { _ = trace.Close() }() // it was only read
	c, err := a.configFor(&f.cache, trace)
	if err != nil {
		return 0, err
	}
	if err := trace.SetCache(c.Line, c.AddressBits()-c.ProcessBits()); err != nil {
		return 0, err
	}
	defer showProgress(trace)()
	batch := make([]traces.Access, 4096)
	for before := 0; ; {
		count, err := trace.Read(batch)
		switch {
		case errors.Is(err, io.EOF):
			return 0, fmt.Errorf("found --at %d, but the trace has only %d", f.at, before)
		case err != nil:
			return 0, err
		case int(f.at) <= before+count:
			return int(batch[int(f.at)-before-1].Address >> c.OffsetBits() & uint64(c.Sets-1)), nil
		}
		before += count
	}
}
