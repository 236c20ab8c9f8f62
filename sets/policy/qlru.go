package policy

// Quad-age LRU is a family of policies that Abel and Reineke measured in Intel's
// processors. The parameters are the parts of their names, as in QLRU_H11_M1_R0_U0.
//
//	      way 0   way 1   way 2   way 3
//	age  [  1  ] [  3  ] [  0  ] [  3  ]    2 bits each; 3 at reset
//	              victim          victim with r=2

import (
	"slices"

	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/sets"
)

func init() {
	register(sets.Policy{
		Name:    "qlru",
		Summary: "quad-age lru: a hit lowers a 2-bit age, and all ages rise when none is 3; a way of age 3 goes",
		Params: []sets.Param{
			sets.WordParam("h", []string{"11", "00", "10", "20", "21"}, "the ages that a hit makes of 3 and of 2"),
			sets.NumberParam("m", 1, 0, 3, "the age of a new block"),
			sets.NumberParam("r", 0, 0, 2, "the lowest way of age 3 goes, or with 2 the highest"),
			sets.NumberParam("u", 0, 0, 3,
				"ages rise until one is 3 (0, 1) or by 1 (2, 3); 1 and 3 spare the touched way"),
			sets.NumberParam("umo", 0, 0, 1, "ages rise after every touch, or with 1 only before a victim is chosen"),
		},
		Circuit: qlru,
	})
}

func qlru(u *sets.Unit) {
	age := u.PerWay("age", sets.Bits(2))
	for way := range age {
		age[way].ResetTo(3)
	}
	ages, newAge := rtl.Values(age), ageOfTouchedWay(u, rtl.Values(age))

	if u.Int("umo") == 1 {
		// An empty way has age 3, so only a miss in a full set can raise any age.
		rise := riseOfAges(u, ages)
		for way := range age {
			ages[way] = ages[way].Add(rise)
			age[way].Set(u.Searching(), ages[way])
			age[way].Set(u.TouchIn(way), newAge)
		}
		evictAge3(u, ages)
		u.SayVictim(rise.Exceeds(0), "after all ages rose by {}", rise)
		return
	}

	evictAge3(u, ages)
	counted := newAge
	if u.Int("u") == 1 {
		counted = u.Const(2, 0) // so that the largest age is that of another way
	}
	for way := range ages {
		ages[way] = rtl.Mux(u.Way().Is(way), counted, ages[way])
	}
	rise := riseOfAges(u, ages)
	if sparesTouched := u.Int("u")%2 == 1; !sparesTouched {
		newAge = newAge.Add(rise)
	}
	for way := range age {
		age[way].Set(u.Touch(), age[way].Q.Add(rise))
		age[way].Set(u.TouchIn(way), newAge)
	}
}

// ageOfTouchedWay is what a hit or a fill gives its way, before any ages rise.
func ageOfTouchedWay(u *sets.Unit, ages []rtl.Signal) rtl.Signal {
	digit := func(i int) rtl.Signal { return u.Const(2, int(u.Word("h")[i]-'0')) }
	had := rtl.Select(u.Way(), ages...).Named("touched_age")
	afterHit := rtl.Mux(had.Is(3), digit(0), rtl.Mux(had.Is(2), digit(1), had.Const(0)))
	return rtl.Mux(u.Fill(), had.Const(u.Int("m")), afterHit).Named("new_age")
}

// riseOfAges is what brings the largest age to 3, but at most 1 if u is 2 or 3.
func riseOfAges(u *sets.Unit, ages []rtl.Signal) rtl.Signal {
	if u.Int("u") >= 2 {
		return rtl.Any(haveAge(ages, 3)...).Not().Extend(2).Named("rise")
	}
	rise := u.Const(2, 3)
	for age := 1; age <= 3; age++ {
		rise = rtl.Mux(rtl.Any(haveAge(ages, age)...), rise.Const(3-age), rise)
	}
	return rise.Named("rise")
}

// evictAge3 looks from one end of the set, and takes the way at that end if no age is 3.
func evictAge3(u *sets.Unit, ages []rtl.Signal) {
	old, end := haveAge(ages, 3), "lowest"
	if u.Int("r") == 2 {
		slices.Reverse(old)
		end = "highest"
		u.Evict(u.Way().Const(u.Ways() - 1).Sub(counters.First("old_from_top", rtl.Pack(old))))
	} else {
		u.Evict(counters.First("first_old", rtl.Pack(old)))
	}
	u.SayVictim(rtl.Any(old...), "is the "+end+" way of age 3")
	u.SayVictim(rtl.Any(old...).Not(), "is the "+end+" way, and no way has reached age 3")
}

func haveAge(ages []rtl.Signal, age int) []rtl.Signal {
	have := make([]rtl.Signal, len(ages))
	for way := range ages {
		have[way] = ages[way].Is(age)
	}
	return have
}
