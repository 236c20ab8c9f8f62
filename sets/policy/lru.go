package policy

//	       way 0   way 1   way 2   way 3
//	rank  [  2  ] [  0  ] [  3  ] [  1  ]    ⌈log2 W⌉ bits each; 0 is the newest
//	                       victim

import "github.com/wayout/wayout/sets"

func init() {
	register(sets.Policy{
		Name:    "lru",
		Summary: "least recently used: a recency rank a way; the oldest goes",
		Circuit: lru,
	})
}

func lru(u *sets.Unit) {
	rank := u.Ranks("rank")
	rank.Touch(u.Touch(), u.Way())
	u.Evict(rank.Oldest("oldest"))
}
