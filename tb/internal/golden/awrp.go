package golden

func init() { register("awrp", newAWRP) }

// awrp is the adaptive weight ranking policy: the lowest weight F / (R + 1) goes.
// Weights overtake each other as time passes, so an eviction looks at every way.
type awrp struct {
	fCounter counter
	f        table[uint32]
	r        recency
}

func newAWRP(c Config, _ *Cache) (policy, error) {
	return &awrp{
		fCounter: newCounter(c.Params, "fbits"),
		f:        perWay[uint32](c),
		r:        newRecency(c, newCounter(c.Params, "rbits")),
	}, nil
}

func (p *awrp) hit(set, way int) {
	f := p.f.of(set)
	f[way] = p.fCounter.next(f[way])
	p.r.touch(set, way)
}

func (p *awrp) evict(set int, _ uint64) int {
	f := p.f.of(set)
	return scan(len(f), func(a, b int) bool {
		// Cross-multiplying is exact, and two 32-bit counters fit in 64 bits.
		return uint64(f[a])*(p.r.value(set, b)+1) < uint64(f[b])*(p.r.value(set, a)+1)
	})
}

func (p *awrp) fill(set, way int) {
	p.f.of(set)[way] = 1
	p.r.touch(set, way)
}
