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
		if bothSets && evicts > 0 && writesBack > evicts && longestHitRun(lru) >= 3 && lru.firstChange(c.play("fifo", t)) == evicts {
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
		return int(*must(tb.Run(context.Background(), c.with("lru"), reader(text), tb.Options{Engine: "interp", MemLatency: latency})).Cycles)
	}
	return exercise{
		given: []file{{"trace.txt", text}},
		questions: []question{
			hexNumber(t[0].block/c.Sets, "Write the address in binary, and drop the offset's bits and the set's. That is not a whole number of hex digits."),
			numbers(each(t[:6], func(a access) int { return a.block % c.Sets }), "The set is the lowest bit above the offset. Compare with set_index."),
			number(lru.first(func(i int) bool { return lru[i].Hit }), "Find where resp_hit first rises, and read the row named access there. Accesses count from 1."),
			number(longestHitRun(lru), "Find the widest pulse of resp_hit, and count the clock's cycles under it."),
			number(evicts, "A miss evicts only in a full set. Look for the first tag that changes from one value to another."),
			numbers(registers(set, step.Before, "rank"), "Read the set that set_index names, while state is PICK: the fill changes the ranks."),
			hexNumber(int(lru[evicts-1].Evicted)/c.Sets, "It is the tag in the way that victim_way names, before the fill replaces it."),
			number(writesBack, "Not every eviction writes back. Look at the row named state."),
			hexNumber(int(lru[writesBack-1].Evicted)*c.Line, "It is the victim's address, not the request's: put its tag and set together, with an offset of 0."),
			number(cycles(3), "It is the number of the cycle of the last response. `wayout run` prints it."),
			number(cycles(20), "Each fetch and each write-back waits for memory. How many are there, and how much longer is each?"),
			written("req_addr is the request that the processor offers, and access_addr the one that the cache has taken. " +
				"During a miss req_ready is low, so the next request waits on the port. It is taken on the first rising edge with req_valid and req_ready both high."),
			written("With latency L, a hit takes 1 cycle, a miss L + 4 (LOOKUP, PICK, L + 1 of FETCH, FILL) and a write-back L + 1 more. " +
				"So cycles = 1 + hits + misses × (L + 4) + write-backs × (L + 1); the 1 takes the first request. " +
				"The textbook's formula leaves out the write-backs and the controller's own cycles."),
		},
	}
}
