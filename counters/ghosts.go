package counters

//	       slot 0   slot 1   slot 2   slot 3
//	tag   [  A   ] [  B   ] [  C   ] [      ]    oldest first
//	size  [  3   ]                               ⌈log2 (slots + 1)⌉ bits
//
// When a ghost leaves, the newer ones move down a slot. So a ghost's slot is
// its place in the queue, and it needs neither a rank nor a valid bit.

import (
	"fmt"

	"github.com/wayout/wayout/rtl"
)

// GhostQueue keeps the tags of evicted blocks, in the order in which they
// joined. Make one with [NewGhostQueue].
type GhostQueue struct {
	tags []*rtl.Register
	size *rtl.Register
}

// NewGhostQueue makes an empty queue with a slot for each register in tags,
// which may be none. The register size has rtl.IndexBits(len(tags) + 1) bits.
// The queue's own signals are named after it.
func NewGhostQueue(tags []*rtl.Register, size *rtl.Register) GhostQueue {
	if want := indexWidth(len(tags) + 1); size.Q.Width() != want {
		panic(fmt.Sprintf("the size of a queue of %d ghosts must be %d bits wide, not %d",
			len(tags), want, size.Q.Width()))
	}
	for _, tag := range tags {
		tag.NoReset()
	}
	return GhostQueue{tags, size}
}

// Size returns how many ghosts there are. They are in the lowest slots.
func (q GhostQueue) Size() rtl.Signal { return q.size.Q }

// Find reports, under the given name, whether the tag is in the queue, and in which slot.
func (q GhostQueue) Find(name string, tag rtl.Signal) (found, slot rtl.Signal) {
	matches := make([]rtl.Signal, len(q.tags))
	for i, ghost := range q.tags {
		matches[i] = ghost.Q.Eq(tag)
	}
	return q.OldestAmong(name, matches)
}

// OldestAmong reports, under the given name, whether any ghost is a member, and
// the slot of the oldest that is. There is one bit in members for each slot.
func (q GhostQueue) OldestAmong(name string, members []rtl.Signal) (found, slot rtl.Signal) {
	m := q.size.Q.Module()
	var search func(first, count int) (found, slot rtl.Signal)
	search = func(first, count int) (found, slot rtl.Signal) {
		switch count {
		case 0:
			return m.Const(1, 0), m.Const(1, 0)
		case 1:
			return members[first].And(q.size.Q.Exceeds(first)), m.Const(indexWidth(len(q.tags)), uint64(first))
		}
		half := 1 << (rtl.IndexBits(count) - 1)
		inLow, lowSlot := search(first, half)
		inHigh, highSlot := search(first+half, count-half)
		return inLow.Or(inHigh), rtl.Mux(inLow, lowSlot, highSlot)
	}
	found, slot = search(0, len(q.tags))
	return found.Named(name), slot.Named(name + "_slot")
}

// Update does two things at the next clock edge. If remove is 1, the ghost in
// the given slot leaves. Then, if join is 1, tag joins at the newest end, and
// pushes the oldest out if there is no room. Call it once for a queue.
func (q GhostQueue) Update(remove, slot, join, tag rtl.Signal) GhostMoves {
	if len(q.tags) == 0 {
		return GhostMoves{}
	}
	size, prefix := q.size.Q, q.size.Name()+"_"
	remove, join = remove.Named(prefix+"remove"), join.Named(prefix+"join")
	leaves := remove.Or(join.And(size.Is(len(q.tags)))).Named(prefix + "one_leaves")
	gap := rtl.Mux(remove, slot, slot.Const(0)).Named(prefix + "gap")
	staying := size.Sub(leaves.Extend(size.Width())).Named(prefix + "staying")
	q.size.Set(remove.Or(join), staying.Add(join.Extend(size.Width())))

	var moves GhostMoves
	for i := range q.tags {
		moves.movesDown = append(moves.movesDown, leaves.And(gap.Exceeds(i).Not()))
		moves.joins = append(moves.joins, join.And(staying.Is(i)))
	}
	moves.Carry(q.tags, rtl.Values(q.tags), tag)
	return moves
}

// GhostMoves is what [GhostQueue.Update] does to each slot in this cycle.
type GhostMoves struct {
	movesDown []rtl.Signal // the slot takes the ghost of the next
	joins     []rtl.Signal // it takes the new ghost
}

// Carry moves one more field of the ghosts along with their tags. The field has
// a register for each slot. The ghost now in slot i takes values[i] with it if
// it moves, which is usually that register's Q, and a new ghost gets joining.
func (g GhostMoves) Carry(field []*rtl.Register, values []rtl.Signal, joining rtl.Signal) {
	for i, register := range field {
		if i+1 < len(field) {
			register.Set(g.movesDown[i], values[i+1])
		}
		register.Set(g.joins[i], joining)
	}
}
