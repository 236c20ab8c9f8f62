package policy

// CLOCK-Pro's one list is stored as an order of ways and a queue of ghosts.
//
//	              oldest                                            newest
//	the list      [hot]  [ghost]  [hot]  [ghost]  [on_test]  [cold]  [hot]
//	rank            4               3                 2        1       0
//	older_ghosts    0               1                 2        2       2
//	ghost's slot            0               1
//
// Only the oldest cold block becomes a ghost. So ghosts join their queue in the
// order of the list, and every ghost is older than every cold block.

import (
	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/sets"
)

const statusCold, statusOnTest, statusHot = 0, 1, 2

type clockProList struct {
	u                      *sets.Unit
	status, r, olderGhosts []*rtl.Register
	rank                   counters.Ranks
	ghosts                 counters.GhostQueue

	isGhost, ghostSlot rtl.Signal // of the requested block
	ghostsAtLimit      rtl.Signal

	// These serve a search, in which no way is empty.
	hotBlocks                  rtl.Signal // how many there are
	oldestCold                 rtl.Signal
	coldReferenced, coldOnTest rtl.Signal // of the oldest cold block
	oldestHotOrTest            rtl.Signal // the oldest hot block, once no test is overdue
	hasOverdueTest             rtl.Signal // an entry on test is older than every hot block
}

func newClockProList(u *sets.Unit) *clockProList {
	limit := percentOfWays(u, u.Int("ghosts"))
	l := &clockProList{
		u: u, status: u.PerWay("status", sets.Bits(2)), r: u.PerWay("r", sets.Bits(1)), rank: u.Ranks("rank"),
		olderGhosts: u.PerWay("older_ghosts", sets.Bits(rtl.IndexBits(limit+1))), ghosts: ghostQueue(u, limit),
	}
	l.isGhost, l.ghostSlot = l.ghosts.Find("is_ghost", u.Tag())
	l.ghostsAtLimit = l.ghosts.Size().Is(limit)

	var isHot, isOnTest []rtl.Signal
	for _, status := range l.status {
		status.Label("cold", "on_test", "hot")
		isHot, isOnTest = append(isHot, status.Q.Is(statusHot)), append(isOnTest, status.Q.Is(statusOnTest))
	}
	hot, onTest := rtl.Pack(isHot).Named("hot_ways"), rtl.Pack(isOnTest).Named("ways_on_test")
	l.hotBlocks = counters.CountOnes(hot).Named("hot_blocks")

	l.oldestCold = l.rank.OldestAmong("oldest_cold", hot.Not().Named("cold_ways"))
	l.coldReferenced = l.referenced(l.oldestCold).Named("oldest_cold_r")
	l.coldOnTest = l.isOnTest(l.oldestCold).Named("oldest_cold_on_test")

	l.oldestHotOrTest = l.rank.OldestAmong("oldest_hot_or_test", hot.Or(onTest))
	ghostIsOlder := rtl.Select(l.oldestHotOrTest, rtl.Values(l.olderGhosts)...).Exceeds(0)
	l.hasOverdueTest = ghostIsOlder.Or(l.isOnTest(l.oldestHotOrTest)).Named("has_overdue_test")
	return l
}

func (l *clockProList) referenced(way rtl.Signal) rtl.Signal {
	return rtl.Select(way, rtl.Values(l.r)...)
}

func (l *clockProList) isOnTest(way rtl.Signal) rtl.Signal {
	return rtl.Select(way, rtl.Values(l.status)...).Is(statusOnTest)
}

// clockProChange is what one cycle does to the list.
type clockProChange struct {
	way      rtl.Signal
	endsTest rtl.Signal // of the oldest ghost or, if there is none, of the way
	clearsR  rtl.Signal
	renews   rtl.Signal // the way becomes the newest, with R clear

	asHot, onTest rtl.Signal // the renewed way is hot, or else on test, or else only cold
}

// apply makes the change at the next clock edge. If a test ends, endedWithR is that entry's R.
func (l *clockProList) apply(c clockProChange) (endedWithR rtl.Signal) {
	noGhosts, u := l.ghosts.Size().Is(0), l.u
	asCold := rtl.Mux(c.onTest, u.Const(2, statusOnTest), u.Const(2, statusCold))
	renewedAs := rtl.Mux(c.asHot, u.Const(2, statusHot), asCold).Named("renewed_as", "cold", "on_test", "hot")

	l.rank.Touch(c.renews, c.way)
	for way := range l.status {
		here := c.way.Is(way)
		l.status[way].SetTo(c.endsTest.And(noGhosts).And(here), statusCold)
		l.status[way].Set(c.renews.And(here), renewedAs)
		l.r[way].SetTo(c.renews.Or(c.clearsR).And(here), 0)
	}
	l.moveGhosts(c, c.endsTest.And(noGhosts.Not()))
	return noGhosts.And(l.referenced(c.way))
}

// moveGhosts keeps the queue, and each way's place among the ghosts. The fill
// takes the new block out of the queue, and puts the victim in if it is still on
// test: its tag is known only then.
func (l *clockProList) moveGhosts(c clockProChange, dropsOldest rtl.Signal) {
	u, size := l.u, l.ghosts.Size()
	leaves := dropsOldest.Or(u.Fill().And(l.isGhost))
	slot := rtl.Mux(u.Fill(), l.ghostSlot, l.ghostSlot.Const(0)).Named("leaving_slot")
	joins := rtl.All(u.Fill(), u.Valid().IsMax(), l.isOnTest(c.way))
	l.ghosts.Update(leaves, slot, joins, u.EvictedTag())

	all := size.Sub(leaves.Extend(size.Width())).Add(joins.Extend(size.Width())).Named("ghosts_after")
	ranks := l.rank.Values()
	victimRank := rtl.Select(c.way, ranks...)
	for way, older := range l.olderGhosts {
		older.Set(leaves.And(older.Q.Gt(slot.Extend(size.Width()))), older.Q.Sub(size.Const(1)))
		// A renewed way is newer than all ghosts, and so is one that is newer than the victim.
		older.Set(c.renews.And(c.way.Is(way)).Or(joins.And(ranks[way].Lt(victimRank))), all)
	}
}
