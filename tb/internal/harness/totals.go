package harness

import (
	"fmt"

	"github.com/wayout/wayout/rtl"
)

// Totals is what one level has done since the reset or ClearTotals. Prefetches count as accesses.
type Totals struct {
	Accesses, Writes, Misses, WriteMisses, Evictions, Writebacks uint64
	// LastCycle is that of L1's last response, after a Drain or at the end of a warm-up.
	LastCycle uint64
}

// tally counts one level's responses, in place of a log.
type tally struct {
	responses, writes, misses, writeMisses, evictions, writebacks *rtl.Register
	strayWay                                                      *rtl.Register // a victim that does not exist, or 0
}

func (c *circuit) countResponses(i int) {
	m, l := c.m, c.levels[i]
	port := l.cache.Port
	register := func(name string, width int) *rtl.Register { return m.Register(fmt.Sprint(name, i+1), width) }
	count := func(name string, when, step rtl.Signal) *rtl.Register {
		r := register(name, 64)
		r.Set(when, r.Q.Add(step.Extend(64)))
		return r
	}
	wasWrite := register("was_write", 1)
	wasWrite.Set(l.offered.valid.And(l.reqReady), l.offered.write)

	missed := l.respValid.And(port("resp_hit").Not())
	l.responses, l.writes = count("responses", l.respValid, c.always), count("writes", l.respValid, wasWrite.Q)
	l.misses, l.writeMisses = count("misses", missed, c.always), count("write_misses", missed, wasWrite.Q)
	l.evictions = count("evictions", l.respFill, port("resp_evict"))
	l.writebacks = count("writebacks", l.respFill, port("resp_evict_dirty"))
	way := port("resp_way")
	l.strayWay = register("stray_way", way.Width())
	l.strayWay.Set(l.respFill.And(way.Exceeds(l.Ways-1)), way)
}

// Totals returns a level's counts, if the options say CountOnly.
func (h *Harness) Totals(level int) Totals {
	t := h.circuit.levels[level].tally
	value := func(r *rtl.Register) uint64 { return h.peek(r, 1)[0] }
	return Totals{
		value(t.responses), value(t.writes), value(t.misses), value(t.writeMisses),
		value(t.evictions), value(t.writebacks), h.lastCycle,
	}
}

// ClearTotals starts a level's counts again from 0.
func (h *Harness) ClearTotals(level int) {
	t := h.circuit.levels[level].tally
	for _, r := range []*rtl.Register{t.responses, t.writes, t.misses, t.writeMisses, t.evictions, t.writebacks} {
		h.Sim.Poke(r.Index(), 0, 0)
	}
}

func (h *Harness) checkWays() error {
	for _, l := range h.circuit.levels {
		if way := h.peek(l.strayWay, 1)[0]; way != 0 {
			return l.noSuchWay(int(way))
		}
	}
	return nil
}
