package harness

import (
	"fmt"
	"slices"

	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/traces"
)

// Outcome is a cache's response to one access.
type Outcome struct {
	Evicted                uint64 // the first byte of the line that went, if Evicts
	Cycle                  uint64 // of the response; the first cycle after reset is 1
	Way                    int32  // -1 if no way was hit or filled
	Hit, Evicts, Writeback bool
	Prefetch               bool // the access is the prefetcher's own
}

// Sink receives accesses with their outcomes. The slices are reused.
type Sink func([]traces.Access, []Outcome) error

// Bits of a logged result, above which is the way.
const (
	flagHit = 1 << iota
	flagFill
	flagEvict
	flagEvictDirty
	flagWrite
	flagPrefetch
	flagBits = iota
)

// responseLog holds one level's responses during a batch.
type responseLog struct {
	answered                        *rtl.Register
	result, evicted, endedAt, asked *rtl.Register

	accesses []traces.Access
	outcomes []Outcome
}

func (c *circuit) logResponses(i int) {
	m, l := c.m, c.levels[i]
	port := l.cache.Port
	// An access makes at most two in the next level.
	l.answered = m.Register(fmt.Sprint("answered", i+1), slotBits+i)
	counters.Wrapping(l.answered).Increment(l.respValid)
	log := func(name string, when, value rtl.Signal) *rtl.Register {
		memory := m.Memory(fmt.Sprint(name, i+1), value.Width(), l.answered.Q)
		memory.Set(when, value)
		return memory
	}

	kind, evict := m.Const(2, 0), port("resp_evict")
	if l.serving != nil {
		kind, l.asked = rtl.Concat(l.serving.prefetch, l.serving.write), log("asked", l.respValid, l.serving.address)
	}
	result := rtl.Concat(port("resp_way"), kind, port("resp_evict_dirty"), evict, l.respFill, port("resp_hit"))
	l.result = log("result", l.respValid, result)
	l.evicted = log("evicted", evict, port("resp_evict_addr"))
	l.endedAt = log("ended_at", l.respValid, c.now)
}

func (h *Harness) answered(level int) int { return int(h.peek(h.circuit.levels[level].answered, 1)[0]) }

// deliver passes a level's log on. The accesses are those given, unless the log has its own.
func (h *Harness) deliver(level int, accesses []traces.Access, sink Sink) error {
	l, count := h.circuit.levels[level], h.answered(level)
	l.outcomes = slices.Grow(l.outcomes[:0], count)[:count]
	outcomes := l.outcomes
	if l.serving != nil {
		l.accesses = l.accesses[:0]
		for _, address := range h.peek(l.asked, count) {
			l.accesses = append(l.accesses, traces.Access{Address: address})
		}
		accesses = l.accesses
	}
	for i, result := range h.peek(l.result, count) {
		way := int32(result >> flagBits)
		if result&(flagHit|flagFill) == 0 {
			way = -1
		} else if int(way) >= l.Ways {
			return l.noSuchWay(int(way))
		}
		outcomes[i] = Outcome{
			Way: way, Hit: result&flagHit != 0, Evicts: result&flagEvict != 0,
			Writeback: result&flagEvictDirty != 0, Prefetch: result&flagPrefetch != 0,
		}
		if result&flagWrite != 0 {
			accesses[i].Write = true
		}
	}
	for i, address := range h.peek(l.evicted, count) {
		if outcomes[i].Evicts {
			outcomes[i].Evicted = address
		}
	}
	for i, cycle := range h.peek(l.endedAt, count) {
		outcomes[i].Cycle = cycle
	}
	return sink(accesses, outcomes)
}

func (l *level) noSuchWay(way int) error {
	return fmt.Errorf("%s chose way %d as its victim, expected 0 to %d", l.Policy.Name(), way, l.Ways-1)
}
