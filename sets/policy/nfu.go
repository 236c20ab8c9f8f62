package policy

//	        way 0   way 1   way 2   way 3
//	count  [  9  ] [  2  ] [  2  ] [ 14  ]    periods in which it was referenced
//	r      [  0  ] [  1  ] [  0  ] [  1  ]    and a timer, as in nru
//	                        victim

import (
	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/sets"
)

func init() {
	register(sets.Policy{
		Name:    "nfu",
		Summary: "not frequently used: each period adds R to a counter; the lowest (counter, R) goes",
		Params:  []sets.Param{sets.WidthParam("bits", 8, "bits of the counter"), periodParam(1), sets.OverflowParam()},
		Circuit: nfu,
	})
}

func nfu(u *sets.Unit) {
	count := u.Counters("count", u.Width("bits"))
	r, periodEnds := referenceBits(u)

	keys := make([]rtl.Signal, u.Ways())
	for way := range count {
		referenced := r[way].Or(u.HitIn(way))
		count[way].Increment(rtl.All(periodEnds, referenced, u.FillIn(way).Not()))
		// A new block starts from 0, and is referenced in this period.
		count[way].Set(u.FillIn(way), periodEnds.Extend(u.Int("bits")))
		keys[way] = rtl.Concat(count[way].Q, r[way])
	}
	u.Evict(counters.ArgMin("least_used", keys))
}
