package policy

// WSClock (after Carr and Hennessy, 1981) looks for a clean block that has left
// the working set. With tau = 4:
//
//	        way 0   way 1   way 2   way 3
//	r      [  0  ] [  1  ] [  0  ] [  0  ]    referenced since the hand last passed
//	age    [  2  ] [  5  ] [  5  ] [  5  ]    old above tau; ⌈log2 (tau+2)⌉ bits each
//	dirty     0       0       1       0       in the tag array
//	                  ^ -------------> victim
//	            hand [1]                      ⌈log2 W⌉ bits
//
// That is W·(1 + ⌈log2 (tau+2)⌉) + ⌈log2 W⌉ bits a set. Only one set is searched
// at a time, so all share visited, best_way and best_kind: 2·⌈log2 W⌉ + 2 bits.

import (
	"fmt"

	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/sets"
)

func init() {
	register(sets.Policy{
		Name:    "wsclock",
		Summary: "working-set clock: the hand makes at most one turn, looking for a block that is old and clean",
		Params: []sets.Param{{
			Name: "tau", Max: 1 << 30, Auto: "the number of ways",
			Meaning: "a block is old once its age, in accesses to the set, is above this",
		}},
		Circuit: wsclock,
	})
}

// The kinds of block, from the best victim to the worst.
var blockKinds = []string{"old_clean", "old_dirty", "young_clean", "young_dirty"}

const oldClean, oldDirty, youngClean, youngDirty = 0, 1, 2, 3

func wsclock(u *sets.Unit) {
	tau := u.Ways()
	if u.Given("tau") {
		tau = u.Int("tau")
	}
	r := u.PerWay("r", sets.Bits(1))
	age := u.PerWay("age", sets.Bits(rtl.IndexBits(tau+2)))
	hand := u.PerSet("hand", u.WayBits())
	hand.Set(u.Searching(), counters.Next(hand.Q, u.Ways()))
	hand.Set(u.Fill(), counters.Next(u.Way(), u.Ways()))

	referenced := rtl.Select(hand.Q, rtl.Values(r)...).Named("referenced")
	secondChance := u.Searching().And(referenced).Named("second_chance")
	isOld := make([]rtl.Signal, u.Ways())
	for way := range r {
		spared := secondChance.And(hand.Q.Is(way))
		r[way].SetTo(spared, 0)
		r[way].SetTo(u.TouchIn(way), 1)

		isOld[way] = age[way].Q.Exceeds(tau)
		age[way].Set(u.Touch().And(isOld[way].Not()), age[way].Q.Add(age[way].Q.Const(1)))
		age[way].SetTo(spared, 0)
		age[way].SetTo(u.FillIn(way), 1) // the fill itself is an access
	}

	// A referenced block is young, since this visit zeroes its age.
	old := referenced.Not().And(rtl.Select(hand.Q, isOld...)).Named("old")
	dirty := rtl.Select(hand.Q, u.Dirty().Bits()...).Named("dirty_at_hand")
	evictBestOfOneTurn(u, hand.Q, rtl.Concat(old.Not(), dirty).Named("kind", blockKinds...))

	u.SayStep(secondChance, "cleared R and the age of {}", hand.Q)
	u.SayStep(referenced.Or(old).Not(), "found {} young", hand.Q)
	u.SayStep(old.And(dirty), "found {} old but dirty", hand.Q)
	u.SayVictim(old.And(dirty.Not()), fmt.Sprintf("is clean and old: its R is 0 and its age is above %d", tau))
	u.Draw(sets.Drawing{Shape: sets.AsClock, Caption: "The hand makes at most one turn. It clears R and the age " +
		"where R is set, and stops at a clean block whose age is above tau."})
}

// evictBestOfOneTurn stops at an old, clean block. It remembers the first block
// of the best kind so far, so that a turn without one needs no second turn.
func evictBestOfOneTurn(u *sets.Unit, hand, kind rtl.Signal) {
	visited := u.Shared("visited", u.WayBits())
	bestWay := u.Shared("best_way", u.WayBits())
	bestKind := u.Shared("best_kind", sets.Bits(2)).Label(blockKinds...)

	better := visited.Q.Is(0).Or(kind.Lt(bestKind.Q)).Named("best_so_far")
	bestWay.Set(u.Searching().And(better), hand)
	bestKind.Set(u.Searching().And(better), kind)

	visited.Set(u.Searching(), counters.Next(visited.Q, u.Ways()))
	visited.SetTo(u.Fill(), 0)
	fullTurn := visited.Q.Is(u.Ways() - 1).Named("full_turn")
	u.EvictWhen(kind.Is(oldClean).Or(fullTurn), rtl.Mux(better, hand, bestWay.Q))

	best := rtl.Mux(better, kind, bestKind.Q)
	u.SayVictim(best.Is(oldDirty), "is the first old block of a turn that found none old and clean")
	u.SayVictim(best.Is(youngClean), "is the first clean block of a turn that found none old")
	u.SayVictim(best.Is(youngDirty), "is the first block of a turn that found all young and dirty")
}
