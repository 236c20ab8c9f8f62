package policy

//	       bit 2  1  0
//	row1        [ 1 ]    Bit j of row i is 1 if way i was touched after way j.
//	row2      [ 0  0 ]   The other half of the matrix would only mirror this one.
//	row3   [ 1  0  1 ]   Way 2 is the victim: its row is all 0, its column all 1.

import (
	"fmt"

	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/sets"
)

func init() {
	register(sets.Policy{
		Name:    "lru-matrix",
		Summary: "the victims of lru, from a triangular matrix of which way is newer",
		Circuit: lruMatrix,
	})
}

func lruMatrix(u *sets.Unit) {
	touched := counters.Decode(u.Way(), u.Ways()).Named("touched")

	// Bit j of oldest says that way j is the oldest of the ways so far.
	oldest := u.Const(1, 1)
	for way := 1; way < u.Ways(); way++ {
		row := u.PerSet(fmt.Sprint("row", way), sets.Bits(way))
		row.Set(u.Touch(), row.Q.And(touched.Truncate(way).Not()))
		row.Set(u.TouchIn(way), row.Q.Const(0).Not())

		oldest = rtl.Concat(row.Q.Is(0), oldest.And(row.Q)).Named(fmt.Sprint("oldest_to_", way))
	}
	u.Evict(counters.Encode(oldest))
	u.Draw(sets.Drawing{Shape: sets.AsMatrix})
}
