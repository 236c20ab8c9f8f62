package golden

func init() { register("fifo", newFIFO) }

// fifo evicts the ways in turn. They also fill in turn, so the first in is the first out.
type fifo struct {
	ways int
	next []int32
}

func newFIFO(c Config, _ *Cache) (policy, error) {
	return &fifo{c.Ways, make([]int32, c.Sets)}, nil
}

func (p *fifo) hit(_, _ int)                {}
func (p *fifo) evict(set int, _ uint64) int { return int(p.next[set]) }
func (p *fifo) fill(set, way int)           { p.next[set] = int32((way + 1) % p.ways) }
