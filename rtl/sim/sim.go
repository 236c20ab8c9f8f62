// Package sim runs a netlist cycle by cycle, on either of two engines that give
// the same results: a plain interpreter, and native code made through WebAssembly.
package sim

import (
	"fmt"

	"github.com/wayout/wayout/rtl/netlist"
)

// Sim is a running circuit, from [Compile] or [Interpret]. All its inputs and
// registers start at 0. Registers are named by their index in the netlist.
type Sim struct {
	circuit *netlist.Netlist
	engine  engine
	values  []uint64 // of the probes, for Record
	probed  []bool   // by register: an entry has a probe
	fresh   bool     // probes may have changed unseen
}

type engine interface {
	set(input netlist.ID, value uint64)
	poke(register, address int, values []uint64)
	peek(register, address int, into []uint64)
	run(limit int) int
	// watch runs some cycles, and none only at a stop. If fresh, the first lists every probe.
	watch(limit int, fresh bool) (cycles [][]Change)
	close()
}

// Change is the new value of the probe with that index in [Options].
type Change struct {
	Probe int
	Value uint64
}

func newSim(e engine, circuit *netlist.Netlist, options Options) *Sim {
	s := &Sim{circuit: circuit, engine: e, fresh: true}
	s.values, s.probed = make([]uint64, len(options.Probes)), make([]bool, len(circuit.Registers))
	for _, probe := range options.Probes {
		if probe.node == netlist.None {
			s.probed[probe.register] = true
		}
	}
	return s
}

// Set holds an input at a value from now on. It panics on any other node.
func (s *Sim) Set(input netlist.ID, value uint64) {
	if op := s.circuit.Nodes[input].Op; op != netlist.Input {
		panic(fmt.Sprintf("sim: cannot set node %d, which is no input but %s", input, op))
	}
	s.engine.set(input, value)
}

// Poke stores values in a register, from an address up (0 for a plain register).
// It panics if the register has no such entries.
func (s *Sim) Poke(register, address int, values ...uint64) {
	s.checkRange(register, address, len(values))
	s.fresh = s.fresh || s.probed[register]
	s.engine.poke(register, address, values)
}

// Peek is the reverse of Poke.
func (s *Sim) Peek(register, address int, into []uint64) {
	s.checkRange(register, address, len(into))
	s.engine.peek(register, address, into)
}

func (s *Sim) checkRange(register, address, count int) {
	if reg := &s.circuit.Registers[register]; address < 0 || address+count > reg.Depth {
		last := address + count - 1
		panic(fmt.Sprintf("sim: found entries %d to %d of %s, expected 0 to %d", address, last, reg.Name, reg.Depth-1))
	}
}

// Run runs at most limit cycles and returns how many it ran.
func (s *Sim) Run(limit int) int {
	s.fresh = true
	return s.engine.run(limit)
}

// Record is Run, but passes each the value of every probe during each cycle.
// The slice is reused, and each must not change it.
func (s *Sim) Record(limit int, each func(values []uint64)) int {
	s.fresh = true
	return s.Watch(limit, func(cycles [][]Change) {
		for _, changes := range cycles {
			for _, c := range changes {
				s.values[c.Probe] = c.Value
			}
			each(s.values)
		}
	})
}

// Watch is a faster Record. It passes each some cycles at a time, and for every
// cycle the probes that differ from the one before, in order. The first cycle
// lists them all, as does the first after a Run, or a Poke of a probed register.
// The slices are reused.
func (s *Sim) Watch(limit int, each func(cycles [][]Change)) (ran int) {
	for ran < limit {
		cycles := s.engine.watch(limit-ran, s.fresh)
		if len(cycles) == 0 {
			break
		}
		ran, s.fresh = ran+len(cycles), false
		each(cycles)
	}
	return ran
}

// Close frees the engine's memory.
func (s *Sim) Close() { s.engine.close() }
