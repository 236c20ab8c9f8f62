package policy

import (
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/sets"
)

// fillEvicts is 1 in the fill of a way that holds a block. A policy asks once, since the signal is named.
func fillEvicts(u *sets.Unit) rtl.Signal {
	return u.Fill().And(rtl.Select(u.Way(), u.Valid().Bits()...)).Named("evicts")
}
