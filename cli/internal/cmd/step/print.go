package step

import (
	"bytes"
	"context"
	"io"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/cli/internal/steps"
	"github.com/wayout/wayout/internal/spool"
	"github.com/wayout/wayout/tb/replay"
)

// printAll prints each step as it is recorded.
func printAll(ctx context.Context, a *app.Env, o *options, j job) (recording *replay.Recording, err error) {
	out := &heldBack{out: a.Out}
	if a.JSON || o.markdown || o.latex {
		// Half a document is worse than none, so it waits in a file until it is whole.
		if out.spool, err = spool.New(); err != nil {
			return nil, err
		}
		defer out.spool.Close()     //nolint:errcheck // it is only a temporary file
		j.look.Width = int(o.width) // a handout does not depend on the terminal
	}
	var printer steps.Printer
	switch {
	case a.JSON:
		printer = steps.NewJSONPrinter(out, j.look)
	case o.markdown:
		printer = steps.NewPrinter(out, steps.Markdown{}, j.look)
	case o.latex:
		printer = steps.NewPrinter(out, steps.LaTeX{}, j.look)
	default:
		printer = steps.NewPrinter(out, steps.Text{}, j.look)
	}
	j.window.Each = printer.Add
	recording, err = replay.Record(ctx, j.look.Config, j.trace, j.window)
	if err != nil {
		return nil, err
	}
	if err := printer.Close(recording); err != nil {
		return nil, err
	}
	return recording, out.release()
}

// heldBack passes output on a megabyte at a time, so that a short trace with a
// bad line leaves no table that could be taken for the whole. With a spool, it
// holds all of it back.
type heldBack struct {
	out   io.Writer
	spool *spool.File // or nil
	held  bytes.Buffer
}

func (h *heldBack) Write(text []byte) (_ int, err error) {
	switch h.held.Write(text); {
	case h.held.Len() < 1<<20:
	case h.spool != nil:
		_, err = h.held.WriteTo(h.spool)
	default:
		_, err = h.held.WriteTo(h.out)
	}
	return len(text), err
}

func (h *heldBack) release() error {
	all := io.Reader(&h.held)
	if h.spool != nil {
		all = io.MultiReader(h.spool.Content(), all)
	}
	_, err := io.Copy(h.out, all)
	return err
}
