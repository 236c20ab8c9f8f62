package golden

func init() { register("bit-plru", newBitPLRU) }

// bitPLRU sets a way's bit on a touch and, if that would set them all, clears
// the others. The first way with a clear bit goes.
type bitPLRU struct {
	used       table[bool]
	firstClear []int32 // only moves up between clearings, so a touch is O(1), amortised
}

func newBitPLRU(c Config, _ *Cache) (policy, error) {
	return &bitPLRU{perWay[bool](c), make([]int32, c.Sets)}, nil
}

func (p *bitPLRU) hit(set, way int) {
	used := p.used.of(set)
	if len(used) == 1 {
		return // a lone way has no others to clear, and is always the victim
	}
	used[way] = true
	for used[p.firstClear[set]] {
		p.firstClear[set]++
		if int(p.firstClear[set]) == len(used) {
			clear(used)
			used[way] = true
			p.firstClear[set] = 0
		}
	}
}

func (p *bitPLRU) evict(set int, _ uint64) int { return int(p.firstClear[set]) }
func (p *bitPLRU) fill(set, way int)           { p.hit(set, way) }
