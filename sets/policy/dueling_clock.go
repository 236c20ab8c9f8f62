package policy

// Dueling CLOCK, reconstructed from the abstract of Janapsatya, Ignjatovic,
// Peddersen and Parameswaran (2010). The resting hand, the clear R of a new
// block and the details of the duel are ours.
//
//	    way 0   way 1   way 2   way 3
//	r  [  0  ] [  1  ] [  1  ] [  0  ]    as in clock: W + ⌈log2 W⌉ bits a set
//	              ^ -------------> victim
//	        hand [1]
//
//	set 0, 32, …   a fill moves the hand on; each miss adds 1 to the shared psel
//	set 1, 33, …   it rests on the filled way; each miss takes 1 off
//	the others     follow whichever misses less: psel's top bit

import (
	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/sets"
)

func init() {
	register(sets.Policy{
		Name:    "dueling-clock",
		Summary: "our reconstruction: clock, and a duel over whether the hand rests on a new block",
		Caveat:  "dueling-clock is our reconstruction, so its results are not those of the paper.",
		Params:  []sets.Param{pselParam},
		Circuit: duelingClock,
		Check:   checkDuel,
	})
}

func duelingClock(u *sets.Unit) {
	r := u.PerWay("r", sets.Bits(1))
	hand := u.PerSet("hand", u.WayBits())

	referenced := rtl.Select(hand.Q, rtl.Values(r)...).Named("referenced")
	u.EvictWhen(referenced.Not(), hand.Q)

	secondChance := u.Searching().And(referenced).Named("second_chance")
	hand.Set(secondChance, counters.Next(hand.Q, u.Ways()))

	// Under a resting hand a new block goes next unless it is hit, so a scan keeps reusing one way.
	rests := duel(u, "moving", "resting").Named("hand_rests")
	hand.Set(u.Fill(), rtl.Mux(rests, u.Way(), counters.Next(u.Way(), u.Ways())))

	for way := range r {
		r[way].SetTo(secondChance.And(hand.Q.Is(way)).Or(u.FillIn(way)), 0)
		r[way].SetTo(u.HitIn(way), 1)
	}
	u.Draw(sets.Drawing{Shape: sets.AsClock, Caption: "The hand clears R until it finds a 0. After a fill it moves " +
		"on or rests: a few sets always do one or the other, and the others rest it while psel's top bit is set."})
}
