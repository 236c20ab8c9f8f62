package main

//	    way 0   way 1   way 2   way 3
//	f  [  6  ] [  1  ] [  0  ] [  3  ]    fbits each: touches, halved at each eviction
//	                    victim

import (
	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/sets"
)

var halving = sets.Policy{
	Name:    "halving",
	Summary: "lfu that forgets: the lowest F goes, and every eviction halves all F",
	Params:  []sets.Param{sets.WidthParam("fbits", 4, "bits of the frequency counter F")},
	Circuit: halvingCircuit,
}

func halvingCircuit(u *sets.Unit) {
	f := u.Counters("f", u.Width("fbits"))
	u.Evict(counters.ArgMin("least_used", counters.Values(f)))

	for way := range f {
		f[way].Increment(u.HitIn(way))
		f[way].SetTo(u.FillIn(way), 1)
		// The search takes one cycle, so this happens once an eviction.
		f[way].Set(u.Searching(), counters.ShiftIn(f[way].Q, u.Const(1, 0)))
	}
}
