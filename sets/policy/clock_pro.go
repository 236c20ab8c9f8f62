package policy

// CLOCK-Pro (Jiang, Chen and Zhang, 2005), as Caffeine reads it, keeps hot
// blocks, cold blocks and G ghosts in one list. A cold block or a ghost that is
// used again while it is on test may become hot.
//
//	oldest  [hot] [ghost] [hot] [ghost] [on_test] [cold] [hot]  newest
//	                                     victim
//
//	W ways    status [cold|on_test|hot]  r [1]  rank [⌈log2 W⌉]  older_ghosts [⌈log2 (G+1)⌉]
//	G ghosts  tag [T]                    G is ghosts% of W
//	the set   m [⌈log2 W⌉]  just_filled [1]  ghosts [⌈log2 (G+1)⌉]
//
// That is 3W + (W+1)·(⌈log2 W⌉ + ⌈log2 (G+1)⌉) + G·T + 1 bits a set. One set is
// searched at a time, so all share step and x: 3 bits. clock_pro_list.go has the list.
//
// A search takes at most 3W + G + 2 cycles, since nothing sets R meanwhile. A
// ghost costs one cycle and the new block two. A hot block costs two: it loses R,
// and is cooled. A cold block costs three: its judging begins or its test ends,
// it is renewed, and then it is cooled or its new test ends. It costs a fourth if
// its test ends while it is judged, but that uses up an older hot block.

import (
	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/sets"
)

func init() {
	register(sets.Policy{
		Name:    "clock-pro",
		Summary: "a clock of hot and cold blocks: the oldest cold one goes, and one reused while on test turns hot",
		Params: []sets.Param{
			percentParam("cold", 1, 0, 50, "the lowest cold target, if that is above 2 blocks"),
			ghostsParam("ghosts", 200),
		},
		Circuit: clockPro,
		Check:   func(c sets.Config) error { return needWays(c, 4, "for two hot blocks and two cold ones") },
	})
}

// The steps of a search.
const (
	stepLook    = iota // at the oldest cold block
	stepJudge          // x: is there room for it among the hot blocks?
	stepCool           // for x, until a hot block becomes cold
	stepPromote        // the new block, at its fill
)

type clockProUnit struct {
	u    *sets.Unit
	list *clockProList
	low  int           // the least m
	m    *rtl.Register // the cold target
	step *rtl.Register
}

func clockPro(u *sets.Unit) {
	p := clockProUnit{u: u, list: newClockProList(u), low: max(2, percentOfWays(u, u.Int("cold")))}
	p.m = u.PerSet("m", u.WayBits()).ResetTo(p.low)
	p.step = u.Shared("step", sets.Bits(2)).Label("LOOK", "JUDGE", "COOL", "PROMOTE")

	// A cooling may leave tests older than the oldest hot block. They end before anything else happens.
	overdue := u.Searching().And(p.list.hasOverdueTest).Named("ends_overdue_test")
	proceeds := u.Searching().And(overdue.Not())

	tooManyGhosts, takesUpX := p.look(proceeds)
	x := p.judge(proceeds, takesUpX)
	staysHot := p.cool(x.cools)
	fillsAsHot := p.fill()
	p.hit()

	// The victim keeps its way, as the oldest cold block, until the new block is judged.
	u.EvictWhen(x.isJudged.And(x.isNew).Named("new_block_judged"), p.list.oldestCold)

	// Each cycle changes at most one entry.
	endsTest := overdue.Or(tooManyGhosts).Named("ends_test")
	searchedWay := rtl.Mux(overdue.Or(x.cools), p.list.oldestHotOrTest, p.list.oldestCold)
	endedWithR := p.list.apply(clockProChange{
		way:      rtl.Mux(u.Fill(), u.Way(), searchedWay).Named("changed_way"),
		endsTest: endsTest,
		clearsR:  x.begins.And(x.isNew.Not()),
		renews:   rtl.Any(u.Fill(), x.cools, x.isJudged.And(x.isNew.Not())).Named("renews"),
		asHot:    rtl.Any(fillsAsHot, staysHot, x.passes),
		onTest:   x.cools.Not(),
	})
	p.adapt(x.begins.Or(endsTest.And(endedWithR)), endsTest.And(endedWithR.Not()))
	p.tell(x, endsTest, staysHot, searchedWay)
}

// look takes up the oldest cold block as x if its R is set. If not, it is the
// victim: its ghost may need room, and after that x is the new block.
func (p clockProUnit) look(proceeds rtl.Signal) (tooManyGhosts, takesUpX rtl.Signal) {
	looks := proceeds.And(p.step.Q.Is(stepLook))
	leavesGhost := p.list.coldReferenced.Not().And(p.list.coldOnTest)
	tooManyGhosts = rtl.All(looks, leavesGhost, p.list.ghostsAtLimit).Named("too_many_ghosts")
	return tooManyGhosts, looks.And(tooManyGhosts.Not()).Named("takes_up_x")
}

// judgement is what happens to x in this cycle.
type judgement struct {
	isNew    rtl.Signal // x is the new block, and not the oldest cold one
	begins   rtl.Signal // x is taken up, and is on test
	cools    rtl.Signal
	isJudged rtl.Signal // x is to be renewed: as hot if it passes, and else on test
	passes   rtl.Signal
}

// judge cools for x until the hot blocks are fewer than W − m, or x is not on test.
func (p clockProUnit) judge(proceeds, takesUpX rtl.Signal) judgement {
	var x judgement
	taken := p.u.Shared("x", sets.Bits(1)).Label("oldest_cold", "new_block")
	x.isNew = rtl.Mux(p.step.Q.Is(stepLook), p.list.coldReferenced.Not(), taken.Q).Named("x_is_new")
	taken.Set(takesUpX, x.isNew)

	onTest := rtl.Mux(x.isNew, p.list.isGhost, p.list.coldOnTest).Named("x_on_test")
	x.begins = takesUpX.And(onTest).Named("begins_judging")

	hot := p.list.hotBlocks
	hasRoom := hot.Lt(hot.Const(p.u.Ways()).Sub(p.m.Q.Extend(hot.Width()))).Named("room_for_hot")
	x.passes = rtl.All(proceeds, p.step.Q.Is(stepJudge), hasRoom).Named("x_becomes_hot")
	needsCooling := rtl.All(proceeds, p.step.Q.Is(stepLook).Not(), x.passes.Not())
	x.cools = needsCooling.And(onTest).Named("cools")
	fails := takesUpX.Or(needsCooling).And(onTest.Not()).Named("x_goes_on_test")
	x.isJudged = x.passes.Or(fails)

	p.step.SetTo(x.begins, stepJudge)
	p.step.SetTo(x.isJudged, stepLook)
	p.step.SetTo(x.passes.And(x.isNew), stepPromote)
	return x
}

// cool succeeds when the oldest hot block has R clear. Otherwise that block stays hot, and the cooling goes on.
func (p clockProUnit) cool(cools rtl.Signal) (staysHot rtl.Signal) {
	staysHot = cools.And(p.list.referenced(p.list.oldestHotOrTest)).Named("stays_hot")
	p.step.SetTo(cools, stepJudge)
	p.step.SetTo(staysHot, stepCool)
	return staysHot
}

// adapt moves m by one, within its limits.
func (p clockProUnit) adapt(rises, falls rtl.Signal) {
	m, high := p.m.Q, min(p.u.Ways()-p.low, percentOfWays(p.u, 99))
	p.m.Set(rises.Named("m_rises").And(m.Is(high).Not()), m.Add(m.Const(1)))
	p.m.Set(falls.Named("m_falls").And(m.Is(p.low).Not()), m.Sub(m.Const(1)))
}

// fill makes the new block hot if it was judged so, or if more than low ways are empty.
func (p clockProUnit) fill() (asHot rtl.Signal) {
	manyEmpty := counters.CountOnes(p.u.Valid().Not()).Exceeds(p.low).Named("many_empty")
	p.step.SetTo(p.u.Fill(), stepLook)
	return p.u.Fill().And(manyEmpty.Or(p.step.Q.Is(stepPromote))).Named("fills_as_hot")
}

// hit sets R, unless the last touch was to the same block. One bit can tell:
// after a fill that block is the newest, and after any other hit its R is set already.
func (p clockProUnit) hit() {
	u, justFilled := p.u, p.u.PerSet("just_filled", sets.Bits(1))
	isNewest := rtl.Select(u.Way(), p.list.rank.Values()...).Is(0)
	setsR := u.Hit().And(justFilled.Q.And(isNewest).Not()).Named("sets_r")
	for way, r := range p.list.r {
		r.SetTo(setsR.And(u.Way().Is(way)), 1)
	}
	justFilled.SetTo(setsR, 0)
	justFilled.SetTo(u.Fill(), 1)
}

// tell gives the words and the picture that explain the policy. It adds no logic.
func (p clockProUnit) tell(x judgement, endsTest, staysHot, way rtl.Signal) {
	u, noGhosts, isResident := p.u, p.list.ghosts.Size().Is(0), x.isNew.Not()
	u.SayStep(staysHot, "kept {} hot but cleared R", way)
	u.SayStep(x.cools.And(staysHot.Not()), "cooled {}", way)
	u.SayStep(endsTest.And(noGhosts), "ended the test of {}", way)
	u.SayStep(endsTest.And(noGhosts.Not()), "forgot a ghost")
	u.SayStep(x.passes.And(isResident), "made {} hot for a hit on test", way)
	u.SayStep(rtl.All(x.isJudged, x.passes.Not(), isResident), "put {} on test for a hit", way)
	u.SayVictim(u.Searching(), "is the oldest cold block and its R is 0")
	u.SayVictim(x.passes, "and the new block comes in hot from its ghost")
	u.Draw(sets.Drawing{
		Shape: sets.AsQueues,
		Queues: []sets.Queue{
			{Name: "blocks", Meaning: "hot, cold, or cold and on test", Order: "rank"},
			{Name: "ghosts", Meaning: "tags of blocks that went while on test", Slot: "ghost"},
		},
		Caption: "Both rows are one list: older_ghosts says how many ghosts stand before a block. " +
			"The oldest block that is not hot goes, unless its R is set. m is the number of cold blocks to aim for.",
	})
}
