package golden

func init() {
	register("clock", func(c Config, _ *Cache) (policy, error) { return newClock(c, c.Params.Int("insert") == 1), nil })
}

// clock is fifo with a second chance: the hand passes over
// a way that was referenced, and clears its bit.
type clock struct {
	ways       int
	insert     bool // the bit that a new block starts with
	referenced table[bool]
	hand       []int32
}

func newClock(c Config, insert bool) *clock {
	return &clock{
		ways:       c.Ways,
		insert:     insert,
		referenced: perWay[bool](c),
		hand:       make([]int32, c.Sets),
	}
}

func (p *clock) hit(set, way int) { p.referenced.of(set)[way] = true }

func (p *clock) evict(set int, _ uint64) int {
	referenced := p.referenced.of(set)
	way := int(p.hand[set])
	for referenced[way] {
		referenced[way] = false
		way = (way + 1) % p.ways
	}
	return way
}

func (p *clock) fill(set, way int) {
	p.referenced.of(set)[way] = p.insert
	p.hand[set] = int32((way + 1) % p.ways)
}
