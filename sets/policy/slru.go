package policy

//	            way 0   way 1   way 2   way 3
//	rank       [  2  ] [  0  ] [  3  ] [  1  ]    as in lru
//	shielded   [  0  ] [  1  ] [  1  ] [  0  ]    in the protected segment
//	            victim

import (
	"fmt"

	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/sets"
)

func init() {
	register(sets.Policy{
		Name:    "slru",
		Summary: "segmented lru: a hit protects a block; the oldest unprotected one goes",
		Params: []sets.Param{{
			Name: "protected", Max: 1<<22 - 1, Auto: "half the ways, rounded down",
			Meaning: "the most blocks that are protected; fewer than the ways",
		}},
		Circuit: slru,
		Check: func(c sets.Config) error {
			if c.Policy.Given("protected") && c.Policy.Int("protected") >= c.Ways {
				return fmt.Errorf("found protected=%d, expected fewer than the %s",
					c.Policy.Int("protected"), words.Count(c.Ways, "way"))
			}
			return nil
		},
	})
}

func slru(u *sets.Unit) {
	limit := u.Ways() / 2
	if u.Given("protected") {
		limit = u.Int("protected")
	}
	rank := u.Ranks("rank")
	shielded := u.PerWay("shielded", sets.Bits(1))
	before := rtl.Pack(rtl.Values(shielded)).Named("shielded_ways")
	u.Evict(rank.OldestAmong("oldest_unshielded", before.Not()))

	// A touch makes the way the newest, and a hit protects it.
	touched := counters.Promote("touched_rank", rank.Values(), u.Way())
	for way := range touched {
		touched[way] = touched[way].Named(fmt.Sprintf("way%d_new_rank", way))
	}
	rank.Set(u.Touch(), touched)
	after := before.Or(counters.Decode(u.Way(), u.Ways())).Named("shielded_after_hit")

	// If that is one too many, the oldest of them is the newest unprotected block.
	tooMany := u.Hit().And(counters.CountOnes(after).Exceeds(limit)).Named("too_many")
	demoted := counters.OldestAmong("demoted", after, touched)
	rank.Set(tooMany, counters.Promote("demoted_rank", touched, demoted))
	for way := range shielded {
		shielded[way].SetTo(u.HitIn(way), 1)
		shielded[way].SetTo(tooMany.And(demoted.Is(way)), 0)
	}
}
