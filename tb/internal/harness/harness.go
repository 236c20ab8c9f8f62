// Package harness runs accesses through a cache's circuit. It only feeds
// requests in and reads responses out: the circuit decides everything.
package harness

import (
	"fmt"
	"slices"

	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/rtl/sim"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/traces"
)

const (
	// MaxLatency is the longest that memory may take, in cycles.
	MaxLatency = 1_000_000
	// CacheModule is the first cache's index among the circuit's modules.
	CacheModule = 1

	never           = 1<<slotBits - 1 // a position that no batch reaches
	maxSearchCycles = 1 << 16
	cyclesPerPoll   = 1 << 13 // of Interrupted: under a second, even on the interpreter
)

// Options says how the world around the cache behaves.
type Options struct {
	// Engine is "rtl", which empty means too, or "interp".
	Engine     string
	MemLatency int
	// StallSeed, from 1 to 65535, makes the processor and memory pause at random.
	StallSeed int
	Waits     Waits
	// CountOnly keeps [Totals] instead of passing outcomes to sinks, which is faster.
	CountOnly bool
	// Labelled adds the registers behind [Harness.Labels].
	Labelled bool
}

// Waits says whether the cycles spent waiting for memory are run, or only counted.
// With stalls they are always run.
type Waits int

// The choices.
const (
	RunWatchedWaits Waits = iota
	RunAllWaits
	CountAllWaits // the fastest, but a watcher would miss those cycles
)

// Harness is up to three levels of cache, with a processor and a memory.
type Harness struct {
	Netlist *netlist.Netlist
	Sim     *sim.Sim // nil until Start
	// Probes are the values that a watcher receives.
	Probes []sim.Probe
	// Watch, while it is not nil, receives the probes' values in every cycle.
	Watch func(values []uint64)
	// WatchChanges is a faster Watch, that receives only their changes.
	WatchChanges func(cycles [][]sim.Change)

	// Interrupted is asked now and then. Once it gives an error, the cache stays
	// where it is, and Feed and Drain return that error.
	Interrupted func() error

	// Lower receives what happens in L2 and L3, if it has a sink for them.
	Lower []Sink

	circuit circuit
	levels  []sets.Config
	options Options
	loaded  int             // accesses in the circuit: first the one that is still in the cache, if any
	batch   []traces.Access // those, for the sink
	words   []uint64

	lastCycle uint64
	warmup    warmup
}

// New builds the circuit. Call Start or Play next, and Close when done.
func New(config sets.Config, options Options) (*Harness, error) {
	if err := config.CheckCircuit(); err != nil {
		return nil, err
	}
	if options.StallSeed != 0 {
		options.Waits = RunAllWaits
	}
	h := &Harness{levels: config.Levels(), options: options, Interrupted: func() error { return nil }}
	for _, level := range h.levels {
		if _, err := sets.UnitCircuit(level); err != nil {
			return nil, err
		}
	}
	var err error
	h.Netlist, err = rtl.Build("bench", func(m *rtl.Module) { h.circuit.describe(m, h.levels, options) })
	return h, err
}

// ClearCycles is how long the caches take to clear their sets after a reset.
func (h *Harness) ClearCycles() int {
	return slices.MaxFunc(h.levels, func(a, b sets.Config) int { return a.Sets - b.Sets }).Sets
}

// LongestWait bounds the cycles that one request to memory or a lower level waits.
func (h *Harness) LongestWait() (cycles int) {
	for _, l := range h.circuit.levels {
		cycles += l.delay + 1
	}
	return cycles
}

// Cycle returns the number of the next cycle to run.
func (h *Harness) Cycle() uint64 { return h.peek(h.circuit.cycle, 1)[0] }

// CheckLatency refuses a memory latency that the harness cannot count. 0 is the default.
func CheckLatency(cycles int) error {
	if cycles < 0 || cycles > MaxLatency {
		return fmt.Errorf("found a memory latency of %d cycles, expected 1 to %d", cycles, MaxLatency)
	}
	return nil
}
