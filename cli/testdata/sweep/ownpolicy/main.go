// Ownpolicy is wayout with a policy that a test can edit, by setting victim at link time.
package main

import (
	"github.com/wayout/wayout/cli"
	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/sets"
)

var victim = "least"

func main() {
	cli.Main(sets.Policy{Name: "own", Params: []sets.Param{sets.WidthParam("bits", 4, "bits of the counter")},
		Circuit: circuit})
}

func circuit(u *sets.Unit) {
	f := u.Counters("f", u.Width("bits"))
	if victim == "least" {
		u.Evict(counters.ArgMin("chosen", counters.Values(f)))
	} else {
		u.Evict(counters.ArgMax("chosen", counters.Values(f)))
	}
	for way := range f {
		f[way].Increment(u.HitIn(way))
		f[way].SetTo(u.FillIn(way), 1)
	}
}
