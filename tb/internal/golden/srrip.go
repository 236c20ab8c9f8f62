package golden

func init() {
	register("srrip", func(c Config, _ *Cache) (policy, error) { return newSRRIP(c), nil })
}

// srrip is static re-reference interval prediction. Each way predicts how far
// off its next use is, from 0 to top, and the most distant goes.
type srrip struct {
	top     uint32
	step    bool // a hit takes one off the prediction, rather than zeroing it
	largest tournament

	// A way's prediction is its base plus all that was added to its set, modulo
	// 2^32. So ageing a set is one addition, and leaves the tournament as it is.
	base  table[uint32]
	added []uint32
}

func newSRRIP(c Config) *srrip {
	p := &srrip{
		top:   uint32(uint64(1)<<c.Params.Int("bits") - 1),
		step:  c.Params.Word("hit") == "step",
		base:  perWay[uint32](c),
		added: make([]uint32, c.Sets),
	}
	p.largest = newTournament(c, func(set, a, b int) bool {
		return p.prediction(set, a) > p.prediction(set, b)
	})
	return p
}

func (p *srrip) prediction(set, way int) uint32 {
	return p.base.of(set)[way] + p.added[set]
}

func (p *srrip) predict(set, way int, prediction uint32) {
	p.base.of(set)[way] = prediction - p.added[set]
	p.largest.update(set, way)
}

func (p *srrip) hit(set, way int) {
	if old := p.prediction(set, way); p.step && old > 0 {
		p.predict(set, way, old-1)
	} else {
		p.predict(set, way, 0)
	}
}

// evict ages every way by what brings the largest prediction to top.
func (p *srrip) evict(set int, _ uint64) int {
	way := p.largest.winner(set)
	p.added[set] += p.top - p.prediction(set, way)
	return way
}

func (p *srrip) fill(set, way int) { p.predict(set, way, p.top-1) }
