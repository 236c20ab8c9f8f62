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

func (f fault) unit() file { return file{"lru.v", strings.Replace(lruVerilog, f.right, f.wrong, 1)} }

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
			number(fails),
			choice(f.policy, []string{"fifo", "lip", "mru"}),
			numbers([]int{lru.misses(), faulty.misses()}),
			hexNumber(int(faulty[fails-1].Evicted) * c.Line),
			verilogUnit(c.with("lru"), f.unit(), lruVerilog).worth(1),
			numbers(registers(plru, plru.Steps[9].After, "upper")),
			numbers(victims),
			verilogUnit(c.with("plru"), file{"plru.v", must(cosim.Stub(c.with("plru")))}, plruVerilog).worth(3),
			written(),
			written(),
		},
	}
}
