package lab

import (
	"context"
	"slices"

	"github.com/wayout/wayout/tb"
	"github.com/wayout/wayout/tb/replay"
)

func waveformCache() cache { return cache{Sets: 2, Ways: 4, Line: 16, AddrBits: 16} }

// waveformTrace shows all that the controller does: a run of hits, a clean
// eviction that LRU and FIFO disagree on, and later a dirty one.
func waveformTrace(r *random) trace {
	c := waveformCache()
	for {
		pool := r.blocks(12, 0xf00)
		t := make(trace, 30)
		for i := range t {
			t[i].block = 0x100 + pool[r.below(len(pool))].block
			t[i].offset, t[i].write = 4*r.below(4), r.percent(25)
		}
		lru := c.play("lru", t)
		evicts, writesBack := firstEviction(lru), firstWriteback(lru)
		bothSets := slices.ContainsFunc(t[:6], func(a access) bool { return a.block%c.Sets != t[0].block%c.Sets })
		showsAll := bothSets && evicts > 0 && writesBack > evicts && longestHitRun(lru) >= 3
		if showsAll && lru.firstChange(c.play("fifo", t)) == evicts {
			return t
		}
	}
}

func firstEviction(o outcomes) int  { return o.first(func(i int) bool { return o[i].Evicts }) }
func firstWriteback(o outcomes) int { return o.first(func(i int) bool { return o[i].Writeback }) }

func longestHitRun(o outcomes) (longest int) {
	run := 0
	for _, outcome := range o {
		if run++; !outcome.Hit {
			run = 0
		}
		longest = max(longest, run)
	}
	return longest
}

func waveformLab(r *random) exercise {
	c, t := waveformCache(), waveformTrace(r)
	text, lru := t.asAddresses(c.Line), c.play("lru", t)
	evicts, writesBack := firstEviction(lru), firstWriteback(lru)
	set := c.record("lru", text, t[evicts-1].block%c.Sets)
	step := set.Steps[slices.IndexFunc(set.Steps, func(s replay.Step) bool { return s.Access == uint64(evicts) })]
	cycles := func(latency int) int {
		options := tb.Options{Engine: "interp", MemLatency: latency}
		return int(*must(tb.Run(context.Background(), c.with("lru"), reader(text), options)).Cycles)
	}
	return exercise{
		given: []file{{"trace.txt", text}},
		questions: []question{
			hexNumber(t[0].block / c.Sets),
			numbers(each(t[:6], func(a access) int { return a.block % c.Sets })),
			number(lru.first(func(i int) bool { return lru[i].Hit })),
			number(longestHitRun(lru)),
			number(evicts),
			numbers(registers(set, step.Before, "rank")),
			hexNumber(int(lru[evicts-1].Evicted) / c.Sets),
			number(writesBack),
			hexNumber(int(lru[writesBack-1].Evicted) * c.Line),
			number(cycles(3)),
			number(cycles(20)),
			written(),
			written(),
		},
	}
}
