package golden

import "fmt"

func init() {
	register("lru-local", func(c Config, cache *Cache) (policy, error) { return newLocal(c, cache) })
}

// local gives each process a quota of the ways in every set. A process that has
// its quota evicts its own oldest block. One that has less evicts the oldest
// block of those that have more.
type local struct {
	cache   *Cache
	quota   []int
	order   queues // one for each process
	clock   uint64
	touched table[uint64]
}

func newLocal(c Config, cache *Cache) (*local, error) {
	processes := max(1, c.Processes)
	if processes > c.Ways {
		return nil, fmt.Errorf("%s needs a way for each of the %d processes", c.Policy, processes)
	}
	p := &local{cache: cache, quota: make([]int, processes), touched: perWay[uint64](c)}
	p.order = newQueues(c.Sets, c.Ways, processes)
	for way := range c.Ways {
		p.quota[way%processes]++
	}
	return p, nil
}

func (p *local) processOf(block uint64) int {
	if len(p.quota) == 1 {
		return 0
	}
	return int(block >> p.cache.config.ProcessShift)
}

func (p *local) owner(set, way int) int { return p.processOf(p.cache.tags.block(set, way)) }

func (p *local) hit(set, way int) {
	p.order.of(set, p.owner(set, way)).renew(way)
	p.stamp(set, way)
}

func (p *local) fill(set, way int) {
	p.order.of(set, p.owner(set, way)).push(way)
	p.stamp(set, way)
}

func (p *local) stamp(set, way int) {
	p.clock++
	p.touched.of(set)[way] = p.clock
}

func (p *local) evict(set int, incoming uint64) int {
	loser := p.processOf(incoming)
	if p.order.of(set, loser).len() < p.quota[loser] {
		oldest := p.clock + 1
		for process, quota := range p.quota {
			if q := p.order.of(set, process); q.len() > quota && p.touched.of(set)[q.oldest()] < oldest {
				loser, oldest = process, p.touched.of(set)[q.oldest()]
			}
		}
	}
	return p.order.of(set, loser).pop()
}
