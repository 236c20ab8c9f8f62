package lab

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
	"github.com/wayout/wayout/tb"
)

const budgetLength = 5000

func budgetCache() cache { return cache{Sets: 16, Ways: 8, Line: usualLine} }

// designs are those from which the targets are set. The list is fixed, so that
// a new policy moves no target.
var designs = sync.OnceValue(func() []design {
	all := []string{
		"lru", "lip", "plru", "bit-plru", "clock:insert=0", "clock:insert=1",
		"slru:protected=2", "slru:protected=4", "slru:protected=6",
	}
	for bits := 1; bits <= 4; bits++ {
		for _, spec := range []string{
			"srrip:bits=%d,hit=zero", "srrip:bits=%d,hit=step", "brrip:bits=%d,hit=zero", "brrip:bits=%d,hit=step",
			"lfu:fbits=%d,tie=way", "lfu-da:fbits=%d",
		} {
			all = append(all, fmt.Sprintf(spec, bits))
		}
	}
	return each(all, func(spec string) design {
		return design{spec: spec, bits: int(must(stateBits(budgetCache().with(spec))).PolicyTotal)}
	})
})

// pollutedTrace has hot blocks, which change now and then, amid a loop and
// scans that push them out of an LRU cache.
func pollutedTrace(r *random) (t trace) {
	hot, loop, phase := r.between(100, 220), r.between(150, 400), r.between(800, 4000)
	scanning, looping := r.between(5, 25), r.between(5, 25)
	for scanned, looped := 0, 0; len(t) < budgetLength; {
		kind := r.below(100)
		for range r.between(10, 50) {
			block := len(t)/phase*hot/2 + r.skewed(hot)
			if kind < scanning {
				block, scanned = 2048+scanned, scanned+1
			} else if kind < scanning+looping {
				block, looped = 1024+looped%loop, looped+1
			}
			t = append(t, access{block: block})
		}
	}
	return t[:budgetLength]
}

// driftingTrace uses each block for a while, and then never again.
func driftingTrace(r *random) trace {
	t, pace, window := make(trace, budgetLength), r.between(5, 12), r.between(140, 240)
	for i := range t {
		t[i].block = i/pace + window - r.skewed(window)
	}
	return t
}

// design is a policy with its cost, and its misses on the two traces.
type design struct {
	spec        string
	bits        int
	first, both int
}

func onFirst(d design) int { return d.first }
func onBoth(d design) int  { return d.both }

// goal is a budget of state bits, and the most misses allowed within it.
type goal struct {
	bits, misses int
	traces       []trace
	best         design
	score        func(design) int
}

// newGoal allows 1% more misses than the best design that fits.
func newGoal(all []design, bits int, score func(design) int, traces ...trace) goal {
	fitting := slices.DeleteFunc(slices.Clone(all), func(d design) bool { return d.bits > bits })
	best := slices.MinFunc(fitting, func(a, b design) int { return cmp.Compare(score(a), score(b)) })
	return goal{bits, score(best) + score(best)/100, traces, best, score}
}

func (g goal) isMetBy(d design) bool { return g.score(d) <= g.misses }

func (g goal) describe(name, files string) string {
	return fmt.Sprintf("goal %s: at most %d state bits, and %d misses on %s", name, g.bits, g.misses, files)
}

// budgetGoals are such that LRU meets none, nor the best for one goal the next.
func budgetGoals(r *random) (small, large, both goal) {
	c, all, other := budgetCache(), slices.Clone(designs()), driftingTrace(r)
	onOther := each(all, func(d design) int { return c.play(d.spec, other).misses() })
	for {
		t := pollutedTrace(r)
		for i := range all {
			all[i].first = c.play(all[i].spec, t).misses()
			all[i].both = all[i].first + onOther[i]
		}
		small = newGoal(all, 16*r.between(9, 15), onFirst, t)
		large = newGoal(all, 16*r.between(25, 35), onFirst, t)
		both = newGoal(all, large.bits, onBoth, t, other)
		lruFails := !small.isMetBy(all[0]) && !both.isMetBy(all[0])
		if lruFails && !large.isMetBy(small.best) && !both.isMetBy(large.best) {
			return small, large, both
		}
	}
}

func budgetLab(r *random) exercise {
	c := budgetCache()
	small, large, both := budgetGoals(r)
	t, other := both.traces[0], both.traces[1]
	misses := func(t trace, specs ...string) []int {
		return each(specs, func(spec string) int { return c.play(spec, t).misses() })
	}
	return exercise{
		given: []file{{"trace.txt", t.asAddresses(usualLine)}, {"other.txt", other.asAddresses(usualLine)}},
		values: []string{
			small.describe("A", "trace.txt"),
			large.describe("B", "trace.txt"),
			both.describe("C", "trace.txt and other.txt together"),
		},
		questions: []question{
			numbers(misses(t, "lru", "opt")),
			number(footprint(t)),
			small.question("With one bit a way, what can still differ is the value that a new block gets. " +
				"Should it have to earn its place?"),
			large.question("More bits can remember how often a block was hit. " +
				"Try other values of each parameter, not only the defaults."),
			numbers(misses(other, "lru", "lfu:fbits=3,tie=way")),
			both.question("A policy for both traces must resist scans, " +
				"and yet forget blocks that were once popular."),
			written(),
			written(),
		},
	}
}

func footprint(t trace) int {
	seen := map[int]bool{}
	for _, a := range t {
		seen[a.block] = true
	}
	return len(seen)
}

// question takes any policy that meets the goal, a student's own too. It asks
// for the misses as well, which a neighbour's sheet does not have.
func (g goal) question(hint string) question {
	judge := func(ctx context.Context, answer string, o Options) verdict {
		spec, claimed, ok := readDesign(withoutRemarks(answer))
		if !ok {
			return unreadable("expected a spec, a space and its misses, as in nru:period=4 1234")
		}
		config := sets.Config(budgetCache())
		var err error
		if config.Policy, err = policy.Parse(spec, o.Policies...); err != nil {
			return unreadable("expected a spec as -p takes it: %v", err)
		}
		bits, err := stateBits(config)
		if err != nil {
			return wrong("It cannot be built: %v.", err)
		}
		if bits.PolicyTotal > int64(g.bits) {
			return wrong("It has %d state bits, and the budget is %d.", bits.PolicyTotal, g.bits)
		}
		misses := 0
		for _, t := range g.traces {
			result, err := tb.Run(ctx, config, reader(t.asAddresses(usualLine)), tb.Options{})
			if err != nil {
				return wrong("It does not run: %v.", err)
			}
			misses += int(result.Misses)
		}
		if misses > g.misses {
			return wrong("It fits, but has %d misses, and the goal is %d. %s", misses, g.misses, hint)
		}
		if misses != claimed {
			return wrong("The design meets the goal, but these are not its misses.")
		}
		return rightIf(true)
	}
	return question{points: 2, solution: fmt.Sprint(g.best.spec, " ", g.score(g.best)), judge: judge}
}
