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

	// subtree takes a node for count ways from first up, which the access
	// passes through if onPath is 1. It returns the way that they point to.
	var subtree func(first, count int, onPath rtl.Signal) rtl.Signal
	subtree = func(first, count int, onPath rtl.Signal) rtl.Signal {
		if count == 1 {
			return u.Way().Const(first)
		}
		node := nodes[0]
		nodes = nodes[1:]

		// The lower side has a power of two of ways, so one bit tells the sides apart.
		bit := rtl.IndexBits(count) - 1
		lowerCount, goesUp := 1<<bit, u.Way().Bit(bit)
		node.Set(onPath, goesUp.Not())

		lower := subtree(first, lowerCount, onPath.And(goesUp.Not()))
		upper := subtree(first+lowerCount, count-lowerCount, onPath.And(goesUp))
		return rtl.Mux(node.Q, upper, lower)
	}
	u.Evict(subtree(0, u.Ways(), u.Touch()))
	u.Draw(sets.Drawing{Shape: sets.AsTree})
}
