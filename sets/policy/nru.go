package policy

//	        way 0   way 1   way 2   way 3
//	r      [  1  ] [  0  ] [  0  ] [  1  ]    referenced in this period
//	dirty     0       1       0       1       in the tag array
//	                        victim
//	timer  [ 11 ]                             ⌈log2 period⌉ bits

import (
	"math"

	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/sets"
)

func init() {
	register(sets.Policy{
		Name:    "nru",
		Summary: "not recently used: a touch sets R, and each period clears all; the lowest (R, dirty) goes",
		Params:  []sets.Param{periodParam(16)},
		Circuit: nru,
	})
}

func nru(u *sets.Unit) {
	r, _ := referenceBits(u)
	keys := make([]rtl.Signal, u.Ways())
	for way := range keys {
		keys[way] = rtl.Concat(r[way], u.Dirty().Bit(way))
	}
	u.Evict(counters.ArgMin("least_used", keys))
}

func periodParam(accesses int) sets.Param {
	return sets.NumberParam("period", accesses, 1, math.MaxUint32, "accesses to a set until its R bits clear")
}

// referenceBits declares the R bits, and the timer that clears them.
func referenceBits(u *sets.Unit) (r []rtl.Signal, periodEnds rtl.Signal) {
	period := u.Int("period")
	timer := u.PerSet("timer", sets.Bits(rtl.IndexBits(period)))
	timer.Set(u.Touch(), counters.Next(timer.Q, period))
	periodEnds = u.Touch().And(timer.Q.Is(period - 1)).Named("period_ends")

	// With a period of 1, R clears as it is set and needs no storage.
	bits := u.PerWay("r", sets.Bits(min(1, period-1)))
	for way := range bits {
		bits[way].SetTo(u.TouchIn(way), 1)
		bits[way].SetTo(periodEnds, 0)
	}
	return rtl.Values(bits), periodEnds
}
