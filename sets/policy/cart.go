package policy

// CART (Bansal and Modha, 2004) is CAR with a filter: a block enters T2 only
// once it is marked long-term, so two touches in a row do not earn it a place.
//
//	W ways    list [T1|T2]  mark [S|L]  r  rank [⌈log2 W⌉]
//	W ghosts  list [B1|B2]  tag [T]        one queue for both lists, and its size
//	p         [⌈log2 (W+1)⌉]               the size that T1 aims for
//	q         [⌈log2 2W⌉]                  the size that B1 aims for
//
// That makes W·(4 + ⌈log2 W⌉ + T) + 2·⌈log2 (W+1)⌉ + ⌈log2 2W⌉ bits. A search
// moves one block a cycle and none more than twice: at most 2W + 1 cycles.

import (
	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/sets"
)

func init() {
	register(sets.Policy{
		Name:    "cart",
		Summary: "car with temporal filtering: only a block that is marked long-term may enter T2",
		Circuit: cart,
	})
}

// cartSet is the registers of one set, and the counts that follow from them.
type cartSet struct {
	u                        *sets.Unit
	list, mark, r, ghostList []*rtl.Register
	p, q                     *rtl.Register
	rank                     counters.Ranks
	ghosts                   counters.GhostQueue

	waysInT2               rtl.Signal // one bit a way
	sizeT1, sizeB1, sizeB2 rtl.Signal // before a fill moves the victim
	nS, nL                 rtl.Signal // in a fill, without the victim
}

func cart(u *sets.Unit) {
	c := newCARTSet(u)
	c.search()
	c.fill()
	for way, r := range c.r {
		r.SetTo(u.HitIn(way), 1)
	}
	u.Draw(cartDrawing)
}

// search takes one step a cycle: the first of the three that applies.
func (c *cartSet) search() {
	u := c.u
	headT1 := c.rank.OldestAmong("oldest_in_t1", c.waysInT2.Not())
	headT2 := c.rank.OldestAmong("oldest_in_t2", c.waysInT2)
	of := func(way rtl.Signal, field []*rtl.Register) rtl.Signal { return rtl.Select(way, rtl.Values(field)...) }
	one, p := c.number(1), c.wide(c.p.Q)

	// 1. T2's oldest, if referenced, goes back to T1.
	t2Referenced := c.waysInT2.Exceeds(0).And(of(headT2, c.r)).Named("t2_referenced")
	backToT1 := u.Searching().And(t2Referenced).Named("back_to_t1")
	// 2. T1's oldest goes round again if referenced, and else to T2 if it is long-term.
	t1Referenced := c.sizeT1.Exceeds(0).And(of(headT1, c.r)).Named("t1_referenced")
	t1LongTerm := c.sizeT1.Exceeds(0).And(of(headT1, c.mark)).Named("t1_long_term")
	roundT1 := rtl.All(u.Searching(), t2Referenced.Not(), t1Referenced).Named("round_t1")
	onToT2 := rtl.All(u.Searching(), t2Referenced.Not(), t1Referenced.Not(), t1LongTerm).Named("on_to_t2")
	marksLong := roundT1.And(c.sizeT1.Gt(p).Or(c.sizeT1.Lt(c.sizeB1).Not())).Named("marks_long_term")
	// 3. With no block left to move, p picks the list whose oldest goes.
	fromT1 := c.sizeT1.Exceeds(0).And(c.sizeT1.Lt(p).Not()).Named("from_t1")
	u.EvictWhen(rtl.Any(t2Referenced, t1Referenced, t1LongTerm).Not(), rtl.Mux(fromT1, headT1, headT2))

	moves := rtl.Any(backToT1, roundT1, onToT2).Named("moves")
	moved := rtl.Mux(t2Referenced, headT2, headT1).Named("moved")
	c.rank.Touch(moves.Or(u.Fill()), rtl.Mux(u.Fill(), u.Way(), moved).Named("to_tail"))
	for way := range c.r {
		c.r[way].SetTo(moves.And(moved.Is(way)), 0)
		c.list[way].Set(moves.And(moved.Is(way)), onToT2)
		c.mark[way].SetTo(marksLong.And(moved.Is(way)), 1)
	}

	c.raiseQ("by_search", backToT1, c.sizeT1.Add(one), c.sizeB2)
	q, floor := c.wide(c.q.Q), c.number(u.Ways()+1).Sub(c.sizeT1)
	c.q.Set(onToT2, rtl.Mux(q.Gt(floor), q.Sub(one), floor).Named("lowered_q").Truncate(c.q.Q.Width()))

	u.SayStep(backToT1, "cleared R and moved {} from T2 to T1", moved)
	u.SayStep(roundT1, "cleared R and sent {} round T1 again", moved)
	u.SayStep(marksLong.And(of(moved, c.mark).Not()), "marked {} long-term", moved)
	u.SayStep(onToT2, "moved {} to T2 as long-term", moved)
	u.SayVictim(fromT1, "is the oldest in T1, whose size ({}) has reached p ({})", c.sizeT1, p)
	u.SayVictim(c.sizeT1.Is(0), "is the oldest in T2, as T1 is empty")
	u.SayVictim(c.sizeT1.Exceeds(0).And(fromT1.Not()),
		"is the oldest in T2, as T1's size ({}) is below p ({})", c.sizeT1, p)
}

// fill turns the victim into a ghost, and puts the new block at T1's newest end.
func (c *cartSet) fill() {
	u := c.u
	victimInT2 := rtl.Select(u.Way(), rtl.Values(c.list)...).Named("victim_list", "T1", "T2")
	evicts := fillEvicts(u)
	toB1, toB2 := c.wide(evicts.And(victimInT2.Not())), c.wide(evicts.And(victimInT2))
	sizeB1, sizeB2 := c.sizeB1.Add(toB1).Named("new_size_b1"), c.sizeB2.Add(toB2).Named("new_size_b2")

	isGhost, slot := c.ghosts.Find("is_ghost", u.Tag())
	inB2 := isGhost.And(rtl.Select(slot, rtl.Values(c.ghostList)...)).Named("in_b2")
	for way := range c.list {
		c.list[way].SetTo(u.FillIn(way), t1)
		c.r[way].SetTo(u.FillIn(way), 0)
		c.mark[way].Set(u.FillIn(way), isGhost)
	}
	c.adaptP(u.Fill().And(isGhost), inB2, sizeB1, sizeB2)
	// The block moves from B2 to nL, which leaves their sum as it is.
	c.raiseQ("by_fill", u.Fill().And(inB2), c.sizeT1.Sub(toB1).Add(c.number(1)), sizeB2)

	// With a ghost too many, B1 or B2 drops its oldest. That may be the victim, which then never joins.
	tooMany := rtl.All(evicts, isGhost.Not(), c.ghosts.Size().Is(u.Ways())).Named("too_many_ghosts")
	fromB2 := sizeB1.Gt(c.wide(c.q.Q)).Or(sizeB2.Is(0)).Not().Named("drop_from", "B1", "B2")
	members := make([]rtl.Signal, u.Ways())
	for i, list := range c.ghostList {
		members[i] = list.Q.Eq(fromB2)
	}
	hasOlder, oldest := c.ghosts.OldestAmong("droppable", members)
	leaves := u.Fill().And(isGhost).Or(tooMany.And(hasOlder))
	joins := evicts.And(tooMany.Not().Or(hasOlder))
	moves := c.ghosts.Update(leaves, rtl.Mux(isGhost, slot, oldest), joins, u.EvictedTag())
	moves.Carry(c.ghostList, rtl.Values(c.ghostList), victimInT2)
}

// adaptP moves p up by nS / |B1| for a ghost of B1, or down by nL / |B2|, and at least by 1.
func (c *cartSet) adaptP(when, inB2, sizeB1, sizeB2 rtl.Signal) {
	marked := rtl.Mux(inB2, c.nL, c.nS).Truncate(c.p.Q.Width()).Named("marked")
	ratio := c.wide(divide("ratio", marked, rtl.Mux(inB2, sizeB2, sizeB1).Named("own_size")))
	step := rtl.Mux(ratio.Is(0), c.number(1), ratio).Named("step")

	p, most := c.wide(c.p.Q), c.number(c.u.Ways())
	up := rtl.Mux(p.Add(step).Gt(most), most, p.Add(step))
	down := rtl.Mux(p.Lt(step), c.number(0), p.Sub(step))
	c.p.Set(when, rtl.Mux(inB2, down, up).Truncate(c.p.Q.Width()).Named("adapted_p"))
}

// raiseQ adds 1 to q, up to 2W − |T1|, if nL + |B2| ≥ W. T1 is never empty then, so q < 2W.
func (c *cartSet) raiseQ(name string, when, sizeT1, sizeB2 rtl.Signal) {
	raises := when.And(c.nL.Add(sizeB2).Exceeds(c.u.Ways() - 1)).Named("raises_q_" + name)
	q, ceiling := c.wide(c.q.Q), c.number(2*c.u.Ways()).Sub(sizeT1)
	raised := rtl.Mux(q.Lt(ceiling), q.Add(c.number(1)), ceiling)
	c.q.Set(raises, raised.Truncate(c.q.Q.Width()).Named("raised_q_"+name))
}

func newCARTSet(u *sets.Unit) *cartSet {
	bit := sets.Bits(1)
	c := &cartSet{
		u: u, list: u.PerWay("list", bit), mark: u.PerWay("mark", bit), r: u.PerWay("r", bit), rank: u.Ranks("rank"),
		ghostList: u.PerSlot("ghost", u.Ways(), "list", bit), ghosts: ghostQueue(u, u.Ways()),
		p: u.PerSet("p", sets.Bits(rtl.IndexBits(u.Ways()+1))), q: u.PerSet("q", sets.Bits(rtl.IndexBits(2*u.Ways()))),
	}
	inB2 := make([]rtl.Signal, u.Ways())
	for i := range u.Ways() {
		c.list[i].Label("T1", "T2")
		c.mark[i].Label("S", "L")
		inB2[i] = c.ghostList[i].Label("B1", "B2").Q.And(c.ghosts.Size().Exceeds(i))
	}
	count := func(name string, flags rtl.Signal) rtl.Signal { return c.wide(counters.CountOnes(flags)).Named(name) }

	c.waysInT2 = rtl.Pack(rtl.Values(c.list)).Named("ways_in_t2")
	c.sizeT1 = count("size_t1", u.Valid().And(c.waysInT2.Not()))
	c.sizeB2 = count("size_b2", rtl.Pack(inB2).Named("ghosts_in_b2"))
	c.sizeB1 = c.wide(c.ghosts.Size()).Sub(c.sizeB2).Named("size_b1")

	filled := rtl.Mux(u.Fill(), counters.Decode(u.Way(), u.Ways()), u.Valid().Const(0))
	staying, long := u.Valid().And(filled.Not()).Named("staying"), rtl.Pack(rtl.Values(c.mark)).Named("long_term")
	c.nS, c.nL = count("n_s", staying.And(long.Not())), count("n_l", staying.And(long))
	return c
}

// wide and number give all counts one width, which holds 2W.
func (c *cartSet) wide(count rtl.Signal) rtl.Signal { return count.Extend(c.number(0).Width()) }

func (c *cartSet) number(value int) rtl.Signal {
	return c.u.Const(rtl.IndexBits(2*c.u.Ways()+1), value)
}

var cartDrawing = sets.Drawing{
	Shape: sets.AsQueues,
	Queues: []sets.Queue{
		{Name: "B1", Meaning: "ghosts of T1", Slot: "ghost", Field: "list"},
		{Name: "T1", Meaning: "new blocks, and those that were referenced", Field: "list", Order: "rank"},
		{Name: "T2", Meaning: "long-term blocks", Field: "list", Order: "rank"},
		{Name: "B2", Meaning: "ghosts of T2", Slot: "ghost", Field: "list"},
	},
	Caption: "A mark is S for short-term or L for long-term. p is the size that T1 aims for, and q that of B1.",
}
