package harness

import (
	"fmt"

	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/rtl/sim"
)

// CheckEngine refuses the name of an engine that runs no circuit.
func CheckEngine(name string) error {
	if name != "" && name != "rtl" && name != "interp" {
		return fmt.Errorf("found the engine %q, expected rtl or interp", name)
	}
	return nil
}

// Engine says what runs the circuit: "rtl", which is native code, or "interp".
// The note says why, if the options did not ask for that one.
func (h *Harness) Engine() (name, note string) {
	if h.options.Engine == "interp" {
		return "interp", ""
	}
	if err := sim.CheckCompiler(); err != nil {
		return "interp", fmt.Sprintf("%v, so this ran on the slower interp engine", err)
	}
	return "rtl", ""
}

// Start resets the caches and lets them clear their sets. The first time, it
// puts the circuit on its engine, and then Netlist and Probes must stay as they are.
func (h *Harness) Start() (err error) {
	if h.Sim == nil {
		start := sim.Compile
		if engine, _ := h.Engine(); engine == "interp" {
			start = sim.Interpret
		}
		options := sim.Options{Probes: h.Probes, Stop: []netlist.ID{h.circuit.stop}, Branch: h.circuit.branches}
		if h.Sim, err = start(h.Netlist, options); err != nil {
			return err
		}
	}
	h.aim(false, never)
	h.Sim.Set(h.circuit.cleared.ID(), 0)
	h.Sim.Set(netlist.Reset, 1)
	h.run(1)
	h.Sim.Set(netlist.Reset, 0)
	h.run(h.ClearCycles())
	h.Sim.Set(h.circuit.cleared.ID(), 1)
	h.Sim.Poke(h.circuit.cycle.Index(), 0, 1)
	return nil
}

// Close frees the engine, if it was started.
func (h *Harness) Close() {
	if h.Sim != nil {
		h.Sim.Close()
	}
}
