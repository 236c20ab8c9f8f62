package policy

// The registers of ARC and CAR, in one set of W ways:
//
//	W ways    list [T1|T2]       rank [⌈log2 W⌉]
//	W ghosts  list [none|B1|B2]  rank [⌈log2 W⌉]  tag
//	p         [⌈log2 (W+1)⌉ . pfrac]   the size that T1 aims for
//
// One order of ranks serves two lists: a list's oldest is its highest rank.

import (
	"fmt"

	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/sets"
)

const (
	t1, t2          = 0, 1
	noGhost, b1, b2 = 0, 1, 2
)

var pfracParam = sets.NumberParam("pfrac", 0, 0, 16, "fraction bits of the target p")

type directory struct {
	u    *sets.Unit
	list []*rtl.Register
	rank counters.Ranks
	p    *rtl.Register

	waysInT2               rtl.Signal // one bit a way
	sizeT1, sizeB1, sizeB2 rtl.Signal
	inB1, inB2             rtl.Signal // where the requested block is a ghost
	victimList             rtl.Signal // during a fill
}

// newDirectory declares the lists, and does to them what ARC and CAR both do on a fill.
func newDirectory(u *sets.Unit) *directory {
	d := &directory{u: u, list: u.PerWay("list", sets.Bits(1)), rank: u.Ranks("rank")}
	d.p = u.PerSet("p", sets.Bits(rtl.IndexBits(u.Ways()+1)+u.Int("pfrac")))
	d.waysInT2 = rtl.Pack(rtl.Values(d.list)).Named("ways_in_t2")
	d.sizeT1 = counters.CountOnes(u.Valid().And(d.waysInT2.Not())).Named("size_t1")
	d.victimList = rtl.Select(u.Way(), rtl.Values(d.list)...).Named("victim_list")
	d.addGhosts()
	for way, list := range d.list {
		list.Label("T1", "T2").Set(u.FillIn(way), d.inB1.Or(d.inB2))
	}
	return d
}

func (d *directory) addGhosts() {
	u := d.u
	list := u.PerSlot("ghost", u.Ways(), "list", sets.Bits(2))
	rank := counters.NewRanks(u.PerSlot("ghost", u.Ways(), "rank", u.WayBits()))
	tag := u.PerSlot("ghost", u.Ways(), "tag", u.TagBits())

	var isB1, isB2, matches []rtl.Signal
	for slot := range list {
		isB1, isB2 = append(isB1, list[slot].Q.Bit(0)), append(isB2, list[slot].Q.Bit(1))
		matches = append(matches, tag[slot].Q.Eq(u.Tag()))
	}
	slotsB1, slotsB2 := rtl.Pack(isB1).Named("ghosts_in_b1"), rtl.Pack(isB2).Named("ghosts_in_b2")
	free := slotsB1.Or(slotsB2).Not().Named("free_ghosts")
	found := rtl.Pack(matches).And(free.Not()).Named("found_ghost")
	d.sizeB1, d.sizeB2 = counters.CountOnes(slotsB1).Named("size_b1"), counters.CountOnes(slotsB2).Named("size_b2")
	d.inB1, d.inB2 = found.And(slotsB1).Exceeds(0).Named("in_b1"), found.And(slotsB2).Exceeds(0).Named("in_b2")

	// The victim's ghost takes the slot of the ghost that was hit. Otherwise
	// B1 gives up its oldest if T1 and B1 hold W, and B2 does if no slot is free.
	ghostHit := d.inB1.Or(d.inB2)
	trimB1 := d.sizeT1.Add(d.sizeB1).Is(u.Ways()).Named("trim_b1")
	freeOrB2 := rtl.Mux(free.Exceeds(0), free, slotsB2)
	offered := rtl.Mux(ghostHit, found, rtl.Mux(trimB1, slotsB1, freeOrB2)).Named("offered")
	slot := rank.OldestAmong("ghost_slot", offered)

	// With all W blocks in T1, B1 has nothing to give, and the victim leaves no ghost.
	haunts := rtl.All(u.Fill(), u.Valid().IsMax(), offered.Exceeds(0)).Named("leaves_ghost")
	rank.Touch(haunts, slot)
	newList := rtl.Mux(d.victimList.Is(t1), u.Const(2, b1), u.Const(2, b2)).Named("ghost_list")
	for i := range list {
		list[i].Label("none", "B1", "B2").ResetTo(noGhost).Set(haunts.And(slot.Is(i)), newList)
		tag[i].NoReset().Set(haunts.And(slot.Is(i)), u.EvictedTag())
	}
}

// oldestIn returns the oldest way of T1, or else of T2.
func (d *directory) oldestIn(fromT1 rtl.Signal) rtl.Signal {
	members := rtl.Mux(fromT1.Named("from_t1"), d.waysInT2.Not(), d.waysInT2).Named("candidates")
	return d.rank.OldestAmong("oldest", members)
}

// adapted returns p after this access: a ghost hit moves it by the other ghost
// list's size over its own list's, and at least by 1.
func (d *directory) adapted(sizeB1, sizeB2 rtl.Signal) rtl.Signal {
	own := rtl.Mux(d.inB1, sizeB1, sizeB2).Named("own_size")
	other := rtl.Mux(d.inB1, sizeB2, sizeB1).Named("other_size")
	quotient := divide("ratio", d.fixedPoint(other), own).Extend(d.p.Q.Width() + 2)
	one, most := quotient.Const(1<<d.u.Int("pfrac")), quotient.Const(d.u.Ways()<<d.u.Int("pfrac"))
	step := rtl.Mux(quotient.Lt(one), one, quotient).Named("step")

	p := d.p.Q.Extend(step.Width())
	up := rtl.Mux(p.Add(step).Gt(most), most, p.Add(step))
	down := rtl.Mux(p.Lt(step), p.Const(0), p.Sub(step))
	return rtl.Mux(d.inB1, up, rtl.Mux(d.inB2, down, p)).Named("wide_p").Truncate(d.p.Q.Width()).Named("adapted_p")
}

// fixedPoint gives a whole number p's fraction bits.
func (d *directory) fixedPoint(whole rtl.Signal) rtl.Signal {
	if pfrac := d.u.Int("pfrac"); pfrac > 0 {
		return rtl.Concat(whole, d.u.Const(pfrac, 0))
	}
	return whole
}

// divide is long division: one comparison and subtraction for each bit.
func divide(name string, dividend, divisor rtl.Signal) rtl.Signal {
	quotient := make([]rtl.Signal, dividend.Width())
	remainder, wide := divisor.Const(0), divisor.Extend(divisor.Width()+1)
	for bit := len(quotient) - 1; bit >= 0; bit-- {
		trial := rtl.Concat(remainder, dividend.Bit(bit))
		quotient[bit] = trial.Lt(wide).Not().Named(fmt.Sprint(name, "_bit", bit))
		left := rtl.Mux(quotient[bit], trial.Sub(wide), trial).Named(fmt.Sprint(name, "_left", bit))
		remainder = left.Truncate(divisor.Width())
	}
	return rtl.Pack(quotient).Named(name)
}
