package policy

// Local replacement: each process has a quota of the ways in every set.
//
//	        way 0   way 1   way 2   way 3
//	owner  [  0  ] [  1  ] [  1  ] [  1  ]    ⌈log2 processes⌉ bits each
//	rank   [  3  ] [  2  ] [  0  ] [  1  ]    as in lru
//	                victim, whoever asks: with quotas of 2, process 1 has too many

import (
	"fmt"

	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/sets"
)

func init() {
	register(sets.Policy{
		Name:    "lru-local",
		Summary: "lru within equal quotas of ways, so that no process takes another's share",
		Circuit: func(u *sets.Unit) {
			quotas := make([]rtl.Signal, u.Processes())
			for process := range quotas {
				quotas[process] = u.Const(rtl.IndexBits(u.Ways()+1), equalShare(u, process))
			}
			lruWithin(u, quotas)
		},
		Check: checkQuotas,
	})
}

// equalShare gives what is left over to the lowest-numbered processes.
func equalShare(u *sets.Unit, process int) int {
	return (u.Ways() + u.Processes() - 1 - process) / u.Processes()
}

// lruWithin evicts the process's own oldest block if it has its quota, and
// otherwise the oldest block of those that have more than theirs.
func lruWithin(u *sets.Unit, quotas []rtl.Signal) {
	rank := u.Ranks("rank")
	rank.Touch(u.Touch(), u.Way())
	owner := u.PerWay("owner", sets.Bits(rtl.IndexBits(u.Processes())))
	for way := range owner {
		owner[way].Set(u.FillIn(way), u.Process())
	}

	var own, hasQuota, surplus []rtl.Signal // for each process
	for process, quota := range quotas {
		owned := make([]rtl.Signal, u.Ways())
		for way := range owned {
			owned[way] = owner[way].Q.Is(process)
		}
		ways := rtl.Pack(owned).Named(fmt.Sprint("ways_of_", process))
		held := counters.CountOnes(ways).Named(fmt.Sprint("held_by_", process))
		own, hasQuota = append(own, ways), append(hasQuota, held.Lt(quota).Not())
		surplus = append(surplus, rtl.Mux(held.Gt(quota), ways, ways.Const(0)))
	}
	evictsItsOwn := rtl.Select(u.Process(), hasQuota...).Named("has_quota")
	candidates := rtl.Mux(evictsItsOwn, rtl.Select(u.Process(), own...), rtl.Any(surplus...))
	u.Evict(rank.OldestAmong("oldest", candidates.Named("candidates")))
}

func checkQuotas(c sets.Config) error {
	if c.Processes > c.Ways {
		return fmt.Errorf("found %d processes, expected at most one a way, and a set has %s",
			c.Processes, words.Count(c.Ways, "way"))
	}
	return nil
}
