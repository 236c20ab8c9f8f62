package golden

func init() { register("lru-k", newLRUK) }

// lruK, of O'Neil, O'Neil and Weikum (1993), evicts the block whose k-th last
// touch is earliest. Blocks with fewer than k touches go before all others.
//
// A hit can put a block anywhere in that order, so an access takes O(k + log W).
type lruK struct {
	k        int
	resident *tags
	now      []uint64      // touches of each set so far
	times    table[uint64] // a history for each way
	score    table[uint64] // of each way's history
	lowest   tournament

	ghosts     ghostQueue
	ghostTimes table[uint64] // a history for each slot
	incoming   history       // evict tells fill
}

// A history is the times of a block's last k touches, from the latest back. 0 stands for no touch.
type history []uint64

// score is the earliest time kept, with the top bit set if there are k of them.
func (h history) score() uint64 {
	last := len(h) - 1
	if h[last] != 0 {
		return 1<<63 | h[last]
	}
	for h[last] == 0 {
		last--
	}
	return h[last]
}

func newLRUK(c Config, cache *Cache) (policy, error) {
	k, ghosts := c.Params.Int("k"), newGhostQueue(c.Sets, c.share("ghosts"))
	p := &lruK{
		k:          k,
		resident:   &cache.tags,
		now:        make([]uint64, c.Sets),
		times:      newTable[uint64](c.Sets, k*c.Ways),
		score:      perWay[uint64](c),
		ghosts:     ghosts,
		ghostTimes: newTable[uint64](c.Sets, k*ghosts.slots),
		incoming:   make(history, k),
	}
	p.lowest = newTournament(c, func(set, a, b int) bool { return p.score.of(set)[a] < p.score.of(set)[b] })
	return p, nil
}

func (p *lruK) history(set, way int) history       { return p.times.of(set)[way*p.k:][:p.k] }
func (p *lruK) ghostHistory(set, slot int) history { return p.ghostTimes.of(set)[slot*p.k:][:p.k] }

func (p *lruK) hit(set, way int) {
	p.now[set]++
	h := p.history(set, way)
	copy(h[1:], h)
	h[0] = p.now[set]
	p.score.of(set)[way] = h.score()
	p.lowest.update(set, way)
}

func (p *lruK) evict(set int, incoming uint64) int {
	if slot, found := p.ghosts.forget(set, incoming); found {
		copy(p.incoming, p.ghostHistory(set, slot))
	}
	way := p.lowest.winner(set)
	slot := p.ghosts.remember(set, p.resident.block(set, way))
	copy(p.ghostHistory(set, slot), p.history(set, way))
	return way
}

func (p *lruK) fill(set, way int) {
	copy(p.history(set, way), p.incoming)
	clear(p.incoming)
	p.hit(set, way)
}
