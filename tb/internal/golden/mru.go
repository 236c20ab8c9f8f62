package golden

func init() { register("mru", newMRU) }

// mru evicts the way that was touched last.
type mru struct {
	last []int32
}

func newMRU(c Config, _ *Cache) (policy, error) {
	return &mru{make([]int32, c.Sets)}, nil
}

func (p *mru) hit(set, way int)            { p.last[set] = int32(way) }
func (p *mru) evict(set int, _ uint64) int { return int(p.last[set]) }
func (p *mru) fill(set, way int)           { p.last[set] = int32(way) }
