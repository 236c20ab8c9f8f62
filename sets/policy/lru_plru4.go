package policy

//	             group 0                  group 1
//	rank          [ 0 ]                    [ 1 ]          as in lru; 0 is the newest
//	            node0 [1]                node3 [0]        a tree as in plru for each group
//	      node1 [0]   node2 [0]    node4 [1]   node5 [0]
//	way     0   1       2   3        4   5       6   7
//	                                   victim

import (
	"fmt"

	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/sets"
)

func init() {
	register(sets.Policy{
		Name:    "lru-plru4",
		Summary: "lru among groups of four ways, and plru within each; the oldest group's tree names the victim",
		Circuit: lruPLRU4,
		Check: func(c sets.Config) error {
			if c.Ways%4 != 0 {
				return fmt.Errorf("needs a multiple of 4 ways, to make groups of four, but found %d", c.Ways)
			}
			return nil
		},
	})
}

func lruPLRU4(u *sets.Unit) {
	groups := u.Ways() / 4
	rank := counters.NewRanks(u.PerSlot("group", groups, "rank", sets.Bits(rtl.IndexBits(groups))))
	nodes := u.PerSlot("node", 3*groups, "upper", sets.Bits(1))

	touched := u.Const(1, 0)
	if groups > 1 {
		touched = u.Way().Slice(u.Way().Width()-1, 2).Named("touched_group")
	}
	rank.Touch(u.Touch(), touched)

	pointedTo := make([]rtl.Signal, groups)
	for group := range groups {
		pointedTo[group] = plruTree(u, nodes[3*group:][:3], 4*group, u.Touch().And(touched.Is(group)))
	}
	oldest := rank.Oldest("oldest_group")
	u.Evict(rtl.Select(oldest, pointedTo...))
	u.SayVictim(u.Searching(), "is where the tree of group {} points, and no group was touched longer ago", oldest)
}
