package lab

import (
	"fmt"
	"slices"

	"github.com/wayout/wayout/tb"
	"github.com/wayout/wayout/tb/replay"
)

const beladyBlocks = 8

// anomaly is how many more misses FIFO has with one more way.
func anomaly(t trace, ways int) int { return fifoMisses(t, ways+1) - fifoMisses(t, ways) }

// fifoMisses is for the search below, which would spend its time building models.
// A block stays until as many misses as there are ways have followed its own.
func fifoMisses(t trace, ways int) (misses int) {
	var leavesAt [26]int
	for _, a := range t {
		if misses >= leavesAt[a.block] {
			misses++
			leavesAt[a.block] = misses + ways
		}
	}
	return misses
}

// anomalous changes one access at a time, keeping each change that is no worse,
// until the anomaly shows. Traces that are merely random seldom have it.
func anomalous(r *random, ways int) trace {
	for {
		t := r.blocks(30, beladyBlocks)
		best := anomaly(t, ways)
		for range 500 {
			changed := slices.Clone(t)
			i := r.below(len(t))
			changed[i].block = r.below(beladyBlocks)
			if score := anomaly(changed, ways); score >= best {
				t, best = changed, score
			}
			if best > 0 {
				return t
			}
		}
	}
}

// missesByWays is for 2 to 7 ways.
func missesByWays(spec string, t trace) []int {
	return each([]int{2, 3, 4, 5, 6, 7}, func(ways int) int { return oneSet(ways).play(spec, t).misses() })
}

// widens says whether one more access to the block makes the anomaly larger.
func widens(t trace, ways, block int) bool {
	return anomaly(append(slices.Clone(t), access{block: block}), ways) > anomaly(t, ways)
}

// beladyTrace has the anomaly from ways to ways + 1 and nowhere else, and one block that widens it.
func beladyTrace(r *random) (t trace, ways, widening int) {
	ways = r.between(3, 5)
	for {
		t = anomalous(r, ways)
		rises := 0
		for n := 2; n < 7; n++ {
			if anomaly(t, n) > 0 {
				rises++
			}
		}
		var wideners []int
		for block := range beladyBlocks {
			if widens(t, ways, block) {
				wideners = append(wideners, block)
			}
		}
		clock, fifo := oneSet(4).play("clock", t), oneSet(4).play("fifo", t)
		evictions := len(oneSet(3).play("fifo", t).evictions())
		if rises == 1 && len(wideners) == 1 && clock.firstChange(fifo) > 0 && evictions >= 5 {
			return t, ways, wideners[0]
		}
	}
}

func beladyLab(r *random) exercise {
	t, ways, widening := beladyTrace(r)
	small, large := oneSet(ways).play("fifo", t), oneSet(ways+1).play("fifo", t)
	victims := each(oneSet(3).play("fifo", t).evictions()[:5], func(o tb.Decision) int { return int(o.Evicted) })
	clock := oneSet(4).record("clock", t.asLetters(), 0)
	searches := each(clock.Steps, func(s replay.Step) int { return s.SearchCycles })
	searches = slices.DeleteFunc(searches, func(cycles int) bool { return cycles == 0 })
	last := clock.Steps[len(t)-1].After
	return exercise{
		given: []file{{"trace.txt", t.asLetters()}},
		questions: []question{
			blocks(victims),
			numbers(missesByWays("fifo", t)),
			number(ways),
			number(small.first(func(i int) bool { return small[i].Hit && !large[i].Hit })),
			widener(t, ways, widening),
			numbers(missesByWays("lru", t)),
			number(oneSet(4).play("opt", t).misses()),
			number(oneSet(4).play("clock", t).firstChange(oneSet(4).play("fifo", t))),
			numbers(append(registers(clock, last, "r"), registers(clock, last, "hand")...)),
			numbers(searches[:4]),
			written(),
			written(),
		},
	}
}

// widener takes any block that makes the anomaly larger.
func widener(t trace, ways, solution int) question {
	return ask(letter(solution), func(answer string) verdict {
		words := slices.DeleteFunc(items(answer), func(word string) bool { return word == "block" || word == "Block" })
		got, ok := readLetters(fmt.Sprint(words))
		if !ok || len(got) != 1 {
			return unreadable("expected the letter of one block")
		}
		return rightIf(widens(t, ways, got[0].block))
	})
}
