package golden

import "fmt"

func init() { register("lru-plru4", newLRUPLRU4) }

// lruPLRU4 keeps groups of four ways in order of recency. The oldest group's tree names the victim.
type lruPLRU4 struct {
	groups int // in a set
	order  queues
	trees  plru // to which each group is a set of four ways
}

func newLRUPLRU4(c Config, _ *Cache) (policy, error) {
	if c.Ways%4 != 0 {
		return nil, fmt.Errorf("lru-plru4: found %d ways, expected a multiple of 4", c.Ways)
	}
	groups := c.Ways / 4
	return &lruPLRU4{groups, newQueues(c.Sets, groups, 1), plru{4, newTable[bool](c.Sets*groups, 4)}}, nil
}

func (p *lruPLRU4) hit(set, way int) {
	p.order.of(set, 0).renew(way / 4)
	p.trees.hit(set*p.groups+way/4, way%4)
}

func (p *lruPLRU4) evict(set int, incoming uint64) int {
	group := p.order.of(set, 0).oldest()
	return 4*group + p.trees.evict(set*p.groups+group, incoming)
}

func (p *lruPLRU4) fill(set, way int) {
	// Ways fill from the lowest, so the groups join the order by their numbers.
	if order := p.order.of(set, 0); way/4 == order.len() {
		order.push(way / 4)
	}
	p.hit(set, way)
}
