package policy

//	       way 0   way 1   way 2   way 3
//	rank  [  2  ] [  0  ] [  3  ] [  1  ]    as in lru
//	                       victim, and again next time unless its new block is hit

import "github.com/wayout/wayout/sets"

func init() {
	register(sets.Policy{
		Name:    "lip",
		Summary: "lru, but a fill leaves the order alone, so a block that is not hit goes next",
		Circuit: lip,
	})
}

func lip(u *sets.Unit) {
	rank := u.Ranks("rank")
	rank.Touch(u.Hit(), u.Way())
	u.Evict(rank.Oldest("oldest"))
}
