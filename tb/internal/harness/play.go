package harness

import (
	"errors"

	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/rtl/sim"
	"github.com/wayout/wayout/traces"
)

// Fastest is the compiled engine where that can run, and otherwise the interpreter.
func Fastest(circuit *netlist.Netlist, options sim.Options) (sim.Sim, error) {
	s, err := sim.Compile(circuit, options)
	if errors.Is(err, sim.ErrNoCompiler) {
		return sim.Interpret(circuit, options)
	}
	return s, err
}

// Play resets the cache, runs a short trace to its end and returns every outcome.
func (h *Harness) Play(accesses []traces.Access) ([]Outcome, error) {
	all := make([]Outcome, 0, len(accesses))
	keep := func(_ []traces.Access, outcomes []Outcome) error {
		all = append(all, outcomes...)
		return nil
	}
	h.Reset()
	if err := h.Feed(accesses, keep); err != nil {
		return nil, err
	}
	err := h.Drain(keep)
	return all, err
}
