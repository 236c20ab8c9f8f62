package golden

func init() { register("lfu-da", newLFUDA) }

// lfuDA is lfu with dynamic aging: a new block starts at its victim's F + 1,
// so newcomers catch up with blocks that were popular long ago.
type lfuDA struct {
	counter counter
	f       table[uint32]
	lowest  tournament
}

func newLFUDA(c Config, _ *Cache) (policy, error) {
	p := &lfuDA{counter: newCounter(c.Params, "fbits"), f: perWay[uint32](c)}
	p.lowest = newTournament(c, func(set, a, b int) bool {
		f := p.f.of(set)
		return f[a] < f[b]
	})
	return p, nil
}

func (p *lfuDA) hit(set, way int) {
	f := p.f.of(set)
	f[way] = p.counter.next(f[way])
	p.lowest.update(set, way)
}

func (p *lfuDA) evict(set int, _ uint64) int { return p.lowest.winner(set) }

// fill counts on from what the way holds: the victim's F, or 0 if it was empty.
func (p *lfuDA) fill(set, way int) { p.hit(set, way) }
