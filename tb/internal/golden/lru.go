package golden

func init() {
	register("lru", newLRU)
	// The matrix is another circuit for the same order.
	register("lru-matrix", newLRU)
}

// lru evicts the way that was touched longest ago.
type lru struct {
	order queues
}

func newLRU(c Config, _ *Cache) (policy, error) {
	return &lru{newQueues(c.Sets, c.Ways, 1)}, nil
}

func (p *lru) hit(set, way int)            { p.order.of(set, 0).renew(way) }
func (p *lru) evict(set int, _ uint64) int { return p.order.of(set, 0).pop() }
func (p *lru) fill(set, way int)           { p.order.of(set, 0).push(way) }
