package policy

//	          way 0      way 1      way 2
//	history  [1010 0]   [0001 1]   [0110 0]    R of the last periods, the latest first
//	r        [  0   ]   [  1   ]   [  0   ]    and a timer, as in nru
//	                     victim

import (
	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/sets"
)

func init() {
	register(sets.Policy{
		Name:    "aging",
		Summary: "each period shifts R into the top of a counter; the lowest (counter, R) goes",
		Params:  []sets.Param{sets.WidthParam("bits", 8, "bits of the shift counter"), periodParam(1)},
		Circuit: aging,
	})
}

func aging(u *sets.Unit) {
	history := u.PerWay("history", u.Width("bits"))
	r, periodEnds := referenceBits(u)

	keys := make([]rtl.Signal, u.Ways())
	for way, h := range history {
		h.Set(periodEnds, counters.ShiftIn(h.Q, r[way].Or(u.HitIn(way))))
		// A new block starts from 0, and is referenced in this period.
		h.Set(u.FillIn(way), counters.ShiftIn(h.Q.Const(0), periodEnds))
		keys[way] = rtl.Concat(h.Q, r[way])
	}
	u.Evict(counters.ArgMin("least_used", keys))
}
