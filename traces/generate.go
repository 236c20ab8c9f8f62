package traces

import (
	"io"
	"strings"
)

// Generate returns a trace of length data accesses, which next makes as they
// are read. Its Format is "generated", and its Progress counts accesses.
func Generate(name string, length int64, blockNumbers bool, next func() Access) *Reader {
	r := newReader(strings.NewReader(""), name, "")
	r.format, r.blocks, r.source.size = "generated", blockNumbers, max(length, 0)
	r.decoder = &generator{next, r.source}
	return r
}

type generator struct {
	next     func() Access
	progress *source
}

func (g *generator) decode(into []record) (int, error) {
	done := g.progress.consumed.Load()
	n := min(int64(len(into)), g.progress.size-done)
	if n == 0 {
		return 0, io.EOF
	}
	for i := range n {
		access := g.next()
		into[i] = record{address: access.Address, line: done + i + 1}
		if access.Write {
			into[i].kind = write
		}
	}
	g.progress.consumed.Add(n)
	return int(n), nil
}
