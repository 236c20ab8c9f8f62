package policy

// 2-DPR (Abbas and Hussein, 2016) stacks the ways in a pyramid. A block never
// changes way: only its level does.
//
//	L4        [ ]          the victim         each way:  level  2 bits
//	L3      [ ] [ ]                                      r      rbits
//	L2    [ ] [ ] [ ]      the oldest rise               f      fbits
//	L1  [ ] [ ] [ ] [ ]    new blocks enter

import (
	"fmt"
	"math"
	"slices"

	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/sets"
)

func init() {
	register(sets.Policy{
		Name:    "2dpr",
		Summary: "a pyramid of four levels: R lifts old blocks, F brings used ones down; the block in L4 goes",
		Params: []sets.Param{
			rbitsParam,
			fbitsParam(3),
			sets.WordParam("r", []string{"count", "rank"},
				"R counts accesses, or is a recency rank and needs no rbits"),
			sets.WordParam("test", []string{"after", "before"}, "whether a hit tests F after or before adding 1"),
			{Name: "l3", Default: "3/6", Count: 2, Max: math.MaxUint32,
				Meaning: "a hit in L3 goes to L2, then L1, up to these F; above them to L2 with F = 1"},
			{Name: "l4", Default: "2/4/6", Count: 3, Max: math.MaxUint32,
				Meaning: "a hit in L4 goes to L3, L2, then L1, up to these F; above them to L3 with F = 1"},
			{Name: "levels", Count: 4, Min: 1, Max: 1 << 22, Auto: "4/3/2/1 for 10 ways, and in proportion",
				Meaning: "the sizes of L1 to L4; they add up to the ways, and L4 is 1"},
			sets.OverflowParam(),
		},
		Circuit: twoDPR,
		Check:   checkPyramid,
	})
}

const l1, l2, l3, l4 = 0, 1, 2, 3

func twoDPR(u *sets.Unit) {
	level := pyramidLevels(u)
	r := pyramidRecency(u)
	f := u.Counters("f", u.Width("fbits"))

	// The touched block moves down from its level; a new one always to L1.
	from := rtl.Select(u.Way(), rtl.Values(level)...).Named("from_level", levelNames...)
	hitTo, restartF := hitRule(u, from, f)
	to := rtl.Mux(u.Fill(), from.Const(l1), hitTo).Named("to_level", levelNames...)

	// To make room, the oldest block in each level that it passes rises by one.
	for passed := l1; passed < l4; passed++ {
		keys := make([]rtl.Signal, u.Ways())
		for way := range keys {
			keys[way] = rtl.Concat(level[way].Q.Is(passed), r[way])
		}
		oldest := counters.ArgMax(fmt.Sprint("oldest_l", passed+1), keys)
		endsAtOrBelow, startsAbove := to.Exceeds(passed).Not(), from.Exceeds(passed)
		rises := rtl.All(u.Touch(), endsAtOrBelow, startsAbove).Named(fmt.Sprint("rise_l", passed+1))
		for way := range level {
			level[way].SetTo(rises.And(oldest.Is(way)), passed+1)
		}
	}

	onTop := make([]rtl.Signal, u.Ways())
	for way := range level {
		level[way].Set(u.TouchIn(way), to)
		f[way].Increment(u.HitIn(way))
		f[way].SetTo(u.FillIn(way).Or(u.HitIn(way).And(restartF)), 1)
		onTop[way] = level[way].Q.Is(l4)
	}
	u.Evict(counters.First("top_way", rtl.Pack(onTop)))
	u.Draw(sets.Drawing{Shape: sets.AsPyramid})
}

// hitRule gives the level that a hit moves to, and whether its F starts again.
func hitRule(u *sets.Unit, from rtl.Signal, f []counters.Counter) (to, restartF rtl.Signal) {
	tested := counters.Values(f)
	if u.Word("test") == "after" {
		for way := range f {
			tested[way] = f[way].Incremented()
		}
	}
	frequency := rtl.Select(u.Way(), tested...).Named("tested_f")

	// The first threshold that F does not exceed picks the level.
	band := func(thresholds []int, levels ...int) rtl.Signal {
		to := from.Const(levels[0])
		for i, threshold := range thresholds {
			to = rtl.Mux(frequency.Exceeds(threshold), from.Const(levels[i+1]), to)
		}
		return to
	}
	in3, in4 := u.Ints("l3"), u.Ints("l4")
	to = rtl.Select(from, from.Const(l1), from.Const(l1), band(in3, l2, l1, l2), band(in4, l3, l2, l1, l3))
	restartF = from.Is(l3).And(frequency.Exceeds(in3[1])).Or(from.Is(l4).And(frequency.Exceeds(in4[2])))
	return to, restartF.Named("restart_f")
}

var levelNames = []string{"L1", "L2", "L3", "L4"}

// pyramidLevels declares the level registers. Ways fill in order, so an empty
// way can start in the level that will be the lowest with room when it fills.
func pyramidLevels(u *sets.Unit) []*rtl.Register {
	sizes := []int{0, max(1, (u.Ways()-1)/3), max(1, 2*(u.Ways()-1)/9), 1}
	sizes[l1] = u.Ways() - sizes[l2] - sizes[l3] - sizes[l4]
	if u.Given("levels") {
		sizes = u.Ints("levels")
	}
	registers := u.PerWay("level", sets.Bits(2))
	way := 0
	for level, size := range sizes {
		for range size {
			registers[way].Label(levelNames...).ResetTo(level)
			way++
		}
	}
	return registers
}

func pyramidRecency(u *sets.Unit) []rtl.Signal {
	if u.Word("r") == "count" {
		return recency(u)
	}
	rank := u.Ranks("r")
	rank.Touch(u.Touch(), u.Way())
	return rank.Values()
}

func checkPyramid(c sets.Config) error {
	if err := needWays(c, 4, "one for each level"); err != nil {
		return err
	}
	for _, name := range []string{"l3", "l4"} {
		if !slices.IsSorted(c.Policy.Ints(name)) {
			return fmt.Errorf("found %s=%s, expected thresholds in rising order", name, c.Policy.Word(name))
		}
	}
	if c.Policy.Given("levels") {
		if size := c.Policy.Ints("levels"); size[l4] != 1 || size[l1]+size[l2]+size[l3]+size[l4] != c.Ways {
			return fmt.Errorf("found levels=%s, expected sizes that add up to the %d ways, with 1 for L4",
				c.Policy.Word("levels"), c.Ways)
		}
	}
	return nil
}
