package policy

//	              node0 [1]              One bit a node: 0 points to its lower
//	             /         \             side, 1 to its upper side.
//	     node1 [0]          node2 [0]
//	      /     \           /      \
//	  way 0    way 1     way 2    way 3
//	                     victim

import (
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/sets"
)

func init() {
	register(sets.Policy{
		Name:    "plru",
		Summary: "tree pseudo-LRU: a touch points its path away; the victim follows the pointers",
		Circuit: plru,
	})
}

func plru(u *sets.Unit) {
	nodes := u.PerSlot("node", u.Ways()-1, "upper", sets.Bits(1))
	u.Evict(plruTree(u, nodes, 0, u.Touch()))
	u.Draw(sets.Drawing{Shape: sets.AsTree})
}

// plruTree makes a tree of the nodes, over one way more than those from first up.
// The access passes through it if onPath is 1. It returns the way that they point to.
func plruTree(u *sets.Unit, nodes []*rtl.Register, first int, onPath rtl.Signal) rtl.Signal {
	if len(nodes) == 0 {
		return u.Way().Const(first)
	}
	// The lower side has a power of two of ways, so one bit tells the sides apart.
	bit := rtl.IndexBits(len(nodes)+1) - 1
	lowerCount, goesUp := 1<<bit, u.Way().Bit(bit)
	nodes[0].Set(onPath, goesUp.Not())

	lower := plruTree(u, nodes[1:lowerCount], first, onPath.And(goesUp.Not()))
	upper := plruTree(u, nodes[lowerCount:], first+lowerCount, onPath.And(goesUp))
	return rtl.Mux(nodes[0].Q, upper, lower)
}
