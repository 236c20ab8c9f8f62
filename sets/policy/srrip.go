package policy

//	       way 0   way 1   way 2   way 3
//	rrpv  [  0  ] [  2  ] [  1  ] [  2  ]    how far off the next use is expected to be
//	               victim, once all have aged by 1 to bring it to the top

import (
	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/sets"
)

func init() {
	register(sets.Policy{
		Name:    "srrip",
		Summary: "re-reference prediction: a fill enters one below the top, a hit drops to 0; the largest goes",
		Params:  rripParams(),
		Circuit: func(u *sets.Unit) { rrip(u, u.Const(1, 0)) },
	})
}

func rripParams() []sets.Param {
	return []sets.Param{
		sets.WidthParam("bits", 2, "bits of the prediction"),
		sets.WordParam("hit", []string{"zero", "step"}, "a hit gives 0, or one less"),
	}
}

// rrip is the logic of the RRIP family, which differ in when a fill enters at the top.
func rrip(u *sets.Unit, enterAtTop rtl.Signal) {
	rrpv := u.Counters("rrpv", u.Width("bits"))
	victim := counters.ArgMax("farthest", counters.Values(rrpv))
	u.Evict(victim)

	// Ageing takes one addition, not a cycle for each step.
	shortOfTop := rtl.Select(victim, counters.Values(rrpv)...).Not().Named("short_of_top")
	top := 1<<u.Int("bits") - 1
	entry := rtl.Mux(enterAtTop, shortOfTop.Const(top), shortOfTop.Const(top-1)).Named("entry")

	for way, v := range rrpv {
		v.Set(u.Searching(), v.Q.Add(shortOfTop))
		v.Set(u.FillIn(way), entry)
		if u.Word("hit") == "step" {
			v.Decrement(u.HitIn(way))
		} else {
			v.SetTo(u.HitIn(way), 0)
		}
	}
}
