package policy

// SIEVE (Zhang, Yang, Yue, Vigfusson and Rashmi, 2024) is a clock whose new
// blocks join the newest end of a queue, and not the place of the victim.
//
//	       oldest                  newest
//	rank  [  3  ] [  2  ] [  1  ] [  0  ]    in order of fill; ⌈log2 W⌉ bits each
//	r     [  0  ] [  1  ] [  0  ] [  1  ]    hit since the hand last passed
//	                 ^ ----> victim
//	                hand                     a way's number: ⌈log2 W⌉ bits
//
// That is W·(⌈log2 W⌉ + 1) + ⌈log2 W⌉ bits. A hand on no block would start at
// the oldest, so it waits there, and needs no bit to say so.

import (
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/sets"
)

func init() {
	register(sets.Policy{
		Name:    "sieve",
		Summary: "blocks stay in order of fill; a hand moves to newer ones, clearing R, until it finds R = 0",
		Circuit: sieve,
	})
}

func sieve(u *sets.Unit) {
	rank := u.Ranks("rank")
	r := u.PerWay("r", sets.Bits(1))
	hand := u.PerSet("hand", u.WayBits())

	referenced := rtl.Select(hand.Q, rtl.Values(r)...).Named("referenced")
	u.EvictWhen(referenced.Not(), hand.Q)

	// The hand also steps off the victim, before the new block takes that way.
	hand.Set(u.Searching(), rank.NextNewer("next_newer", hand.Q))
	rank.Touch(u.Fill(), u.Way())

	secondChance := u.Searching().And(referenced).Named("second_chance")
	for way := range r {
		r[way].SetTo(secondChance.And(hand.Q.Is(way)).Or(u.FillIn(way)), 0)
		r[way].SetTo(u.HitIn(way), 1)
	}
	u.Draw(sets.Drawing{
		Shape: sets.AsQueues, Queues: []sets.Queue{{Name: "queue", Meaning: "in order of fill", Order: "rank"}},
		Caption: "The hand holds a way's number. It moves to the right and wraps, clearing R, until it finds a 0.",
	})
}
