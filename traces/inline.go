package traces

import (
	"errors"
	"strings"

	"github.com/wayout/wayout/traces/internal/csv"
	"github.com/wayout/wayout/traces/internal/detect"
	"github.com/wayout/wayout/traces/internal/formats"
	"github.com/wayout/wayout/traces/internal/scan"
)

const inlineName = "--refs"

// Refs reads a reference string such as "A B C A" or "7,0,1,2".
// Messages call it "--refs".
func Refs(text string) (*Reader, error) { return RefsWith(text, Options{}) }

// RefsWith reads text as a file would be read, if it has addresses such as 0x1f40,
// an operation next to a number, or options for its numbers. Otherwise it is a
// reference string, whatever else it may resemble.
func RefsWith(text string, o Options) (*Reader, error) {
	if err := o.check(); err != nil {
		return nil, err
	}
	r := newReader(strings.NewReader(text), inlineName, o.Stream)
	in := &formats.Input{Text: scan.NewText(r.source, r.name, &r.notes), IsGuess: o.Format == ""}
	h, err := scan.ReadHead(in.Text)
	switch {
	case err != nil:
		return nil, err
	case detect.HasAddresses(h.Lines) || o.Radix != 0 || o.Unit != "" || o.Format != "" && o.Format != "refs":
		return NewReader(strings.NewReader(text), inlineName, o)
	case o.columns() != csv.Columns{} || o.Stream == "inst":
		return nil, errors.New("--refs has a plain reference string, so --stream inst and the --csv- flags do " +
			"not apply")
	}
	body := h.Lines
	if scan.StartsLabelledList(body) {
		var label []scan.Line
		label, body = h.SplitTitles()
		in.DropTitles(label)
	}
	return r, r.adopt("refs", formats.StartReferences(in, body), formats.Unit{})
}
