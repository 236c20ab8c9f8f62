package golden

import "math"

func init() { register("wsclock", newWSClock) }

// wsclock is the working set clock, after Carr and Hennessy (1981). The hand
// looks for a clean block that is old: unused for more than tau accesses.
//
// A real hand may pass every way on every miss. This one jumps to the next
// way where it has something to do, in O(log W).
type wsclock struct {
	tau        uint64
	referenced table[bool]
	dirty      *table[bool]
	hand       []int32

	now    []uint64      // touches of each set so far
	zeroed table[uint64] // when each age was last zero

	urgent tournament // referenced ways win, then clean ones from the oldest
	oldest tournament
}

func newWSClock(c Config, cache *Cache) (policy, error) {
	p := &wsclock{
		tau:        uint64(c.Ways),
		referenced: perWay[bool](c),
		dirty:      &cache.dirty,
		hand:       make([]int32, c.Sets),
		now:        make([]uint64, c.Sets),
		zeroed:     perWay[uint64](c),
	}
	if c.Params.Given("tau") {
		p.tau = uint64(c.Params.Int("tau"))
	}
	p.urgent = newTournament(c, func(set, a, b int) bool { return p.patience(set, a) < p.patience(set, b) })
	p.oldest = newTournament(c, func(set, a, b int) bool { return p.zeroed.of(set)[a] < p.zeroed.of(set)[b] })
	return p, nil
}

// patience is lowest for the ways that the hand is surest to stop at.
func (p *wsclock) patience(set, way int) uint64 {
	switch {
	case p.referenced.of(set)[way]:
		return 0
	case p.dirty.of(set)[way]:
		return math.MaxUint64
	default:
		return 1 + p.zeroed.of(set)[way]
	}
}

func (p *wsclock) setReferenced(set, way int, r bool) {
	p.referenced.of(set)[way] = r
	p.urgent.update(set, way)
}

// zeroAge must be followed by setReferenced, which replays the way's other matches.
func (p *wsclock) zeroAge(set, way int) {
	p.zeroed.of(set)[way] = p.now[set]
	p.oldest.update(set, way)
}

func (p *wsclock) hit(set, way int) {
	p.setReferenced(set, way, true)
	p.now[set]++
}

func (p *wsclock) evict(set int, _ uint64) int {
	referenced, hand := p.referenced.of(set), int(p.hand[set])
	old := func(way int) bool { return p.now[set]-p.zeroed.of(set)[way] > p.tau }
	clean := func(way int) bool { return !p.dirty.of(set)[way] }
	stops := func(way int) bool { return referenced[way] || old(way) && clean(way) }

	// A way whose R was cleared is young, so the hand does not stop there twice.
	for way, found := next(&p.urgent, set, hand, stops); found; way, found = next(&p.urgent, set, way, stops) {
		if !referenced[way] {
			return way
		}
		p.zeroAge(set, way)
		p.setReferenced(set, way, false)
	}
	if way, found := next(&p.oldest, set, hand, old); found {
		return way
	}
	if way, found := next(&p.urgent, set, hand, clean); found {
		return way
	}
	return hand
}

// next returns the first way that qualifies, going upward from a way and wrapping.
func next(t *tournament, set, from int, qualifies func(way int) bool) (way int, found bool) {
	if way, found = t.firstFrom(set, from, qualifies); found {
		return way, true
	}
	return t.firstFrom(set, 0, qualifies)
}

func (p *wsclock) fill(set, way int) {
	p.zeroAge(set, way)
	p.hand[set] = int32((way + 1) % p.referenced.width)
	p.hit(set, way)
}
