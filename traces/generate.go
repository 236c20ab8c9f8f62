package traces

import (
	"io"
	"strings"

	"github.com/wayout/wayout/traces/internal/record"
	"github.com/wayout/wayout/traces/internal/source"
)

// Generator describes a trace that a program makes as it is read.
type Generator struct {
	Name         string // for messages
	Length       int64  // in accesses
	BlockNumbers bool   // rather than byte addresses
	// Next makes the next data access.
	Next func() Access
}

// Generate returns the trace that g describes. Its Format is "generated", and
// its Progress counts accesses.
func Generate(g Generator) *Reader {
	r := newReader(strings.NewReader(""), g.Name, "")
	r.format, r.blocks, r.source.Size = "generated", g.BlockNumbers, max(g.Length, 0)
	r.decoder = &generatedDecoder{g.Next, r.source}
	return r
}

type generatedDecoder struct {
	next     func() Access
	progress *source.Source
}

func (g *generatedDecoder) Decode(into []record.Record) (int, error) {
	done := g.progress.Consumed.Load()
	n := min(int64(len(into)), g.progress.Size-done)
	if n == 0 {
		return 0, io.EOF
	}
	for i := range n {
		access := g.next()
		into[i] = record.Record{Address: access.Address, Line: done + i + 1}
		if access.Write {
			into[i].Kind = record.Write
		}
	}
	g.progress.Consumed.Add(n)
	return int(n), nil
}
