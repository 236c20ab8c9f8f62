package sweep

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/traces"
)

// Trace is what a design runs on: one input, or several as processes.
type Trace struct {
	Name   string   `json:"name"`
	Inputs []*Input `json:"inputs"`
}

// Reading says how every trace of a sweep is read, as the flags of these names do.
type Reading struct {
	Options
	Quantum int    `json:"quantum,omitempty"`
	Warmup  uint64 `json:"warmup,omitempty"`
}

// Options is [traces.Options] with the keys of a stored sweep. The one is
// converted to the other, so the compiler keeps their fields alike.
type Options struct {
	Format     string `json:"format,omitempty"`
	Stream     string `json:"stream,omitempty"`
	CSVAddress string `json:"csv-address,omitempty"`
	CSVOp      string `json:"csv-op,omitempty"`
	CSVSize    string `json:"csv-size,omitempty"`
	CSVProcess string `json:"csv-pid,omitempty"`
	Radix      int    `json:"radix,omitempty"`
	Unit       string `json:"unit,omitempty"`
}

// tracesOf makes a trace of each input, or one of them all if they run as processes.
func tracesOf(inputs []*Input, asProcesses bool) (list []Trace, err error) {
	var names []string
	for _, in := range inputs {
		switch isRepeat := slices.Contains(names, in.Name); {
		case isRepeat && in.Name == "-":
			return nil, errors.New("found - twice, but standard input can be read only once")
		case isRepeat && !asProcesses:
			const why = "as each weighs the same in a mean"
			return nil, fmt.Errorf("found the trace %s twice, expected it once, %s", in.Name, why)
		}
		names, list = append(names, in.Name), append(list, Trace{in.Name, []*Input{in}})
	}
	switch {
	case list == nil:
		const kinds = "a file, - for standard input, sample:NAME, --refs, or a sweep file that lists them"
		return nil, errors.New("found no trace, expected at least one: " + kinds)
	case asProcesses:
		return []Trace{{strings.Join(names, " + "), inputs}}, nil
	}
	return list, nil
}

func (t Trace) checkContent() error {
	for _, in := range t.Inputs {
		if err := in.checkContent(); err != nil {
			return err
		}
	}
	return nil
}

// identity is all of a trace that a result depends on. A sample is part of the program.
func (t Trace) identity() string {
	var text string
	for _, in := range t.Inputs {
		name := ""
		if in.isSample() || len(t.Inputs) > 1 { // a result names its processes
			name = in.Name
		}
		text += fmt.Sprintf("%q %s %q\n", name, in.SHA256, in.Refs)
	}
	return text
}

// replaces is true if an earlier trace had the same name but other content.
func (t Trace) replaces(earlier Trace) bool {
	return t.Name == earlier.Name && t.identity() != earlier.identity()
}

// bytes is the size of the trace's files, as a guess at how long it takes.
func (t Trace) bytes() (total int64) {
	for _, in := range t.Inputs {
		if in.seen != nil {
			total += in.seen.Size()
		}
	}
	return total
}

// openTrace is a reader, and the files behind it.
type openTrace struct {
	*traces.Reader
	closers []io.Closer
}

// suit makes the reader give the accesses of this cache, or says why it cannot.
func (o *openTrace) suit(config sets.Config) error {
	return o.SetCache(config.Line, config.AddressBits()-config.ProcessBits())
}

func (o *openTrace) close() {
	for _, closer := range o.closers {
		_ = closer.Close() // it was only read
	}
}

func (t Trace) open(r Reading) (*openTrace, error) {
	o := &openTrace{}
	var readers []*traces.Reader
	for _, in := range t.Inputs {
		reader, err := in.open(traces.Options(r.Options), o)
		if err != nil {
			o.close()
			return nil, err
		}
		readers, o.closers = append(readers, reader), append(o.closers, reader)
	}
	var err error
	if o.Reader, err = traces.Interleave(max(1, r.Quantum), readers...); err != nil {
		o.close()
		return nil, err
	}
	return o, nil
}
