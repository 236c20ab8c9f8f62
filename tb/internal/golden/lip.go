package golden

func init() {
	register("lip", func(c Config, _ *Cache) (policy, error) { return newLIP(c), nil })
}

// lip is lru in which a fill leaves the order alone. A new block takes its
// victim's place as the oldest, and goes next unless it is hit first.
type lip struct {
	ways  int
	order queues
}

func newLIP(c Config) *lip {
	return &lip{c.Ways, newQueues(c.Sets, c.Ways, 1)}
}

func (p *lip) hit(set, way int)            { p.order.of(set, 0).renew(way) }
func (p *lip) evict(set int, _ uint64) int { return p.order.of(set, 0).oldest() }

// fill only sets up the order of reset, way 0 oldest, when a set is first used.
func (p *lip) fill(set, _ int) {
	if order := p.order.of(set, 0); order.len() == 0 {
		for way := range p.ways {
			order.push(way)
		}
	}
}
