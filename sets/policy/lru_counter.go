package policy

//	    way 0   way 1   way 2   way 3
//	r  [  4  ] [  0  ] [ 17  ] [  1  ]    rbits each: accesses since the last touch
//	                    victim

import (
	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/sets"
)

func init() {
	register(sets.Policy{
		Name:    "lru-counter",
		Summary: "R is 0 on a touch and counts up in all other ways; the largest R goes",
		Params:  []sets.Param{rbitsParam, sets.OverflowParam()},
		Circuit: func(u *sets.Unit) { u.Evict(counters.ArgMax("oldest", recency(u))) },
	})
}

var rbitsParam = sets.WidthParam("rbits", 8, "bits of the recency counter R")

// recency declares the R counters and returns their values.
func recency(u *sets.Unit) []rtl.Signal {
	r := u.Counters("r", u.Width("rbits"))
	for way := range r {
		r[way].Increment(u.Touch().And(u.Way().Is(way).Not()))
		r[way].SetTo(u.TouchIn(way), 0)
	}
	return counters.Values(r)
}
