// Package sim runs a netlist cycle by cycle, on either of two engines that give
// the same results: a plain interpreter, and native code made through WebAssembly.
package sim

import (
	"errors"
	"fmt"

	"github.com/wayout/wayout/rtl/netlist"
)

// Sim is a running circuit. All its inputs and registers start at 0.
// Registers are named by their index in the netlist.
type Sim interface {
	// Set holds an input at a value from now on.
	Set(input netlist.ID, value uint64)
	// Poke stores values in a register, from an address up (0 for a plain register).
	Poke(register, address int, values ...uint64)
	// Peek is the reverse of Poke.
	Peek(register, address int, into []uint64)
	// Run runs at most limit cycles and returns how many it ran.
	Run(limit int) int
	// Record is Run, but passes each the value of every probe during each cycle.
	// The slice is reused, and each must not change it.
	Record(limit int, each func(values []uint64)) int
	// Changed lists, during a call of each, the probes that differ from the
	// cycle recorded before, or from 0 at first, in order. The slice is reused.
	Changed() []int32
	// Close frees the engine's memory.
	Close()

	// Only this package implements Sim, so it may gain methods.
	sealed()
}

// Options says what to watch and when to stop.
type Options struct {
	Probes []Probe
	// Stop lists one-bit nodes. A run ends before a cycle in which one is 1.
	Stop []netlist.ID
	// Branch lists narrow nodes, such as a state register, that decide which
	// logic matters in a cycle. The compiled engine makes separate code for
	// each of their values, in this order. This changes its speed and nothing else.
	Branch []Branch
}

// Branch is a node that the compiled engine branches on.
type Branch struct {
	Node netlist.ID
	// Rare says that the node, of one bit, is seldom 1. All such cycles share
	// one plain version of the code, and the others know that it is 0.
	Rare bool
}

// Probe is a value that Record reports.
type Probe struct {
	node              netlist.ID
	register, address int
}

// Node probes a node.
func Node(id netlist.ID) Probe { return Probe{node: id} }

// Entry probes one entry of a memory, or a plain register at address 0.
func Entry(register, address int) Probe { return Probe{netlist.None, register, address} }

// ErrNoCompiler is returned by [Compile] where native code cannot be made.
var ErrNoCompiler = errors.New("this system cannot run compiled code")

const (
	maxStateBytes  = 1 << 30
	maxBranchWidth = 6
)

// check refuses what an engine with that much state cannot run.
func check(circuit *netlist.Netlist, options Options, stateBytes int) error {
	if stateBytes > maxStateBytes {
		return fmt.Errorf("simulating this circuit's state takes %d MiB, past the limit of %d MiB", stateBytes>>20, maxStateBytes>>20)
	}
	for _, id := range options.Stop {
		if width := circuit.Nodes[id].Width; width != 1 {
			return fmt.Errorf("a stop signal has %d bits, expected 1", width)
		}
	}
	for _, branch := range options.Branch {
		if width := circuit.Nodes[branch.Node].Width; width > maxBranchWidth || branch.Rare && width > 1 {
			return fmt.Errorf("a branch signal has %d bits, expected at most %d, or 1 if it is rare", width, maxBranchWidth)
		}
	}
	for _, probe := range options.Probes {
		if probe.node == netlist.None && uint(probe.address) >= uint(circuit.Registers[probe.register].Depth) {
			return fmt.Errorf("%s has no entry %d to probe", circuit.Registers[probe.register].Name, probe.address)
		}
	}
	return nil
}
