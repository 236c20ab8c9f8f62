package policy

//	    way 0   way 1   way 2   way 3
//	f  [ 57  ] [ 52  ] [ 51  ] [ 60  ]    fbits each
//	                    victim: the next block here starts at 52

import (
	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/sets"
)

func init() {
	register(sets.Policy{
		Name:    "lfu-da",
		Summary: "lfu with dynamic aging: a new block starts at the victim's F + 1",
		Params:  []sets.Param{fbitsParam(16), sets.OverflowParam()},
		Circuit: lfuDA,
	})
}

func lfuDA(u *sets.Unit) {
	f := u.Counters("f", u.Width("fbits"))
	for way := range f {
		// A fill finds the victim's F still there, or 0 in an empty way.
		f[way].Increment(u.TouchIn(way))
	}
	u.Evict(counters.ArgMin("least_used", counters.Values(f)))
}
