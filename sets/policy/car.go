package policy

// CAR (Bansal and Modha, 2004) is ARC with two clocks for T1 and T2, so a hit
// only sets a bit.
//
//	      head            tail
//	T1   [ 1 ] [ 0 ] [ 0 ]      r of each way. A head with r = 1 goes to T2's
//	T2   [ 0 ] [ 1 ]            tail, one a cycle; one with r = 0 is the victim.
//
// directory.go has its other registers, which ARC shares.

import (
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/sets"
)

func init() {
	register(sets.Policy{
		Name:    "car",
		Summary: "clock with adaptive replacement: arc, but a hit only sets R and two hands do the rest",
		Params:  []sets.Param{pfracParam},
		Circuit: car,
	})
}

func car(u *sets.Unit) {
	d := newDirectory(u)
	r := u.PerWay("r", sets.Bits(1))

	head := d.oldestIn(d.sizeT1.Exceeds(0).And(d.fixedPoint(d.sizeT1).Lt(d.p.Q).Not()))
	referenced := rtl.Select(head, rtl.Values(r)...).Named("referenced")
	u.EvictWhen(referenced.Not(), head)

	secondChance := u.Searching().And(referenced).Named("second_chance")
	d.rank.Touch(secondChance.Or(u.Fill()), rtl.Mux(u.Fill(), u.Way(), head).Named("to_tail"))
	for way := range r {
		spared := secondChance.And(head.Is(way))
		d.list[way].SetTo(spared, t2)
		r[way].SetTo(spared.Or(u.FillIn(way)), 0)
		r[way].SetTo(u.HitIn(way), 1)
	}

	// p adapts last, when the victim has joined its ghost list.
	sizeB1 := d.sizeB1.Extend(d.sizeB1.Width() + 1)
	sizeB2 := d.sizeB2.Extend(sizeB1.Width())
	joins := func(list int) rtl.Signal { return d.victimList.Is(list).Extend(sizeB1.Width()) }
	d.p.Set(u.Fill(), d.adapted(sizeB1.Add(joins(t1)), sizeB2.Add(joins(t2))))
	u.Draw(sets.Drawing{Shape: sets.AsLists})
}
