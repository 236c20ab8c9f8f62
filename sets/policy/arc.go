package policy

// ARC (Megiddo and Modha, 2003) keeps four lists in order of recency.
//
//	ghosts, tags only |      in the cache       | ghosts, tags only
//	[ B1 ............ | T1 ....... | ....... T2 | ............ B2 ]
//	   seen once        <--- p --->                 seen again
//
// directory.go has its registers, which CAR shares.

import (
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/sets"
)

func init() {
	register(sets.Policy{
		Name:    "arc",
		Summary: "adaptive replacement: lists of blocks seen once and seen again, balanced by hits on their ghosts",
		Params:  []sets.Param{pfracParam},
		Circuit: arc,
	})
}

func arc(u *sets.Unit) {
	d := newDirectory(u)
	d.rank.Touch(u.Touch(), u.Way())
	for way, list := range d.list {
		list.SetTo(u.HitIn(way), t2)
	}

	// A ghost hit adapts p first, and the victim follows the new p.
	p := d.adapted(d.sizeB1, d.sizeB2)
	d.p.Set(u.Searching(), p)
	sizeT1 := d.fixedPoint(d.sizeT1)
	overTarget := sizeT1.Gt(p).Or(d.inB2.And(sizeT1.Eq(p)))
	fromT1 := rtl.Any(d.sizeT1.Exceeds(0).And(overTarget), d.sizeT1.Is(u.Ways()))
	u.Evict(d.oldestIn(fromT1))
	u.Draw(sets.Drawing{Shape: sets.AsLists})
}
