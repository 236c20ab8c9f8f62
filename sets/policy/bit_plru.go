package policy

//	       way 0   way 1   way 2   way 3
//	used  [  1  ] [  1  ] [  0  ] [  0  ]
//	                       victim

import (
	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/sets"
)

func init() {
	register(sets.Policy{
		Name:    "bit-plru",
		Summary: "a touch sets the way's bit, clearing the others if all would be set; the first clear bit goes",
		Params: []sets.Param{
			sets.WordParam("start", []string{"reset", "full"}, "touches count from reset, or once the set is full"),
		},
		Circuit: bitPLRU,
	})
}

func bitPLRU(u *sets.Unit) {
	used := u.PerWay("used", sets.Bits(1))
	usedWays := rtl.Pack(rtl.Values(used)).Named("used_ways")

	counts := u.Touch()
	if u.Word("start") == "full" {
		counts = counts.And(u.Valid().IsMax()).Named("touch_in_full_set")
	}
	touched := make([]rtl.Signal, u.Ways())
	for way := range touched {
		touched[way] = counts.And(u.Way().Is(way))
	}
	startOver := usedWays.Or(rtl.Pack(touched)).IsMax().And(counts).Named("start_over")
	for way := range used {
		used[way].SetTo(startOver, 0)
		used[way].SetTo(touched[way], 1)
	}
	u.Evict(counters.First("first_unused", usedWays.Not()))
}
