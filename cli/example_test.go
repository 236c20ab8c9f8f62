package cli_test

import (
	"github.com/wayout/wayout/cli"
	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/sets"
)

// This is the whole of a program in which every command takes -p fewest.
// It has no output here, since Main reads os.Args and exits.
func Example() {
	cli.Main(sets.Policy{
		Name:    "fewest",
		Summary: "the block with the fewest hits goes",
		Circuit: func(u *sets.Unit) {
			hits := u.Counters("hits", sets.Bits(3))
			for way := range hits {
				hits[way].Increment(u.HitIn(way))
				hits[way].SetTo(u.FillIn(way), 0)
			}
			u.Evict(counters.ArgMin("fewest", counters.Values(hits)))
		},
	})
}
