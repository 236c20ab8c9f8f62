package policy

//	way 0   way 1   way 2   way 3
//	          ^
//	    last [1]    ⌈log2 W⌉ bits: the way that was touched last, and the victim

import "github.com/wayout/wayout/sets"

func init() {
	register(sets.Policy{
		Name:    "mru",
		Summary: "most recently used: the last touched way goes",
		Circuit: mru,
	})
}

func mru(u *sets.Unit) {
	last := u.PerSet("last", u.WayBits())
	last.Set(u.Touch(), u.Way())
	u.Evict(last.Q)
}
