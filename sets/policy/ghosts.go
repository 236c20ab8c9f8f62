package policy

import (
	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/sets"
)

// ghostsParam declares how many ghosts a set keeps.
func ghostsParam(name string, percent int) sets.Param {
	return percentParam(name, percent, 0, 400, "the most tags of evicted blocks that are kept")
}

// ghostQueue declares a queue of up to count ghosts: count·T + ⌈log2 (count+1)⌉ bits, for tags of T bits.
func ghostQueue(u *sets.Unit, count int) counters.GhostQueue {
	tags := u.PerSlot("ghost", count, "tag", u.TagBits())
	size := u.PerSet("ghosts", sets.Bits(rtl.IndexBits(count+1)))
	u.SayInUse("ghost", size)
	return counters.NewGhostQueue(tags, size)
}

// swapGhosts reports, under the given name, whether the requested block is a
// ghost. At its fill it leaves the queue, and any victim joins if leavesGhost is 1.
func swapGhosts(u *sets.Unit, ghosts counters.GhostQueue, name string, leavesGhost rtl.Signal) rtl.Signal {
	isGhost, slot := ghosts.Find(name, u.Tag())
	evicts := u.Fill().And(u.Valid().IsMax())
	ghosts.Update(u.Fill().And(isGhost), slot, evicts.And(leavesGhost), u.EvictedTag())
	return isGhost
}
