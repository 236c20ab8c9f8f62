// Package harness runs accesses through a cache's circuit. It only feeds
// requests in and reads responses out: the circuit decides everything.
package harness

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/rtl/sim"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/traces"
)

const (
	// Batch is the most accesses that the circuit holds at once.
	Batch = 4096
	// MaxLatency is the longest that memory may take, in cycles.
	MaxLatency = 1_000_000
	// CacheModule is the first cache's index among the circuit's modules.
	CacheModule = 1

	never           = 1<<slotBits - 1 // a position that no batch reaches
	maxSearchCycles = 1 << 16
)

// Engine is sim.Compile or sim.Interpret.
type Engine func(*netlist.Netlist, sim.Options) (*sim.Sim, error)

// Options says how the world around the cache behaves.
type Options struct {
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
	Sim     *sim.Sim
	// Watch, while it is not nil, receives the probes' values in every cycle.
	Watch func(values []uint64)
	// WatchChanges is a faster Watch, that receives only their changes.
	WatchChanges func(cycles [][]sim.Change)

	// Lower receives what happens in L2 and L3, if it has a sink for them.
	Lower []Sink

	circuit circuit
	levels  []sets.Config
	options Options
	loaded  int             // accesses in the circuit: first the one that is still in the cache, if any
	batch   []traces.Access // those, for the sink
	words   []uint64

	lastCycle uint64
}

// New builds the circuit. Call Start and Reset next.
func New(config sets.Config, options Options) (*Harness, error) {
	if err := config.CheckCircuit(); err != nil {
		return nil, err
	}
	if options.StallSeed != 0 {
		options.Waits = RunAllWaits
	}
	h := &Harness{levels: config.Levels(), options: options}
	for _, level := range h.levels {
		if _, err := sets.UnitCircuit(level); err != nil {
			return nil, err
		}
	}
	var err error
	h.Netlist, err = rtl.Build("bench", func(m *rtl.Module) { h.circuit.describe(m, h.levels, options) })
	return h, err
}

// Start puts the circuit on an engine. Close Sim when done.
func (h *Harness) Start(engine Engine, probes []sim.Probe) (err error) {
	h.Sim, err = engine(h.Netlist, sim.Options{Probes: probes, Stop: []netlist.ID{h.circuit.stop}, Branch: h.circuit.branches})
	return err
}

// ClearCycles is how long the caches take to clear their sets after a reset.
func (h *Harness) ClearCycles() int {
	return slices.MaxFunc(h.levels, func(a, b sets.Config) int { return a.Sets - b.Sets }).Sets
}

// Reset resets the caches and lets them clear their sets.
func (h *Harness) Reset() {
	h.aim(false, never)
	h.Sim.Set(h.circuit.cleared.ID(), 0)
	h.Sim.Set(netlist.Reset, 1)
	h.run(1)
	h.Sim.Set(netlist.Reset, 0)
	h.run(h.ClearCycles())
	h.Sim.Set(h.circuit.cleared.ID(), 1)
	h.Sim.Poke(h.circuit.cycle.Index(), 0, 1)
}

// Cycle returns the number of the next cycle to run.
func (h *Harness) Cycle() uint64 { return h.peek(h.circuit.cycle, 1)[0] }

// Feed runs until the cache has accepted the last access. That one's outcome
// comes with the next Feed or Drain, so that batches leave no gap in the timing.
func (h *Harness) Feed(accesses []traces.Access, sink Sink) error {
	for len(accesses) > 0 {
		count := min(len(accesses), Batch/(1+h.levels[0].Prefetch))
		h.load(accesses[:count])
		h.aim(true, h.loaded)
		if err := h.collect(h.loaded-1, sink); err != nil {
			return err
		}
		accesses = accesses[count:]
	}
	return nil
}

// Drain ends the last access, and runs one more cycle that shows its effect.
func (h *Harness) Drain(sink Sink) error {
	if h.loaded > 0 {
		h.load(nil)
		h.aim(false, h.loaded+1)
		if err := h.collect(h.loaded, sink); err != nil {
			return err
		}
		h.lastCycle = h.Cycle() - 1
	}
	h.aim(false, never)
	h.run(1)
	return nil
}

func (h *Harness) load(accesses []traces.Access) {
	c, first := &h.circuit, h.loaded
	if h.loaded += len(accesses); !h.options.CountOnly {
		h.batch = append(h.batch, accesses...)
	}
	words := h.buffer(2 * len(accesses))
	addresses, writes := words[:len(accesses)], words[len(accesses):][:len(accesses)]
	for i, access := range accesses {
		addresses[i], writes[i] = access.Address, bit(access.Write)
	}
	h.Sim.Poke(c.address.Index(), first, addresses...)
	h.Sim.Poke(c.write.Index(), first, writes...)
	h.Sim.Poke(c.issued.Index(), 0, uint64(first))
	for _, l := range c.levels {
		if l.answered != nil {
			h.Sim.Poke(l.answered.Index(), 0, 0)
		}
	}
}

func bit(b bool) uint64 {
	if b {
		return 1
	}
	return 0
}

// aim says whether there are requests, where to stop, and how to wait.
func (h *Harness) aim(offering bool, stopIssued int) {
	c := &h.circuit
	set := func(input rtl.Signal, value int) { h.Sim.Set(input.ID(), uint64(value)) }
	h.Sim.Set(c.offering.ID(), bit(offering))
	set(c.stopIssued, stopIssued)
	watched := h.Watch != nil || h.WatchChanges != nil
	for _, l := range c.levels {
		if h.options.Waits == RunAllWaits || h.options.Waits == RunWatchedWaits && watched {
			set(l.wait, l.delay)
			set(l.skipped, 0)
		} else {
			set(l.wait, 0)
			set(l.skipped, l.delay)
		}
	}
}

// collect runs to the stop, where count accesses have ended, and passes those on.
func (h *Harness) collect(count int, sink Sink) error {
	patience := 0 // more cycles than one access can take
	for level := len(h.levels) - 1; level >= 0; level-- {
		patience = maxSearchCycles + 3*(h.circuit.levels[level].delay+patience)
	}
	patience *= 1 + h.levels[0].Prefetch
	for issued := uint64(never); h.run(patience) == patience; {
		before := issued
		if issued = h.peek(h.circuit.issued, 1)[0]; issued == before {
			return fmt.Errorf("%s found no victim in %d cycles", h.policyNames(), maxSearchCycles)
		}
	}
	if h.loaded -= count; h.options.CountOnly {
		return h.checkWays()
	}
	for i, lower := range h.Lower {
		if err := h.deliver(i+1, nil, lower); err != nil {
			return err
		}
	}
	err := h.deliver(0, h.batch[:count], sink)
	h.batch = append(h.batch[:0], h.batch[count:]...)
	return err
}

func (h *Harness) policyNames() string {
	var names []string
	for _, level := range h.levels {
		names = append(names, level.Policy.Name())
	}
	return strings.Join(slices.Compact(names), " or ")
}

func (h *Harness) run(cycles int) int {
	switch {
	case h.Watch != nil:
		return h.Sim.Record(cycles, h.Watch)
	case h.WatchChanges != nil:
		return h.Sim.Watch(cycles, h.WatchChanges)
	}
	return h.Sim.Run(cycles)
}

func (h *Harness) peek(register *rtl.Register, count int) []uint64 {
	h.Sim.Peek(register.Index(), 0, h.buffer(count))
	return h.words
}

func (h *Harness) buffer(count int) []uint64 {
	h.words = slices.Grow(h.words[:0], count)[:count]
	return h.words
}
