package sim

import (
	"fmt"

	"github.com/wayout/wayout/rtl/netlist"
)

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

// Probe is a value that Record and Watch report.
type Probe struct {
	node              netlist.ID
	register, address int
}

// Node probes a node.
func Node(id netlist.ID) Probe { return Probe{node: id} }

// Entry probes one entry of a memory, or a plain register at address 0.
// An entry takes one probe.
func Entry(register, address int) Probe { return Probe{netlist.None, register, address} }

const (
	maxStateBytes  = 1 << 30
	maxBranchWidth = 6
)

// check refuses what an engine with that much state cannot run.
func check(circuit *netlist.Netlist, options Options, stateBytes int) error {
	if stateBytes > maxStateBytes {
		return fmt.Errorf("simulating this circuit's state takes %d MiB, past the limit of %d MiB",
			stateBytes>>20, maxStateBytes>>20)
	}
	for _, id := range options.Stop {
		if width := circuit.Nodes[id].Width; width != 1 {
			return fmt.Errorf("a stop signal has %d bits, expected 1", width)
		}
	}
	for _, branch := range options.Branch {
		if width := circuit.Nodes[branch.Node].Width; width > maxBranchWidth || branch.Rare && width > 1 {
			return fmt.Errorf("a branch signal has %d bits, expected at most %d, or 1 if it is rare",
				width, maxBranchWidth)
		}
	}
	return checkEntries(circuit, options.Probes)
}

func checkEntries(circuit *netlist.Netlist, probes []Probe) error {
	seen := map[Probe]bool{}
	for _, probe := range probes {
		if probe.node != netlist.None {
			continue
		}
		switch reg := &circuit.Registers[probe.register]; {
		case uint(probe.address) >= uint(reg.Depth):
			return fmt.Errorf("%s has no entry %d to probe", reg.Name, probe.address)
		case seen[probe]:
			return fmt.Errorf("entry %d of %s is probed twice", probe.address, reg.Name)
		}
		seen[probe] = true
	}
	return nil
}
