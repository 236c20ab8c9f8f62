package view

import (
	"context"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/internal/spool"
	"github.com/wayout/wayout/traces"
)

// pipeCopies opens traces as Env does, but a pipe from its copy, so that it can be read again.
type pipeCopies struct {
	env    *app.Env
	byName map[string]*spool.File
}

// copyPipes copies each trace that can be read only once. Defer close, even after an error.
func copyPipes(a *app.Env, names []string) (pipeCopies, error) {
	copies := pipeCopies{a, map[string]*spool.File{}}
	for _, name := range names {
		if copies.byName[name] != nil {
			continue
		}
		pipe := a.Stdin
		if name != "-" {
			info, err := os.Stat(name)
			if err != nil || info.Mode().IsRegular() || info.IsDir() {
				continue // opening the trace says what is wrong
			}
			if pipe, err = os.Open(name); err != nil {
				return copies, err
			}
			defer pipe.Close() //nolint:errcheck // it is only read
		}
		file, err := spool.Copy(pipe)
		if err != nil {
			return copies, err
		}
		copies.byName[name] = file
	}
	return copies, nil
}

func (p pipeCopies) OpenTrace(name string, options traces.Options) (*traces.Reader, error) {
	file := p.byName[name]
	if file == nil {
		return p.env.OpenTrace(name, options)
	}
	if name == "-" {
		name = app.StdinName
	}
	return traces.NewReader(file.Content(), name, options)
}

func (p pipeCopies) close() {
	for _, file := range p.byName {
		_ = file.Close() // it is only a copy
	}
}

// setOfAccess reads the trace up to --at.
func setOfAccess(ctx context.Context, a *app.Env, cmd *cobra.Command, args []string, o *options) (int, error) {
	trace, err := o.Trace.Open(o.Opener, cmd, args)
	if err != nil {
		return 0, err
	}
	defer func() { _ = trace.Close() }() // it was only read
	c, err := o.Cache.ConfigFor(a, trace)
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
		if at := int(o.at) - before; at <= len(batch) {
			return c.SetOf(batch[at-1].Address), nil
		}
		before += len(batch)
	}
	return 0, fmt.Errorf("found --at %d, but the trace has only %d", o.at, before)
}
