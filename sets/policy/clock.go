package policy

//	    way 0   way 1   way 2   way 3
//	r  [  0  ] [  1  ] [  1  ] [  0  ]    referenced since the hand last passed
//	              ^ -------------> victim
//	        hand [1]                      ⌈log2 W⌉ bits

import (
	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/sets"
)

func init() {
	register(sets.Policy{
		Name:    "clock",
		Summary: "second chance: a hand moves a way a cycle, clearing R, until it finds R = 0",
		Params:  []sets.Param{sets.NumberParam("insert", 1, 0, 1, "R of a new block")},
		Circuit: clock,
	})
}

func clock(u *sets.Unit) {
	r := u.PerWay("r", sets.Bits(1))
	hand := u.PerSet("hand", u.WayBits())

	referenced := rtl.Select(hand.Q, rtl.Values(r)...).Named("referenced")
	u.EvictWhen(referenced.Not(), hand.Q)

	secondChance := u.Searching().And(referenced).Named("second_chance")
	hand.Set(secondChance, counters.Next(hand.Q, u.Ways()))
	hand.Set(u.Fill(), counters.Next(u.Way(), u.Ways()))

	for way := range r {
		r[way].SetTo(secondChance.And(hand.Q.Is(way)), 0)
		r[way].SetTo(u.HitIn(way), 1)
		r[way].SetTo(u.FillIn(way), u.Int("insert"))
	}
	u.Draw(sets.Drawing{Shape: sets.AsClock})
}
