package golden

func init() { register("cart", newCART) }

// cart is car with temporal filtering, of Bansal and Modha (2004). Two quick touches
// do not earn a block a place in T2: it must first be marked as of long-term use.
type cart struct {
	ways       int
	resident   *tags
	lists      queues // T1 and T2
	ghosts     ghosts // B1 and B2
	referenced table[bool]
	longTerm   table[bool]
	counts     []cartCounts
}

type cartCounts struct {
	p, q int // the targets for the lengths of T1 and B1
	long int // resident blocks marked long-term
}

func newCART(c Config, cache *Cache) (policy, error) {
	return &cart{
		ways:       c.Ways,
		resident:   &cache.tags,
		lists:      newQueues(c.Sets, c.Ways, 2),
		ghosts:     newGhosts(c.Sets, c.Ways, 2),
		referenced: perWay[bool](c),
		longTerm:   perWay[bool](c),
		counts:     make([]cartCounts, c.Sets),
	}, nil
}

// t returns T1 or T2, and b returns B1 or B2.
func (p *cart) t(set, side int) queue { return p.lists.of(set, side) }
func (p *cart) b(set, side int) queue { return p.ghosts.list(set, side) }

func (p *cart) hit(set, way int) { p.referenced.of(set)[way] = true }

func (p *cart) evict(set int, _ uint64) int {
	p.sweepT2(set)
	p.sweepT1(set)
	side := frequent
	if p.t(set, recent).len() >= max(1, p.counts[set].p) {
		side = recent
	}
	way := p.t(set, side).pop()
	p.ghosts.add(set, side, p.resident.block(set, way))
	p.mark(set, way, false)
	return way
}

// sweepT2 sends the referenced blocks at T2's oldest end back to T1.
func (p *cart) sweepT2(set int) {
	t2, referenced := p.t(set, frequent), p.referenced.of(set)
	for t2.len() > 0 && referenced[t2.oldest()] {
		way := t2.pop()
		referenced[way] = false
		p.t(set, recent).push(way)
		p.raiseQ(set)
	}
}

// sweepT1 turns T1 until its oldest block is short-term and not referenced.
func (p *cart) sweepT1(set int) {
	t1, referenced, n := p.t(set, recent), p.referenced.of(set), &p.counts[set]
	for t1.len() > 0 {
		switch way := t1.oldest(); {
		case referenced[way]:
			referenced[way] = false
			t1.renew(way)
			if t1.len() >= min(n.p+1, p.b(set, recent).len()) {
				p.mark(set, way, true)
			}
		case p.longTerm.of(set)[way]:
			p.t(set, frequent).push(t1.pop())
			n.q = max(n.q-1, p.ways-t1.len())
		default:
			return
		}
	}
}

// fill finds the way short-term and its bit clear, as evict or reset left them.
func (p *cart) fill(set, way int) {
	n, b1, b2 := &p.counts[set], p.b(set, recent), p.b(set, frequent)
	short := p.t(set, recent).len() + p.t(set, frequent).len() - n.long
	p.t(set, recent).push(way)

	switch slot, found := p.ghosts.find(set, p.resident.block(set, way)); {
	case found && p.ghosts.which(set, slot) == recent:
		n.p = min(p.ways, n.p+max(1, short/b1.len()))
		p.ghosts.drop(set, slot)
		p.mark(set, way, true)
	case found:
		n.p = max(0, n.p-max(1, n.long/b2.len()))
		p.ghosts.drop(set, slot)
		p.mark(set, way, true)
		p.raiseQ(set)
	case p.ghosts.tooMany(set) && (b1.len() > n.q || b2.len() == 0):
		p.ghosts.drop(set, b1.oldest())
	case p.ghosts.tooMany(set):
		p.ghosts.drop(set, b2.oldest())
	}
}

func (p *cart) mark(set, way int, longTerm bool) {
	switch was := p.longTerm.of(set)[way]; {
	case longTerm && !was:
		p.counts[set].long++
	case was && !longTerm:
		p.counts[set].long--
	}
	p.longTerm.of(set)[way] = longTerm
}

func (p *cart) raiseQ(set int) {
	if n := &p.counts[set]; n.long+p.b(set, frequent).len() >= p.ways {
		n.q = min(n.q+1, 2*p.ways-p.t(set, recent).len())
	}
}
