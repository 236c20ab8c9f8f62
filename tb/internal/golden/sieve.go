package golden

func init() { register("sieve", newSieve) }

// sieve, of Zhang and others (2024), is clock over a queue in order of fill.
// A new block joins at the newest end, not where its victim was.
type sieve struct {
	order      queues
	referenced table[bool]
	hand       []int32 // way + 1, or 0 while it is on no block
}

func newSieve(c Config, _ *Cache) (policy, error) {
	return &sieve{newQueues(c.Sets, c.Ways, 1), perWay[bool](c), make([]int32, c.Sets)}, nil
}

func (p *sieve) hit(set, way int) { p.referenced.of(set)[way] = true }

func (p *sieve) evict(set int, _ uint64) int {
	order, referenced := p.order.of(set, 0), p.referenced.of(set)
	way := order.oldest()
	if p.hand[set] != 0 {
		way = int(p.hand[set]) - 1
	}
	for referenced[way] {
		referenced[way] = false
		way = order.after(way)
	}
	p.hand[set] = 0
	if way != order.newest() {
		p.hand[set] = int32(order.after(way)) + 1
	}
	order.remove(way)
	return way
}

// fill finds the way's bit clear already, or the way would not have been chosen.
func (p *sieve) fill(set, way int) { p.order.of(set, 0).push(way) }
