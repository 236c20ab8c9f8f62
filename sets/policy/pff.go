package policy

// Page fault frequency: lru-local, with quotas that follow need. All sets share
//
//	            process 0   process 1
//	quota      [    3    ] [    4    ]    spare [ 1 ]    ways in every set
//	accesses   [   40    ] [    7    ]    in this window
//	faults     [    9    ] [    0    ]    likewise

import (
	"fmt"

	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/sets"
)

func init() {
	const most = 1 << 24
	register(sets.Policy{
		Name:    "pff",
		Summary: "lru-local, but a process that seldom misses gives up a way, and one that often misses takes it",
		Params: []sets.Param{
			sets.NumberParam("window", 256, 1, most, "accesses of a process between changes to its quota"),
			sets.NumberParam("low", 4, 0, most, "with fewer misses in a window, it gives up a way"),
			sets.NumberParam("high", 16, 0, most, "with more misses in a window, it takes a spare way"),
		},
		Circuit: pff,
		Check: func(c sets.Config) error {
			if low, high := c.Policy.Int("low"), c.Policy.Int("high"); low > high {
				return fmt.Errorf("found low=%d above high=%d", low, high)
			}
			return checkQuotas(c)
		},
	})
}

func pff(u *sets.Unit) {
	window, quotaBits := u.Int("window"), sets.Bits(rtl.IndexBits(u.Ways()+1))
	spare := counters.Wrapping(u.Shared("spare", quotaBits))

	quotas := make([]rtl.Signal, u.Processes())
	for process := range quotas {
		name := func(field string) string { return fmt.Sprintf("p%d_%s", process, field) }
		quota := counters.Wrapping(u.Shared(name("quota"), quotaBits).ResetTo(equalShare(u, process)))
		accesses := u.Shared(name("accesses"), sets.Bits(rtl.IndexBits(window)))
		faults := u.Shared(name("faults"), sets.Bits(rtl.IndexBits(window+1)))

		touches := u.Touch().And(u.Process().Is(process)).Named(name("touches"))
		windowEnds := touches.And(accesses.Q.Is(window - 1)).Named(name("window_ends"))
		total := faults.Q.Add(u.Fill().Extend(faults.Q.Width())).Named(name("total"))
		accesses.Set(touches, counters.Next(accesses.Q, window))
		faults.Set(touches, rtl.Mux(windowEnds, total.Const(0), total))

		takes := rtl.All(windowEnds, total.Exceeds(u.Int("high")), spare.Q.Exceeds(0)).Named(name("takes"))
		quota.Increment(takes)
		spare.Decrement(takes)
		if low := u.Int("low"); low > 0 {
			gives := rtl.All(windowEnds, total.Exceeds(low-1).Not(), quota.Q.Exceeds(1)).Named(name("gives"))
			quota.Decrement(gives)
			spare.Increment(gives)
		}
		quotas[process] = quota.Q
	}
	lruWithin(u, quotas)
}
