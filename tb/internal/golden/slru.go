package golden

import "fmt"

func init() { register("slru", newSLRU) }

// slru is segmented lru: a hit protects a block, and the oldest unprotected one goes.
// Blocks are only ever compared within a segment, so each has its own queue.
type slru struct {
	limit       int // on the number of protected ways
	segments    queues
	isProtected table[bool]
}

func newSLRU(c Config, _ *Cache) (policy, error) {
	limit := c.Ways / 2
	if c.Params.Given("protected") {
		limit = c.Params.Int("protected")
	}
	if limit >= c.Ways {
		return nil, fmt.Errorf("slru needs more ways than protected=%d, found %d", limit, c.Ways)
	}
	return &slru{limit, newQueues(c.Sets, c.Ways, 2), perWay[bool](c)}, nil
}

func (p *slru) unprotected(set int) queue { return p.segments.of(set, 0) }
func (p *slru) protected(set int) queue   { return p.segments.of(set, 1) }

func (p *slru) hit(set, way int) {
	unprotected, protected, isProtected := p.unprotected(set), p.protected(set), p.isProtected.of(set)
	if isProtected[way] {
		protected.renew(way)
		return
	}
	unprotected.remove(way)
	protected.push(way)
	isProtected[way] = true

	if protected.len() > p.limit {
		oldest := protected.pop()
		unprotected.push(oldest)
		isProtected[oldest] = false
	}
}

func (p *slru) evict(set int, _ uint64) int { return p.unprotected(set).pop() }
func (p *slru) fill(set, way int)           { p.unprotected(set).push(way) }
