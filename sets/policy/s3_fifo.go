package policy

// S3-FIFO (Yang, Zhang, Qiu, Yue and Rashmi, 2023) has three queues, and a hit
// moves no block in any of them.
//
//	new block --> [ S, small ] -- F < promote --> [ G, tags only ]
//	                   | F ≥ promote                     | a miss on a ghost
//	                   +------> [ M, main ] <------------+
//
//	W ways    queue [S|M]  f [2]  rank [⌈log2 W⌉]    one order serves S and M
//	G ghosts  tag [T]                                G is ghosts% of W
//	ghosts    [⌈log2 (G+1)⌉]                         the length of G
//
// That is W·(3 + ⌈log2 W⌉) + G·T + ⌈log2 (G+1)⌉ bits a set. If small% is 2 or
// more, all sets share one more, promoting.

import (
	"fmt"

	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/sets"
)

func init() {
	register(sets.Policy{
		Name:    "s3-fifo",
		Summary: "a small fifo weeds out blocks that are used once; a main fifo gives the rest F more turns",
		Params: []sets.Param{
			percentParam("small", 10, 0, 99, "S is searched if it is at least this long"),
			ghostsParam("ghosts", 90),
			sets.NumberParam("promote", 2, 1, 3, "the F at which a block moves from S to M"),
		},
		Circuit: s3FIFO,
	})
}

func s3FIFO(u *sets.Unit) {
	const s, m = 0, 1
	queue := u.PerWay("queue", sets.Bits(1))
	f := u.Counters("f", sets.Bits(2))
	rank := u.Ranks("rank")
	ghosts := ghostQueue(u, percentOfWays(u, u.Int("ghosts")))

	// Each cycle of a search looks at the oldest block of S, or else of M.
	waysInM := rtl.Pack(rtl.Values(queue)).Named("ways_in_m")
	fromS := searchesS(u, waysInM.Not()).Named("from_s")
	oldest := rank.OldestAmong("oldest", rtl.Mux(fromS, waysInM.Not(), waysInM).Named("candidates"))
	oldestF := rtl.Select(oldest, counters.Values(f)...).Named("oldest_f")
	stays := rtl.Mux(fromS, oldestF.Exceeds(u.Int("promote")-1), oldestF.Exceeds(0)).Named("stays")
	u.EvictWhen(stays.Not(), oldest)

	// If it stays, it moves to M's newest end: from S with F = 0, and from M with 1 less.
	movesToM := u.Searching().And(stays).Named("moves_to_m")
	movedF := rtl.Mux(fromS, oldestF.Const(0), oldestF.Sub(oldestF.Const(1))).Named("moved_f")
	rank.Touch(movesToM.Or(u.Fill()), rtl.Mux(u.Fill(), u.Way(), oldest).Named("to_newest"))

	// The new block leaves G for M, and a victim from S joins G.
	victimQueue := rtl.Select(u.Way(), rtl.Values(queue)...).Named("victim_queue", "S", "M")
	inG := swapGhosts(u, ghosts, "in_g", victimQueue.Is(s))

	for way := range queue {
		moves := movesToM.And(oldest.Is(way))
		queue[way].Label("S", "M").SetTo(moves, m)
		queue[way].Set(u.FillIn(way), inG)
		f[way].Set(moves, movedF)
		f[way].Increment(u.HitIn(way))
		f[way].SetTo(u.FillIn(way), 0)
	}
	tellS3FIFO(u, fromS, stays, oldest, oldestF)
}

// searchesS is 1 while a search is in S. It starts there if S has its share of
// the full set, and then stays until S is empty, however long M grows.
func searchesS(u *sets.Unit, waysInS rtl.Signal) rtl.Signal {
	share, hasBlocks := percentOfWays(u, u.Int("small")), waysInS.Exceeds(0)
	if share <= 1 {
		return hasBlocks
	}
	promoting := u.Shared("promoting", sets.Bits(1))
	hasShare := counters.CountOnes(waysInS).Named("size_s").Exceeds(share - 1)
	promoting.SetTo(u.Searching().And(hasShare), 1)
	promoting.SetTo(u.Fill(), 0)
	return hasShare.Or(promoting.Q.And(hasBlocks))
}

// tellS3FIFO gives the words and the picture that explain the policy. It adds no logic.
func tellS3FIFO(u *sets.Unit, fromS, stays, oldest, oldestF rtl.Signal) {
	promote, share := u.Int("promote"), max(1, percentOfWays(u, u.Int("small")))
	u.SayStep(stays.And(fromS), fmt.Sprintf("moved {} from S to M for an F of at least %d", promote), oldest)
	u.SayStep(stays.And(fromS.Not()), "sent {} round M again with 1 off F", oldest)
	u.SayVictim(fromS, fmt.Sprintf("is the oldest in S, and its F ({}) is below promote (%d)", promote), oldestF)
	u.SayVictim(fromS.Not(), fmt.Sprintf("is the oldest in M and its F is 0, while S is below its share (%d)", share))
	u.Draw(sets.Drawing{
		Shape: sets.AsQueues,
		Queues: []sets.Queue{
			{Name: "S", Meaning: "small: new blocks", Field: "queue", Order: "rank"},
			{Name: "M", Meaning: "main: blocks that were used again", Field: "queue", Order: "rank"},
			{Name: "G", Meaning: "ghosts of S", Slot: "ghost"},
		},
		Caption: "A hit only adds 1 to F. A ghost is only a tag, and a miss on one puts its block in M.",
	})
}
