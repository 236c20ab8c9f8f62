// Package harness runs accesses through a cache's circuit. It only feeds
// requests in and reads responses out: the circuit decides everything.
package harness

import (
	"fmt"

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
	// CacheModule is the cache's index among the circuit's modules.
	CacheModule = 1

	never           = 1<<slotBits - 1 // a position that no batch reaches
	maxSearchCycles = 1 << 16
)

// Outcome is the cache's response to one access.
type Outcome struct {
	Evicted                uint64 // the first byte of the line that went, if Evicts
	Cycle                  uint64 // of the response; the first cycle after reset is 1
	Way                    int32  // -1 if no way was hit or filled
	Hit, Evicts, Writeback bool
}

// Sink receives accesses with their outcomes. The slices are reused.
type Sink func([]traces.Access, []Outcome) error

// Engine is sim.Compile or sim.Interpret.
type Engine func(*netlist.Netlist, sim.Options) (sim.Sim, error)

// Options says how the world around the cache behaves.
type Options struct {
	MemLatency int
	// StallSeed, from 1 to 65535, makes the processor and memory pause at random.
	StallSeed int
	// EveryCycle runs the cycles spent waiting for memory even while no one watches.
	EveryCycle bool
}

// Harness is a cache with a processor and a memory.
type Harness struct {
	Netlist *netlist.Netlist
	Sim     sim.Sim
	// Watch, while it is not nil, receives the probes' values in every cycle.
	Watch func(values []uint64)

	circuit  circuit
	config   sets.Config
	options  Options
	batch    []traces.Access // first the access that is still in the cache, if any
	outcomes []Outcome
	words    []uint64
}

// New builds the circuit. Call Start and Reset next.
func New(config sets.Config, options Options) (*Harness, error) {
	if _, err := sets.UnitCircuit(config); err != nil {
		return nil, err
	}
	h := &Harness{config: config, options: options, outcomes: make([]Outcome, Batch), words: make([]uint64, Batch)}
	var err error
	h.Netlist, err = rtl.Build("bench", func(m *rtl.Module) { h.circuit.describe(m, config, options.StallSeed) })
	return h, err
}

// Start puts the circuit on an engine. Close Sim when done.
func (h *Harness) Start(engine Engine, probes []sim.Probe) (err error) {
	h.Sim, err = engine(h.Netlist, sim.Options{Probes: probes, Stop: ids(h.circuit.stops), Branch: ids(h.circuit.branches)})
	return err
}

// Reset resets the cache and lets it clear its sets.
func (h *Harness) Reset() {
	h.aim(0, never, never)
	h.Sim.Set(netlist.Reset, 1)
	h.run(1)
	h.Sim.Set(netlist.Reset, 0)
	h.run(h.config.Sets)
	h.Sim.Poke(h.circuit.cycle.Index(), 0, 1)
}

// Cycle returns the number of the next cycle to run.
func (h *Harness) Cycle() uint64 { return h.peek(h.circuit.cycle, 1)[0] }

// Feed runs until the cache has accepted the last access. That one's outcome
// comes with the next Feed or Drain, so that batches leave no gap in the timing.
func (h *Harness) Feed(accesses []traces.Access, sink Sink) error {
	for len(accesses) > 0 {
		count := min(len(accesses), Batch)
		h.load(accesses[:count])
		h.aim(len(h.batch), len(h.batch), never)
		if err := h.collect(len(h.batch)-1, sink); err != nil {
			return err
		}
		accesses = accesses[count:]
	}
	return nil
}

// Drain ends the last access, and runs one more cycle that shows its effect.
func (h *Harness) Drain(sink Sink) error {
	h.load(nil)
	h.aim(len(h.batch), never, len(h.batch))
	if err := h.collect(len(h.batch), sink); err != nil {
		return err
	}
	h.aim(0, never, never)
	h.run(1)
	return nil
}

func (h *Harness) load(accesses []traces.Access) {
	c, first := &h.circuit, len(h.batch)
	h.batch = append(h.batch, accesses...)
	words := h.words[:len(accesses)]
	for i, access := range accesses {
		words[i] = access.Address
	}
	h.Sim.Poke(c.address.Index(), first, words...)
	for i, access := range accesses {
		var write uint64
		if access.Write {
			write = 1
		}
		words[i] = write
	}
	h.Sim.Poke(c.write.Index(), first, words...)
	h.Sim.Poke(c.issued.Index(), 0, uint64(first))
	h.Sim.Poke(c.answered.Index(), 0, 0)
}

// aim says how many requests there are, where to stop, and how to wait for memory.
func (h *Harness) aim(loaded, stopIssued, stopAnswered int) {
	c := &h.circuit
	wait := 0
	if h.Watch != nil || h.options.EveryCycle || h.options.StallSeed != 0 {
		wait = h.options.MemLatency
	}
	set := func(input rtl.Signal, value int) { h.Sim.Set(input.ID(), uint64(value)) }
	set(c.loaded, loaded)
	set(c.stopIssued, stopIssued)
	set(c.stopAnswered, stopAnswered)
	set(c.wait, wait)
	set(c.skipped, h.options.MemLatency-wait)
}

// collect runs to the stop, where count accesses have ended, and passes those on.
func (h *Harness) collect(count int, sink Sink) error {
	patience := maxSearchCycles + 3*h.options.MemLatency
	for answered := uint64(0); h.run(patience) == patience; {
		before := answered
		if answered = h.peek(h.circuit.answered, 1)[0]; answered == before {
			return fmt.Errorf("%s found no victim in %d cycles", h.config.Policy.Name(), maxSearchCycles)
		}
	}
	outcomes, err := h.readOutcomes(count)
	if err == nil {
		err = sink(h.batch[:count], outcomes)
	}
	h.batch = append(h.batch[:0], h.batch[count:]...)
	return err
}

func (h *Harness) readOutcomes(count int) ([]Outcome, error) {
	outcomes := h.outcomes[:count]
	for i, result := range h.peek(h.circuit.result, count) {
		way := int32(result >> flagBits)
		if result&(flagHit|flagFill) == 0 {
			way = -1
		} else if int(way) >= h.config.Ways {
			return nil, fmt.Errorf("%s chose way %d as its victim, expected 0 to %d", h.config.Policy.Name(), way, h.config.Ways-1)
		}
		outcomes[i] = Outcome{Way: way, Hit: result&flagHit != 0, Evicts: result&flagEvict != 0, Writeback: result&flagEvictDirty != 0}
	}
	for i, address := range h.peek(h.circuit.evicted, count) {
		if outcomes[i].Evicts {
			outcomes[i].Evicted = address
		}
	}
	for i, cycle := range h.peek(h.circuit.endedAt, count) {
		outcomes[i].Cycle = cycle
	}
	return outcomes, nil
}

func (h *Harness) run(cycles int) int {
	if h.Watch != nil {
		return h.Sim.Record(cycles, h.Watch)
	}
	return h.Sim.Run(cycles)
}

func (h *Harness) peek(register *rtl.Register, count int) []uint64 {
	h.Sim.Peek(register.Index(), 0, h.words[:count])
	return h.words[:count]
}

func ids(signals []rtl.Signal) []netlist.ID {
	var each []netlist.ID
	for _, s := range signals {
		each = append(each, s.ID())
	}
	return each
}
