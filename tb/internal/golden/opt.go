package golden

import "math"

func init() { register("opt", newOPT) }

// opt is Belady's optimal policy: the block whose next use is farthest ahead goes.
type opt struct {
	now *int // the number of the access under way

	// wait holds, for each access, how many accesses later its block is used
	// again, or 0 for never. A wait too long for 32 bits counts as never.
	wait     []uint32
	nextUse  table[int]
	farthest tournament
}

func newOPT(c Config, cache *Cache) (policy, error) {
	p := &opt{now: &cache.accesses, nextUse: perWay[int](c)}
	p.farthest = newTournament(c, func(set, a, b int) bool {
		nextUse := p.nextUse.of(set)
		return nextUse[a] > nextUse[b]
	})
	return p, nil
}

func (p *opt) foresee(blocks []uint64) {
	p.wait = make([]uint32, len(blocks))
	lastUse := map[uint64]int{}
	for now, block := range blocks {
		if last, seen := lastUse[block]; seen && uint64(now-last) <= math.MaxUint32 {
			p.wait[last] = uint32(now - last)
		}
		lastUse[block] = now
	}
}

func (p *opt) hit(set, way int) {
	now := *p.now
	if now >= len(p.wait) {
		panic("golden: opt was given an access that Foresee did not announce")
	}
	nextUse := math.MaxInt
	if p.wait[now] != 0 {
		nextUse = now + int(p.wait[now])
	}
	p.nextUse.of(set)[way] = nextUse
	p.farthest.update(set, way)
}

func (p *opt) evict(set int, _ uint64) int { return p.farthest.winner(set) }
func (p *opt) fill(set, way int)           { p.hit(set, way) }
