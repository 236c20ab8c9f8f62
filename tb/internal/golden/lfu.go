package golden

func init() { register("lfu", newLFU) }

// lfu counts each block's touches in F, and evicts the lowest.
type lfu struct {
	counter counter
	f       table[uint32]
	lowest  tournament

	tieByAge bool
	recency  recency // kept only to break ties
}

func newLFU(c Config, _ *Cache) (policy, error) {
	p := &lfu{
		counter:  newCounter(c.Params, "fbits"),
		f:        perWay[uint32](c),
		tieByAge: c.Params.Word("tie") == "lru",
	}
	if p.tieByAge {
		p.recency = newRecency(c, unbounded)
	}
	p.lowest = newTournament(c, p.lower)
	return p, nil
}

func (p *lfu) lower(set, a, b int) bool {
	f := p.f.of(set)
	if f[a] == f[b] && p.tieByAge {
		return p.recency.older(set, a, b)
	}
	return f[a] < f[b]
}

func (p *lfu) touch(set, way int, f uint32) {
	p.f.of(set)[way] = f
	if p.tieByAge {
		p.recency.touch(set, way)
	}
	p.lowest.update(set, way)
}

func (p *lfu) hit(set, way int)            { p.touch(set, way, p.counter.next(p.f.of(set)[way])) }
func (p *lfu) evict(set int, _ uint64) int { return p.lowest.winner(set) }
func (p *lfu) fill(set, way int)           { p.touch(set, way, 1) }
