package policy

// AWRP (Swain, Paikaray and Swain) weighs how often against how long ago.
//
//	         way 0   way 1   way 2
//	f       [  6  ] [  2  ] [  1  ]    fbits each, as in lfu
//	r       [  3  ] [  9  ] [  0  ]    rbits each, as in lru-counter
//	weight    6/4    2/10     1/1      never computed
//	                victim

import (
	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/sets"
)

func init() {
	register(sets.Policy{
		Name:    "awrp",
		Summary: "adaptive weight ranking: the lowest weight F / (R + 1) goes",
		Params:  []sets.Param{fbitsParam(8), rbitsParam, sets.OverflowParam()},
		Circuit: awrp,
	})
}

func awrp(u *sets.Unit) {
	f, r := frequency(u), recency(u)
	keys := make([]rtl.Signal, u.Ways())
	for way := range keys {
		keys[way] = rtl.Concat(f[way], r[way])
	}

	// Fa / (Ra + 1) < Fb / (Rb + 1) exactly when Fa × (Rb + 1) < Fb × (Ra + 1).
	cross := func(a, b rtl.Signal) rtl.Signal {
		fa, rb := a.Slice(a.Width()-1, u.Int("rbits")), b.Truncate(u.Int("rbits"))
		return fa.Mul(rb).Add(fa.Extend(a.Width()))
	}
	lighter := func(a, b rtl.Signal) rtl.Signal { return cross(a, b).Lt(cross(b, a)) }
	u.Evict(counters.ArgMinFunc("lightest", keys, lighter))
}
