package policy

//	way 0   way 1   way 2   way 3
//	                  ^
//	          pointer [2]    ⌈log2 W⌉ bits: the way that was filled first

import (
	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/sets"
)

func init() {
	register(sets.Policy{
		Name:    "fifo",
		Summary: "first in, first out: a round-robin pointer",
		Circuit: fifo,
	})
}

func fifo(u *sets.Unit) {
	pointer := u.PerSet("pointer", u.WayBits())
	pointer.Set(u.Fill(), counters.Next(pointer.Q, u.Ways()))
	u.Evict(pointer.Q)
}
