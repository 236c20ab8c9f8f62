package policy

//	       way 0   way 1   way 2   way 3
//	f     [  7  ] [  1  ] [  1  ] [  3  ]    fbits each: touches since the fill
//	rank  [  0  ] [  1  ] [  3  ] [  2  ]    as in lru, unless tie=way
//	                       victim

import (
	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/sets"
)

func init() {
	register(sets.Policy{
		Name:    "lfu",
		Summary: "least frequently used: F is 1 on a fill and counts hits; the lowest F goes",
		Params: []sets.Param{
			fbitsParam(8),
			sets.WordParam("tie", []string{"lru", "way"}, "among equal F, the oldest or the lowest-numbered way goes"),
			sets.OverflowParam(),
		},
		Circuit: lfu,
	})
}

func lfu(u *sets.Unit) {
	keys := frequency(u)
	if u.Word("tie") == "lru" {
		rank := u.Ranks("rank")
		rank.Touch(u.Touch(), u.Way())
		for way, age := range rank.Values() {
			keys[way] = rtl.Concat(keys[way], age.Not())
		}
	}
	u.Evict(counters.ArgMin("least_used", keys))
}

func fbitsParam(bits int) sets.Param {
	return sets.WidthParam("fbits", bits, "bits of the frequency counter F")
}

// frequency declares the F counters and returns their values.
func frequency(u *sets.Unit) []rtl.Signal {
	f := u.Counters("f", u.Width("fbits"))
	for way := range f {
		f[way].Increment(u.HitIn(way))
		f[way].SetTo(u.FillIn(way), 1)
	}
	return counters.Values(f)
}
