package step

import (
	"bytes"
	"io"
	"math"
	"os"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/cli/internal/steps"
	"github.com/wayout/wayout/tb/replay"
)

func printSteps(a *app.Env, record func(replay.Options) (*replay.Recording, error), window replay.Options, options steps.Options, f *stepFlags) (*replay.Recording, error) {
	out := &heldBack{out: a.Out}
	if a.JSON || f.markdown || f.latex {
		// Half a document is worse than none, so it waits in a file until it is whole.
		spool, err := os.CreateTemp("", "wayout-step-")
		if err != nil {
			return nil, err
		}
		defer func() { _, _ = spool.Close(), os.Remove(spool.Name()) }() // it is only a temporary file
		out.spool = spool
	}
	var printer steps.Printer
	switch {
	case a.JSON:
		printer = steps.NewJSONPrinter(out, options)
	case f.markdown:
		options.Width = int(f.width) // a handout does not depend on the terminal
		printer = steps.NewPrinter(out, steps.Markdown{}, options)
	case f.latex:
		options.Width = int(f.width)
		printer = steps.NewPrinter(out, steps.LaTeX{}, options)
	default:
		printer = steps.NewPrinter(out, steps.Text{}, options)
	}
	window.Each = printer.Add
	recording, err := record(window)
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
	spool *os.File // or nil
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
		all = io.MultiReader(io.NewSectionReader(h.spool, 0, math.MaxInt64), all)
	}
	_, err := io.Copy(h.out, all)
	return err
}
