package golden

func init() { register("lru-counter", newLRUCounter) }

// lruCounter evicts the way with the largest R.
// It differs from lru only once an R has saturated or wrapped.
type lruCounter struct {
	r     recency
	byAge tournament
}

func newLRUCounter(c Config, _ *Cache) (policy, error) {
	p := &lruCounter{r: newRecency(c, newCounter(c.Params, "rbits"))}
	p.byAge = newTournament(c, p.r.older)
	return p, nil
}

func (p *lruCounter) hit(set, way int) {
	p.r.touch(set, way)
	p.byAge.update(set, way)
}

func (p *lruCounter) evict(set int, _ uint64) int {
	everyWay := func(int) bool { return true }
	return p.r.largest(set, &p.byAge, everyWay)
}

func (p *lruCounter) fill(set, way int) { p.hit(set, way) }
