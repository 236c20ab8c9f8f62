package policy

// 2Q (Johnson and Shasha, 1994) admits a block to Am only if it comes back soon
// after its first eviction.
//
//	new block --> [ A1in, in order of fill ] --> [ A1out, tags only ]
//	              [ Am, in order of touch  ] <-------- a miss on a ghost
//
//	W ways    queue [A1in|Am]  rank [⌈log2 W⌉]    one order serves both queues
//	G ghosts  tag [T]                             G is out% of W
//	ghosts    [⌈log2 (G+1)⌉]                      the length of A1out
//
// That is W·(1 + ⌈log2 W⌉) + G·T + ⌈log2 (G+1)⌉ bits.

import (
	"fmt"

	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/sets"
)

func init() {
	register(sets.Policy{
		Name:    "2q",
		Summary: "new blocks pass through a fifo; one that returns as a ghost joins an lru queue",
		Params: []sets.Param{
			percentParam("in", 25, 0, 99, "A1in gives the victim while it is longer than this"),
			ghostsParam("out", 50),
		},
		Circuit: twoQ,
	})
}

func twoQ(u *sets.Unit) {
	const a1in, am = 0, 1
	queue := u.PerWay("queue", sets.Bits(1))
	rank := u.Ranks("rank")
	a1out := ghostQueue(u, percentOfWays(u, u.Int("out")))

	waysInAm := rtl.Pack(rtl.Values(queue)).Named("ways_in_am")
	sizeA1in := counters.CountOnes(waysInAm.Not()).Named("size_a1in")
	share := percentOfWays(u, u.Int("in"))
	fromA1in := sizeA1in.Exceeds(share).Named("from_a1in")
	u.Evict(rank.OldestAmong("oldest", rtl.Mux(fromA1in, waysInAm.Not(), waysInAm).Named("candidates")))

	// A hit in A1in changes nothing.
	touchedQueue := rtl.Select(u.Way(), rtl.Values(queue)...).Named("touched_queue", "A1in", "Am")
	rank.Touch(u.Fill().Or(u.Hit().And(touchedQueue.Is(am))), u.Way())

	// The new block leaves A1out for Am, and a victim from A1in joins A1out.
	inA1out := swapGhosts(u, a1out, "in_a1out", touchedQueue.Is(a1in))
	for way := range queue {
		queue[way].Label("A1in", "Am").Set(u.FillIn(way), inA1out)
	}

	u.SayVictim(fromA1in,
		fmt.Sprintf("is the oldest in A1in, whose size ({}) is above its share (%d)", share), sizeA1in)
	u.SayVictim(fromA1in.Not(),
		fmt.Sprintf("is the oldest in Am, as A1in's size ({}) is within its share (%d)", share), sizeA1in)
	u.Draw(twoQDrawing)
}

var twoQDrawing = sets.Drawing{
	Shape: sets.AsQueues,
	Queues: []sets.Queue{
		{Name: "A1in", Meaning: "new blocks, in order of fill", Field: "queue", Order: "rank"},
		{Name: "A1out", Meaning: "ghosts of A1in", Slot: "ghost"},
		{Name: "Am", Meaning: "blocks that came back, in order of touch", Field: "queue", Order: "rank"},
	},
	Caption: "A ghost is only a tag. A miss on one puts its block in Am.",
}
