// Package tracegen makes synthetic traces from a spec such as "loop:blocks=100" or
// "zipf:alpha=0.8,weight=9 + scan". The syntax is described in docs/traces.md.
//
// A spec and a seed give the same accesses on every machine and in every
// release, and a longer trace begins with the shorter one.
package tracegen

import (
	"cmp"
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/traces"
)

const (
	defaultLength = 100_000
	maxCount      = 1 << 40 // of accesses, and of blocks in a pattern
)

// Options are what a spec leaves open.
type Options struct {
	Seed uint64
	// Length is the number of accesses. 0 means one round of the spec's
	// phases, or 100,000 if the spec has no n.
	Length int64
	// Line, a power of two, makes each block that many bytes and the trace one
	// of byte addresses. With 0, the trace is of block numbers.
	Line int
}

// Open returns the trace of a spec. Its accesses are made as they are read.
func Open(spec string, o Options) (*traces.Reader, error) {
	switch {
	case o.Length < 0 || o.Length > maxCount:
		return nil, fmt.Errorf("found a length of %d accesses, expected 1 to %d", o.Length, int64(maxCount))
	case o.Line < 0 || o.Line&(o.Line-1) != 0:
		return nil, fmt.Errorf("found a line of %d bytes, expected a power of two", o.Line)
	}
	phases, err := parse(spec)
	if err != nil {
		return nil, err
	}
	var round int64
	var parts []*part
	for _, p := range phases {
		round, parts = round+int64(p.length), append(parts, p.parts...)
	}
	length := cmp.Or(o.Length, min(round, maxCount), defaultLength)

	line := uint64(max(o.Line, 1))
	place(parts)
	seeds := random(o.Seed)
	s := &schedule{phases: phases, line: line, choices: random(seeds.next())}
	for _, p := range parts {
		if high, _ := bits.Mul64(p.start+p.span(uint64(length))-1, line); high != 0 {
			return nil, fmt.Errorf("found %s with addresses past 2^64 at a line of %s, expected a smaller range",
				p.name, words.Count(line, "byte"))
		}
		p.prepare(&seeds)
	}
	return traces.Generate(traces.Generator{
		Name: strings.Join(strings.Fields(spec), " "), Length: length, BlockNumbers: o.Line == 0, Next: s.next,
	}), nil
}

// place gives each part that has no start a range of its own. Scans have no
// end, so they come last.
func place(parts []*part) {
	var free uint64
	for _, scans := range []bool{false, true} {
		for _, p := range parts {
			if (p.name == "scan") != scans {
				continue
			}
			if !slices.Contains(p.given, "start") {
				p.start = free
			}
			free = max(free, p.start+p.span(maxCount))
		}
	}
}

// phase is a mix of parts that lasts for length accesses, or for ever if that is 0.
type phase struct {
	parts          []*part
	length, weight uint64
}

// schedule goes round the phases. Each part carries on where it stopped.
type schedule struct {
	phases  []phase
	line    uint64
	choices random
	current int
	used    uint64 // accesses of the current phase so far
}

func (s *schedule) next() traces.Access {
	now := &s.phases[s.current]
	if s.used++; s.used == now.length {
		s.current, s.used = (s.current+1)%len(s.phases), 0
	}
	p := now.choose(&s.choices)
	return traces.Access{Address: (p.start + p.nextBlock()) * s.line, Write: p.ops.fraction() < p.writes}
}

func (p *phase) choose(r *random) *part {
	if len(p.parts) == 1 {
		return p.parts[0]
	}
	i := 0
	for ticket := r.below(p.weight); ticket >= p.parts[i].weight; i++ {
		ticket -= p.parts[i].weight
	}
	return p.parts[i]
}
