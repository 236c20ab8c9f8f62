package golden

func init() { register("nfu", newNFU) }

// nfu counts the periods in which each block was touched. The lowest (count, R) goes.
type nfu struct {
	periodic
	counter counter
	count   table[uint32]
}

func newNFU(c Config, _ *Cache) (policy, error) {
	p := &nfu{counter: newCounter(c.Params, "bits"), count: perWay[uint32](c)}
	p.periodic = newPeriodic(c, p.lower, p.addR)
	return p, nil
}

func (p *nfu) lower(set, a, b int) bool {
	count, r := p.count.of(set), p.r.of(set)
	if count[a] != count[b] {
		return count[a] < count[b]
	}
	return !r[a] && r[b]
}

func (p *nfu) addR(set, way int) (again bool) {
	if count := p.count.of(set); p.r.of(set)[way] {
		count[way] = p.counter.next(count[way])
	}
	return false
}

func (p *nfu) fill(set, way int) {
	p.count.of(set)[way] = 0
	p.touch(set, way)
}
