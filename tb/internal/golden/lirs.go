package golden

import "fmt"

func init() { register("lirs", newLIRS) }

// lirs, of Jiang and Zhang (2002), keeps the blocks that came back soonest (LIR)
// and evicts from the few others (HIR). The stack S reaches back to the oldest
// LIR block, so a block that is touched while in S has come back sooner than that.
//
// An entry of S is a way, or W plus the slot of a ghost.
type lirs struct {
	ways, wantLIR int
	resident      *tags

	stacks  queues // S
	inStack table[bool]
	hirs    queues // Q
	isLIR   table[bool]
	lirs    []int32 // how many each set has

	ghosts   ghostQueue // blocks leave Q in the order that they have in S
	wasGhost bool       // evict tells fill; a set has no ghosts until it is full
}

func newLIRS(c Config, cache *Cache) (policy, error) {
	if c.Ways < 2 {
		return nil, fmt.Errorf("lirs needs at least 2 ways, found %d", c.Ways)
	}
	ghosts := newGhostQueue(c.Sets, c.share("ghosts"))
	return &lirs{
		ways:     c.Ways,
		wantLIR:  max(1, c.percent(100-c.Params.Int("hir"))),
		resident: &cache.tags,
		stacks:   newQueues(c.Sets, c.Ways+ghosts.slots, 1),
		inStack:  perWay[bool](c),
		hirs:     newQueues(c.Sets, c.Ways, 1),
		isLIR:    perWay[bool](c),
		lirs:     make([]int32, c.Sets),
		ghosts:   ghosts,
	}, nil
}

func (p *lirs) s(set int) queue { return p.stacks.of(set, 0) }
func (p *lirs) q(set int) queue { return p.hirs.of(set, 0) }

func (p *lirs) hit(set, way int) {
	if p.s(set).newest() == way {
		return
	}
	wasInStack := p.inStack.of(set)[way]
	if wasInStack {
		p.leaveStack(set, way)
	}
	if p.isLIR.of(set)[way] {
		p.lirs[set]--
	} else {
		p.q(set).remove(way)
	}
	p.join(set, way, wasInStack)
}

func (p *lirs) evict(set int, incoming uint64) int {
	var slot int
	if slot, p.wasGhost = p.ghosts.find(set, incoming); p.wasGhost {
		p.leaveStack(set, p.ways+slot)
	}
	way := p.q(set).pop()
	if p.inStack.of(set)[way] {
		p.s(set).replace(way, p.ways+p.ghosts.push(set, p.resident.block(set, way)))
	}
	if p.ghosts.tooMany(set) {
		p.leaveStack(set, p.ways+p.ghosts.oldest(set))
	}
	return way
}

func (p *lirs) fill(set, way int) {
	p.join(set, way, p.wasGhost)
	p.wasGhost = false
}

// join makes a way, which is in neither S nor Q and not counted as LIR, the newest of S.
func (p *lirs) join(set, way int, wasInStack bool) {
	s, isLIR := p.s(set), p.isLIR.of(set)
	isLIR[way] = wasInStack || int(p.lirs[set]) < p.wantLIR
	if isLIR[way] {
		p.lirs[set]++
	} else {
		p.q(set).push(way)
	}
	s.push(way)
	p.inStack.of(set)[way] = true

	if int(p.lirs[set]) > p.wantLIR {
		isLIR[s.oldest()] = false
		p.lirs[set]--
		p.q(set).push(s.oldest())
	}
	for s.oldest() >= p.ways || !isLIR[s.oldest()] {
		p.leaveStack(set, s.oldest())
	}
}

// leaveStack takes an entry out of S. A ghost is thereby forgotten.
func (p *lirs) leaveStack(set, entry int) {
	p.s(set).remove(entry)
	if entry >= p.ways {
		p.ghosts.drop(set, entry-p.ways)
	} else {
		p.inStack.of(set)[entry] = false
	}
}
