package policy

//	        way 0   way 1   way 2   way 3
//	rrpv   [  0  ] [  3  ] [  1  ] [  3  ]    as in srrip
//	fills  [ 17 ]                             5 bits for the whole cache

import (
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/sets"
)

func init() {
	register(sets.Policy{
		Name:    "brrip",
		Summary: "srrip, but all fills except every 32nd enter at the top, which resists thrashing",
		Params:  rripParams(),
		Circuit: func(u *sets.Unit) { rrip(u, allButEvery32nd(u, u.Fill())) },
	})
}

// allButEvery32nd counts fills, and is 0 for the 32nd, the 64th and so on.
func allButEvery32nd(u *sets.Unit, fill rtl.Signal) rtl.Signal {
	return isNthFill(u, fill, 32).Not()
}
