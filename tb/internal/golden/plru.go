package golden

import "math/bits"

func init() { register("plru", newPLRU) }

// plru is a binary tree of pointers over the ways. A touch points the nodes on
// its path away from the way, and the victim is found by following them.
type plru struct {
	ways       int
	pointsHigh table[bool] // each node is stored at the first way of its upper side
}

func newPLRU(c Config, _ *Cache) (policy, error) {
	return &plru{c.Ways, perWay[bool](c)}, nil
}

// split returns the node over the ways from low up to, but not including, high.
// Its lower side gets the largest power of two below their number.
func (*plru) split(low, high int) int {
	return low + 1<<(bits.Len(uint(high-low-1))-1)
}

func (p *plru) hit(set, way int) {
	pointsHigh := p.pointsHigh.of(set)
	for low, high := 0, p.ways; high-low > 1; {
		node := p.split(low, high)
		pointsHigh[node] = way < node
		if way < node {
			high = node
		} else {
			low = node
		}
	}
}

func (p *plru) evict(set int, _ uint64) int {
	pointsHigh := p.pointsHigh.of(set)
	low, high := 0, p.ways
	for high-low > 1 {
		if node := p.split(low, high); pointsHigh[node] {
			low = node
		} else {
			high = node
		}
	}
	return low
}

func (p *plru) fill(set, way int) { p.hit(set, way) }
