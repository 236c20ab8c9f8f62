package golden

func init() { register("nru", newNRU) }

// nru evicts the lowest (R, dirty): a way that this period has not
// touched, if there is one, and a clean way before a dirty one.
type nru struct {
	periodic
	dirty *table[bool]
}

func newNRU(c Config, cache *Cache) (policy, error) {
	p := &nru{dirty: &cache.dirty}
	p.periodic = newPeriodic(c, p.lower, nil)
	return p, nil
}

func (p *nru) lower(set, a, b int) bool {
	r, dirty := p.r.of(set), p.dirty.of(set)
	if r[a] != r[b] {
		return r[b]
	}
	return !dirty[a] && dirty[b]
}

func (p *nru) fill(set, way int) { p.touch(set, way) }
