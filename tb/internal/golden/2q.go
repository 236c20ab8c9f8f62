package golden

func init() { register("2q", newTwoQ) }

// twoQ is the full 2Q of Johnson and Shasha (1994). A new block waits in the
// fifo A1in. Only if it comes back while A1out holds its ghost does it join the lru Am.
type twoQ struct {
	in       int // A1in gives the victim while it is longer than this
	resident *tags
	lists    queues
	inAm     table[bool]
	a1out    ghostQueue
	wasGhost bool // evict tells fill; a set has no ghosts until it is full
}

func newTwoQ(c Config, cache *Cache) (policy, error) {
	return &twoQ{
		in:       c.share("in"),
		resident: &cache.tags,
		lists:    newQueues(c.Sets, c.Ways, 2),
		inAm:     perWay[bool](c),
		a1out:    newGhostQueue(c.Sets, c.share("out")),
	}, nil
}

func (p *twoQ) a1in(set int) queue { return p.lists.of(set, 0) }
func (p *twoQ) am(set int) queue   { return p.lists.of(set, 1) }

func (p *twoQ) hit(set, way int) {
	if p.inAm.of(set)[way] {
		p.am(set).renew(way)
	}
}

func (p *twoQ) evict(set int, incoming uint64) int {
	_, p.wasGhost = p.a1out.forget(set, incoming)
	if p.a1in(set).len() <= p.in {
		return p.am(set).pop()
	}
	way := p.a1in(set).pop()
	p.a1out.remember(set, p.resident.block(set, way))
	return way
}

func (p *twoQ) fill(set, way int) {
	if p.wasGhost {
		p.am(set).push(way)
	} else {
		p.a1in(set).push(way)
	}
	p.inAm.of(set)[way] = p.wasGhost
	p.wasGhost = false
}
