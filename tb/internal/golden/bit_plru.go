package golden

func init() { register("bit-plru", newBitPLRU) }

// bitPLRU sets a way's bit on a touch and, if that would set them all, clears
// the others. The first way with a clear bit goes.
type bitPLRU struct {
	used       table[bool]
	firstClear []int32 // only moves up between clearings, so a touch is O(1), amortised
}

func newBitPLRU(c Config, cache *Cache) (policy, error) {
	p := &bitPLRU{perWay[bool](c), make([]int32, c.Sets)}
	if c.Params.Word("start") == "full" {
		return &lateBitPLRU{p, cache}, nil
	}
	return p, nil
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

// lateBitPLRU passes on only the accesses that find their set full.
type lateBitPLRU struct {
	bits  *bitPLRU
	cache *Cache
}

func (p *lateBitPLRU) hit(set, way int) {
	if int(p.cache.filled[set]) == p.cache.config.Ways {
		p.bits.hit(set, way)
	}
}

// evict also does the fill, as only a fill that follows an eviction counts.
func (p *lateBitPLRU) evict(set int, incoming uint64) int {
	way := p.bits.evict(set, incoming)
	p.bits.fill(set, way)
	return way
}

func (*lateBitPLRU) fill(_, _ int) {}
