package lab

import (
	_ "embed"
	"strings"

	"github.com/wayout/wayout/tb"
	"github.com/wayout/wayout/tb/cosim"
)

var (
	//go:embed units/lru.v
	lruVerilog string
	//go:embed units/plru.v
	plruVerilog string
)

func verilogCache() cache { return cache{Sets: 4, Ways: 4, Line: usualLine, AddrBits: 16} }

// fault is a slip that turns the LRU unit into another policy. So the model
// knows what the faulty unit does, and only the mended one needs a simulator.
type fault struct{ policy, right, wrong string }

func faults() []fault {
	return []fault{
		{"fifo", "(hit || fill)", "(fill)"},
		{"lip", "(hit || fill)", "(hit)"},
		{"mru", "victim_way = first", "victim_way = fourth"},
	}
}

func verilogLab(r *random) exercise {
	c, f, short := verilogCache(), faults()[r.below(3)], partingTrace(r)
	var t trace
	var lru, faulty outcomes
	for lru.firstChange(faulty) == 0 || faulty.misses() <= lru.misses() {
		// A few blocks at a time, which drift: LRU's home ground.
		t = make(trace, 400)
		for i, pace := 0, r.between(4, 12); i < len(t); i++ {
			t[i].block = i/pace + r.below(20)
			t[i].offset, t[i].write = 8*r.below(8), r.percent(20)
		}
		lru, faulty = c.play("lru", t), c.play(f.policy, t)
	}
	fails := lru.firstChange(faulty)
	plru := oneSet(4).record("plru", short.asLetters(), 0)
	victims := each(oneSet(4).play("plru", short).evictions()[:5], func(o tb.Decision) int { return int(o.Way) })
	return exercise{
		given: []file{{"trace.txt", t.asAddresses(c.Line)}, {"short.txt", short.asLetters()}},
		questions: []question{
			number(fails, "Give --trace trace.txt, and read where the fault \"first showed\", not the length of the short sequence."),
			choice(f.policy, []string{"fifo", "lip", "mru"}, "Check lru.v, as it was handed out, against each of the three. Which passes?"),
			numbers([]int{lru.misses(), faulty.misses()}, "Run both policies on trace.txt with --sets 4 --ways 4, and give lru's misses first."),
			hexNumber(int(faulty[fails-1].Evicted)*c.Line, "Find the access of Q1 in the log of the policy of Q2, and read the column \"evicted\"."),
			verilogUnit(c.with("lru"), file{"lru.v", strings.Replace(lruVerilog, f.right, f.wrong, 1)}, lruVerilog,
				"Which events should make a way the newest, and which end of the list should go?").worth(1),
			numbers(registers(plru, plru.Steps[9].After, "upper"), "A touch points each node on its path away from the way, and leaves the other node alone. Fills are touches too."),
			numbers(victims, "Follow the pointers from node0, before the access. Give ways, not blocks; the first four misses evict nothing."),
			verilogUnit(c.with("plru"), file{"plru.v", must(cosim.Stub(c.with("plru")))}, plruVerilog,
				"`wayout check` shows a short sequence that goes wrong: work it by hand.").worth(3),
			written("The check compares victims on some thousands of accesses, with stalls and resets, for this one geometry. It cannot see a fault that needs a rarer sequence, " +
				"such as one tag's value or a long count, nor whether the unit can be synthesized, or how large or slow it is."),
			written("Both hold 3 bits a set. The exported unit has a named register and an enable for each node, so a touch writes only the two on its path, " +
				"and it was printed from the circuit that wayout simulates. A good answer names a real difference from the student's own file, and what it costs or saves."),
		},
	}
}
