package harness

import (
	"fmt"

	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/traces"
)

// Play starts the cache afresh, runs a short trace to its end and returns every outcome.
func (h *Harness) Play(accesses []traces.Access) ([]Outcome, error) {
	all := make([]Outcome, 0, len(accesses))
	keep := func(_ []traces.Access, outcomes []Outcome) error {
		all = append(all, outcomes...)
		return nil
	}
	if err := h.Start(); err != nil {
		return nil, err
	}
	if err := h.Feed(accesses, keep); err != nil {
		return nil, err
	}
	err := h.Drain(keep)
	return all, err
}

// Fit tells a trace which cache its accesses are for.
func Fit(trace *traces.Reader, c sets.Config) error {
	if found, want := max(1, len(trace.Processes())), max(1, c.Processes); found != want {
		return fmt.Errorf("%s has %s, but the cache is built for %d", trace.Name(), words.Count(found, "process"), want)
	}
	return trace.SetCache(c.Line, c.AddressBits()-c.ProcessBits())
}

// ProcessOf returns the number of the process that an address belongs to.
func ProcessOf(c sets.Config, address uint64) int {
	return int(address >> (c.AddressBits() - c.ProcessBits()))
}
