package policy

//	lfsr [1011 0100 0110 1001]    16 bits for the whole cache, and none in a set
//
// The victim is lfsr × W / 2^16.

import (
	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/sets"
)

func init() {
	register(sets.Policy{
		Name:    "random",
		Summary: "a shared LFSR, which steps on each eviction, picks the way",
		Params:  []sets.Param{sets.NumberParam("seed", 1, 1, 1<<counters.LFSRBits-1, "the LFSR's first value")},
		Circuit: random,
	})
}

func random(u *sets.Unit) {
	lfsr := counters.NewLFSR(u.Shared("lfsr", sets.Bits(counters.LFSRBits)), u.Int("seed"))
	lfsr.Step(u.Searching())
	u.Evict(lfsr.Below(u.Ways()))
}
