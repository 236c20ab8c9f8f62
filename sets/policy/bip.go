package policy

// Bimodal insertion (Qureshi, Jaleel, Patt, Steely and Emer, 2007).
//
//	        way 0   way 1   way 2   way 3
//	rank   [  2  ] [  0  ] [  3  ] [  1  ]    as in lru: W·⌈log2 W⌉ bits
//	                        victim
//	fills  [ 17 ]                             ⌈log2 every⌉ bits for the whole cache

import (
	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/sets"
)

func init() {
	register(sets.Policy{
		Name:    "bip",
		Summary: "lip, but now and then a fill makes its way the newest, so a new working set gets in",
		Params:  []sets.Param{everyParam},
		Circuit: bip,
	})
}

var everyParam = sets.NumberParam("every", 32, 1, 1024, "one bimodal fill in so many makes its way the newest")

func bip(u *sets.Unit) {
	rank := u.Ranks("rank")
	asNewest := isNthFill(u, u.Fill(), u.Int("every")).Named("fill_as_newest")
	rank.Touch(u.Hit().Or(u.Fill().And(asNewest)), u.Way())
	u.Evict(rank.Oldest("oldest"))
}

// isNthFill counts the given fills in the whole cache, and is 1 for numbers n, 2n and so on.
func isNthFill(u *sets.Unit, fill rtl.Signal, n int) rtl.Signal {
	fills := u.Shared("fills", sets.Bits(rtl.IndexBits(n)))
	fills.Set(fill, counters.Next(fills.Q, n))
	return fills.Q.Is(n - 1)
}
