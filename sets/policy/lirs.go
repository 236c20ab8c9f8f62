package policy

// LIRS (Jiang and Zhang, 2002) keeps L blocks as LIR, and evicts from a queue Q
// of the other H = W − L. Its stack S needs no order of its own: an entry only
// counts the LIR blocks below it. One with none below that is not LIR itself is
// out of S, so pruning takes no step.
//
//	            way 0   way 1   way 2   way 3     ghost 0  ghost 1
//	status     [ LIR ] [ HIR ] [ LIR ] [ HIR ]                       1 bit
//	lir_below  [  0  ] [  2  ] [  1  ] [  0  ]    [  1  ]  [  2  ]   ⌈log2 (L+1)⌉ bits
//	q_rank     [     ] [  0  ] [     ] [  1  ]                       ⌈log2 H⌉ bits; 0 is the newest
//	tag                                 victim    [  A  ]  [  B  ]   T bits
//
// S is way 0, A, way 2, B, way 1. With G ghosts, that makes
// W·(1 + ⌈log2 H⌉) + (W + G)·⌈log2 (L+1)⌉ + G·T + ⌈log2 (G+1)⌉ bits.

import (
	"fmt"

	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/sets"
)

func init() {
	register(sets.Policy{
		Name:    "lirs",
		Summary: "low inter-reference recency: blocks that were reused soon stay; the oldest of the few others goes",
		Params: []sets.Param{
			percentParam("hir", 1, 1, 99, "the resident blocks that are HIR, rounded up"),
			ghostsParam("ghosts", 200),
		},
		Circuit: lirs,
		Check:   func(c sets.Config) error { return needWays(c, 2, "for an LIR block and an HIR block") },
	})
}

// lirsSet is the registers of one set, and what the touched way held: on a fill, the victim.
type lirsSet struct {
	u                    *sets.Unit
	lirLimit             int // L
	status, below, qRank []*rtl.Register
	ghostBelow           []*rtl.Register
	ghosts               counters.GhostQueue

	wasLIR, wasHIRInS, hadBelow, hadRank rtl.Signal
}

var lirsStatuses = []string{"HIR", "LIR"}

func lirs(u *sets.Unit) {
	s := newLIRSSet(u)
	inQueue, slot, isGhost := s.findGhost()

	// A block that is found in S becomes LIR, unless it was S's newest. S's oldest makes room for it.
	lirCount := counters.CountOnes(rtl.Pack(rtl.Values(s.status))).Truncate(s.hadBelow.Width()).Named("lir_count")
	hasRoom := lirCount.Is(s.lirLimit).Not().Named("room_for_lir")
	wasNewest := s.hadBelow.Is(s.lirLimit).And(s.hadRank.Is(0)).Named("was_newest_in_s")
	foundInS := rtl.Mux(u.Fill(), isGhost, s.wasHIRInS.And(wasNewest.Not())).Named("found_in_s")
	isLIR := rtl.Any(s.wasLIR, foundInS, hasRoom).Named("new_status", lirsStatuses...)
	demotes := rtl.All(u.Touch(), foundInS, s.wasLIR.Not(), hasRoom.Not()).Named("demotes")

	// When an LIR block leaves its place in S, touched or demoted, all above it have one fewer below.
	vacates := u.Touch().And(s.wasLIR).Or(demotes).Named("lir_leaves_place")
	place := rtl.Mux(s.wasLIR, s.hadBelow, s.hadBelow.Const(0)).Named("vacated_place")
	sink := func(below rtl.Signal) rtl.Signal {
		return below.Sub(vacates.And(below.Gt(place)).Extend(below.Width()))
	}
	onTop := lirCount.Sub(vacates.Extend(lirCount.Width())).Named("lir_below_top")

	joinsQ := make([]rtl.Signal, u.Ways())
	for way, status := range s.status {
		demoted := rtl.All(demotes, status.Q, s.below[way].Q.Is(0)).Named(fmt.Sprintf("way%d_demoted", way))
		joinsQ[way] = demoted.Or(u.TouchIn(way).And(isLIR.Not()))
		status.Label(lirsStatuses...).SetTo(demoted, 0)
		status.Set(u.TouchIn(way), isLIR)
		s.below[way].Set(u.Touch(), sink(s.below[way].Q))
		s.below[way].Set(u.TouchIn(way), onTop)
	}
	s.joinQ(joinsQ)
	victim := s.oldestInQ()
	u.Evict(victim)
	s.tell(victim)

	// A victim in S stays there as a ghost. Such victims go in the order of S, so the ghosts are a plain queue.
	sunk := make([]rtl.Signal, len(s.ghostBelow))
	for i, below := range s.ghostBelow {
		sunk[i] = sink(below.Q).Named(fmt.Sprintf("ghost%d_new_lir_below", i))
		below.Set(u.Touch(), sunk[i])
	}
	moves := s.ghosts.Update(u.Fill().And(inQueue), slot, fillEvicts(u).And(s.wasHIRInS), u.EvictedTag())
	moves.Carry(s.ghostBelow, sunk, sink(s.hadBelow))
}

// findGhost looks for the requested block. A pruned ghost is no ghost, but keeps
// its slot: it is older than all the others, so it is the first to be pushed out.
func (s *lirsSet) findGhost() (inQueue, slot, isGhost rtl.Signal) {
	inQueue, slot = s.ghosts.Find("in_ghost_queue", s.u.Tag())
	if len(s.ghostBelow) == 0 {
		return inQueue, slot, inQueue
	}
	inS := make([]rtl.Signal, len(s.ghostBelow))
	for i, below := range s.ghostBelow {
		inS[i] = below.Q.Exceeds(0)
	}
	return inQueue, slot, inQueue.And(rtl.Select(slot, inS...)).Named("is_ghost")
}

// joinQ puts a way at Q's newest end. Whichever joins, the touched way is the one that gives up its rank.
func (s *lirsSet) joinQ(joins []rtl.Signal) {
	moves := rtl.Any(joins...).Named("q_moves")
	for way, rank := range s.qRank {
		rank.ResetTo(s.lastInQ()) // so that all of Q ages when an empty way joins it
		rank.Set(rtl.All(moves, s.status[way].Q.Not(), rank.Q.Lt(s.hadRank)), rank.Q.Add(rank.Q.Const(1)))
		rank.SetTo(joins[way], 0)
	}
}

func (s *lirsSet) oldestInQ() rtl.Signal {
	isOldest := make([]rtl.Signal, len(s.qRank))
	for way, rank := range s.qRank {
		isOldest[way] = s.status[way].Q.Not().And(rank.Q.Is(s.lastInQ()))
	}
	return counters.Encode(rtl.Pack(isOldest).Named("is_oldest_in_q")).Named("oldest_in_q")
}

func (s *lirsSet) lastInQ() int { return s.u.Ways() - s.lirLimit - 1 }

func newLIRSSet(u *sets.Unit) *lirsSet {
	s := &lirsSet{u: u, lirLimit: max(1, percentOfWays(u, 100-u.Int("hir")))}
	belowBits, ghostCount := sets.Bits(rtl.IndexBits(s.lirLimit+1)), percentOfWays(u, u.Int("ghosts"))
	s.status, s.below = u.PerWay("status", sets.Bits(1)), u.PerWay("lir_below", belowBits)
	s.qRank = u.PerWay("q_rank", sets.Bits(rtl.IndexBits(u.Ways()-s.lirLimit)))
	s.ghostBelow, s.ghosts = u.PerSlot("ghost", ghostCount, "lir_below", belowBits), ghostQueue(u, ghostCount)

	s.wasLIR = rtl.Select(u.Way(), rtl.Values(s.status)...).Named("had_status", lirsStatuses...)
	s.hadBelow = rtl.Select(u.Way(), rtl.Values(s.below)...).Named("had_lir_below")
	s.hadRank = rtl.Select(u.Way(), rtl.Values(s.qRank)...).Named("had_q_rank")
	s.wasHIRInS = s.wasLIR.Not().And(s.hadBelow.Exceeds(0)).Named("was_hir_in_s")
	return s
}

// tell gives the words and the picture that explain the policy. It adds no logic.
func (s *lirsSet) tell(victim rtl.Signal) {
	u, inS := s.u, rtl.Select(victim, rtl.Values(s.below)...).Exceeds(0)
	u.SayVictim(u.Searching(), "is the oldest in Q, the queue of HIR blocks")
	u.SayVictim(inS.Not(), "and is no longer in S, so it leaves no ghost")
	if len(s.ghostBelow) > 0 {
		u.SayVictim(inS, "and is still in S, so it stays there as a ghost")
	}
	u.Draw(sets.Drawing{
		Shape: sets.AsQueues,
		Queues: []sets.Queue{
			{Name: "LIR", Meaning: "blocks that stay", Field: "status", Order: "lir_below", Rising: true},
			{Name: "HIR", Meaning: "the queue Q, whose oldest goes", Field: "status", Order: "q_rank"},
			{Name: "ghosts", Meaning: "tags of HIR blocks that went", Slot: "ghost"},
		},
		Caption: "lir_below is a block's place in the stack S: the number of LIR blocks that were touched before it. " +
			"An HIR block or a ghost with 0 has left S. One that is touched while in S becomes LIR.",
	})
}
