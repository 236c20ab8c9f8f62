package policy

// LRU-K (O'Neil, O'Neil and Weikum, 1993) keeps the times of a block's last k
// touches. Times are only compared, so each is held as an age: its rank among
// all N of them, with 0 the newest. With k = 2:
//
//	         way 0   way 1   way 2     ghost 0
//	times   [ two ] [ one ] [ two ]    [ one ]    in the history: ⌈log2 k⌉ bits
//	age0    [  0  ] [  3  ] [  1  ]    [  4  ]    of the last touch: ⌈log2 N⌉ bits
//	age1    [  6  ] [ (5) ] [  2  ]               of the one before
//	tag              victim            [  A  ]    T bits
//
// An age outside the history, as (5), only holds a rank until a touch needs one.
// A ghost keeps k − 1 times, since the fill that brings it back adds another.
// With G ghosts, N = k·W + (k − 1)·G, and that makes
// N·⌈log2 N⌉ + W·⌈log2 k⌉ + G·(T + ⌈log2 (k−1)⌉) + ⌈log2 (G+1)⌉ bits.

import (
	"fmt"

	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/sets"
)

func init() {
	register(sets.Policy{
		Name:    "lru-k",
		Summary: "the block whose k-th last touch is the oldest goes, but first those with fewer than k touches",
		Params: []sets.Param{
			sets.NumberParam("k", 2, 1, 8, "how many of a block's last touches are kept"),
			ghostsParam("ghosts", 0),
		},
		Circuit: lruK,
	})
}

// histories is the registers of one set, and what the touched way held: on a fill, the victim.
type histories struct {
	u                    *sets.Unit
	k, ghostCount, ranks int
	times                []*rtl.Register   // by way: how many, less one
	age                  [][]*rtl.Register // by touches back, then by way

	hadTimes rtl.Signal
	hadAge   []rtl.Signal // by touches back
}

var timesNames = []string{"one", "two", "three", "four", "five", "six", "seven", "eight"}

func lruK(u *sets.Unit) {
	h := newHistories(u)
	u.Evict(h.victim())

	// A hit adds to the way's own history, and a fill to a ghost's or to none.
	earlier, timesOnFill := h.hadAge[:h.k-1], h.hadTimes.Const(0)
	if h.ghostCount > 0 {
		earlier, timesOnFill = h.swapWithGhost()
	}
	timesOnHit := rtl.Mux(h.hadTimes.Is(h.k-1), h.hadTimes, h.hadTimes.Add(h.hadTimes.Const(1)))
	newTimes := rtl.Mux(u.Fill(), timesOnFill, timesOnHit).Named("new_times", timesNames[:h.k]...)
	newAge := []rtl.Signal{h.hadAge[0].Const(0)}
	for back, age := range earlier {
		newAge = append(newAge, h.aged(age).Named(fmt.Sprint("new_age", back+1)))
	}

	for way, times := range h.times {
		times.Set(u.TouchIn(way), newTimes)
		for back, age := range h.age {
			age[way].Set(u.Touch(), h.aged(age[way].Q))
			age[way].Set(u.TouchIn(way), newAge[back])
		}
	}
}

// aged is an age after this touch. The touched way gives up its last rank, and all newer ones gain 1.
func (h *histories) aged(age rtl.Signal) rtl.Signal {
	return age.Add(age.Lt(h.hadAge[h.k-1]).Extend(age.Width()))
}

// victim has the earliest kept time, among the blocks with fewer than k if there are any.
func (h *histories) victim() rtl.Signal {
	keys := make([]rtl.Signal, len(h.times))
	for way, times := range h.times {
		var ages []rtl.Signal
		for _, age := range h.age {
			ages = append(ages, age[way].Q)
		}
		fewer := times.Q.Is(h.k - 1).Not().Named(fmt.Sprintf("way%d_fewer_than_k", way))
		keys[way] = rtl.Concat(fewer, rtl.Select(times.Q, ages...).Named(fmt.Sprintf("way%d_earliest_age", way)))
	}
	victim := counters.ArgMax("earliest_history", keys)
	h.tell(rtl.Select(victim, keys...))
	return victim
}

// swapWithGhost declares the ghosts. On a fill the victim's ages join them, and
// the way gets those of the ghost that leaves, so that no rank is lost. They
// count as its history only if that ghost is the block itself.
func (h *histories) swapWithGhost() (earlier []rtl.Signal, timesOnFill rtl.Signal) {
	u, had := h.u, h.hadTimes
	ghosts := ghostQueue(u, h.ghostCount)
	isGhost, slot := ghosts.Find("is_ghost", u.Tag())
	moves := ghosts.Update(u.Fill().And(isGhost), slot, fillEvicts(u), u.EvictedTag())

	for back, own := range h.hadAge[:h.k-1] {
		ages := h.startUnused(u.PerSlot("ghost", h.ghostCount, fmt.Sprint("age", back), h.ageBits()))
		aged := make([]rtl.Signal, len(ages))
		for i, age := range ages {
			aged[i] = h.aged(age.Q).Named(fmt.Sprintf("ghost%d_new_age%d", i, back))
			age.Set(u.Touch(), aged[i])
		}
		moves.Carry(ages, aged, h.aged(own))

		// Until the queue is full no ghost is pushed out, and the highest rank is still unused.
		spare := rtl.Mux(ghosts.Size().Is(h.ghostCount), ages[0].Q, own.Const(h.ranks-1))
		handed := rtl.Mux(isGhost, rtl.Select(slot, rtl.Values(ages)...), spare)
		earlier = append(earlier, rtl.Mux(u.Fill(), handed, own).Named(fmt.Sprint("kept_age", back)))
	}

	times := u.PerSlot("ghost", h.ghostCount, "times", sets.Bits(rtl.IndexBits(h.k-1)))
	for _, register := range times {
		register.Label(timesNames[:h.k-1]...)
	}
	kept := rtl.Mux(had.Is(h.k-1), had.Const(h.k-2), had).Truncate(times[0].Q.Width())
	moves.Carry(times, rtl.Values(times), kept)
	restored := rtl.Select(slot, rtl.Values(times)...).Extend(had.Width()).Add(had.Const(1))
	return earlier, rtl.Mux(isGhost, restored, had.Const(0))
}

func newHistories(u *sets.Unit) *histories {
	h := &histories{u: u, k: u.Int("k")}
	if h.k > 1 { // or a ghost would have no time to keep
		h.ghostCount = percentOfWays(u, u.Int("ghosts"))
	}
	h.ranks = h.k*u.Ways() + (h.k-1)*h.ghostCount

	h.times = u.PerWay("times", sets.Bits(rtl.IndexBits(h.k)))
	for _, register := range h.times {
		register.Label(timesNames[:h.k]...)
	}
	h.hadTimes = rtl.Select(u.Way(), rtl.Values(h.times)...).Named("had_times", timesNames[:h.k]...)
	for back := range h.k {
		ages := h.startUnused(u.PerWay(fmt.Sprint("age", back), h.ageBits()))
		h.age = append(h.age, ages)
		h.hadAge = append(h.hadAge, rtl.Select(u.Way(), rtl.Values(ages)...).Named(fmt.Sprint("had_age", back)))
	}
	return h
}

func (h *histories) ageBits() sets.Width { return sets.Bits(rtl.IndexBits(h.ranks)) }

// startUnused gives ages the highest rank, which no time has until all N are in use.
func (h *histories) startUnused(ages []*rtl.Register) []*rtl.Register {
	for _, age := range ages {
		age.ResetTo(h.ranks - 1)
	}
	return ages
}

// tell puts the victim's key into words. It adds no logic.
func (h *histories) tell(key rtl.Signal) {
	fewer, age := key.Bit(key.Width()-1), key.Truncate(key.Width()-1)
	h.u.SayVictim(fewer,
		fmt.Sprintf("has had fewer than %d touches, and of such blocks its first is the oldest (age {})", h.k), age)
	h.u.SayVictim(fewer.Not(), "has the oldest k-th last touch (age {}), and no block has had fewer than k", age)
}
