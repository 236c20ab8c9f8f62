package tb

import (
	"context"
	"errors"
	"fmt"

	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/traces"
)

// maxComparedLines keeps the circuits of a comparison to a few GiB.
const maxComparedLines = 1 << 28

// Compare drives one pass over a trace through several caches at once. It
// returns what [Run] would for each, in the order of configs.
//
// The caches must agree in line size and address width, which decide how the
// trace becomes accesses. A log or a waveform is of one cache, so the options
// may ask for neither. A policy that has no circuit runs on the golden engine,
// whichever the others use. If ctx ends first, Compare returns its error.
func Compare(ctx context.Context, configs []sets.Config, trace *traces.Reader, options Options) ([]Result, error) {
	if len(configs) == 0 {
		return nil, errors.New("there is no cache to compare")
	}
	if options.Log != nil || options.Waves != nil || options.Traffic {
		return nil, errors.New("a log, a waveform or the other write policy's traffic is of one cache, " +
			"so a comparison takes none")
	}
	for _, c := range configs[1:] {
		if err := checkAlike(configs[0], c); err != nil {
			return nil, err
		}
	}
	var jobs []job
	lines := 0
	for _, c := range configs {
		for _, level := range c.Levels() {
			if options.Engine != "golden" && c.CheckCircuit() == nil {
				lines += level.Sets * level.Ways
			}
		}
		jobs = append(jobs, job{c, options.compared(c)})
	}
	if lines > maxComparedLines {
		return nil, fmt.Errorf("the circuits have %d lines together, past the limit of %d in a comparison; "+
			"name fewer policies, or use the golden engine", lines, maxComparedLines)
	}
	results, err := runAll(ctx, jobs, trace)
	if err != nil {
		return nil, err
	}
	return results, nil
}

// checkAlike refuses two caches for which a trace would become different accesses.
func checkAlike(a, b sets.Config) error {
	switch {
	case a.Line != b.Line:
		return fmt.Errorf("found lines of %d and of %s, expected one size in a comparison",
			a.Line, words.Count(b.Line, "byte"))
	case a.Processes != b.Processes:
		return fmt.Errorf("found %d and %s, expected one number in a comparison",
			a.Processes, words.Count(b.Processes, "process"))
	case a.AddressBits() != b.AddressBits():
		return fmt.Errorf("found addresses of %d and of %s, expected one width in a comparison",
			a.AddressBits(), words.Count(b.AddressBits(), "bit"))
	}
	return nil
}
