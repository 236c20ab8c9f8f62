package sweep

import (
	"fmt"
	"io"

	"github.com/wayout/wayout/traces"
)

// Trace is what a design runs on: one input, or several as processes.
type Trace struct {
	Name   string   `json:"name"`
	Inputs []*Input `json:"inputs"`
}

// Reading says how every trace of a sweep is read, as the flags of these names do.
type Reading struct {
	Format     string `json:"format,omitempty"`
	Stream     string `json:"stream,omitempty"`
	CSVAddress string `json:"csv-address,omitempty"`
	CSVOp      string `json:"csv-op,omitempty"`
	CSVSize    string `json:"csv-size,omitempty"`
	CSVProcess string `json:"csv-pid,omitempty"`
	Radix      int    `json:"radix,omitempty"`
	Unit       string `json:"unit,omitempty"`
	Quantum    int    `json:"quantum,omitempty"`
	Warmup     uint64 `json:"warmup,omitempty"`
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

// Replaces is true if an earlier trace had the same name but other content.
func (t Trace) Replaces(earlier Trace) bool {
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

func (o *openTrace) close() {
	for _, closer := range o.closers {
		_ = closer.Close() // it was only read
	}
}

func (t Trace) open(r Reading) (*openTrace, error) {
	o := &openTrace{}
	var readers []*traces.Reader
	for _, in := range t.Inputs {
		reader, err := in.open(r, o)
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
