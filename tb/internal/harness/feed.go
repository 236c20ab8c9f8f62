package harness

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/tb/internal/batches"
	"github.com/wayout/wayout/traces"
)

// Feed runs until the cache has accepted the last access. That one's outcome
// comes with the next Feed or Drain, so that batches leave no gap in the timing.
func (h *Harness) Feed(accesses []traces.Access, sink Sink) error {
	for len(accesses) > 0 {
		count := h.warmup.limit(min(len(accesses), batches.Size/(1+h.levels[0].Prefetch)))
		h.load(accesses[:count])
		h.aim(true, h.loaded)
		if err := h.collect(h.loaded-1, sink); err != nil {
			return err
		}
		h.advanceWarmup(count)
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
	h.warmup.end()
	h.aim(false, never)
	h.run(1)
	return h.Interrupted()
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
	if err := h.Interrupted(); err != nil {
		return err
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

// run runs until the stop signal or the limit, and returns how many cycles that was.
func (h *Harness) run(limit int) (ran int) {
	for ran < limit && h.Interrupted() == nil {
		asked := min(limit-ran, cyclesPerPoll)
		got := h.runSome(asked)
		if ran += got; got < asked {
			break
		}
	}
	return ran
}

func (h *Harness) runSome(cycles int) int {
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
