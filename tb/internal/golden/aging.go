package golden

func init() { register("aging", newAging) }

// aging is nfu that forgets: at the end of a period
// each count shifts right, and R enters at the top.
type aging struct {
	nfu
	topBit uint32
}

func newAging(c Config, _ *Cache) (policy, error) {
	p := &aging{topBit: 1 << (c.Params.Int("bits") - 1)}
	p.count = perWay[uint32](c)
	p.periodic = newPeriodic(c, p.lower, p.shiftInR)
	return p, nil
}

func (p *aging) shiftInR(set, way int) (again bool) {
	count := p.count.of(set)
	count[way] >>= 1
	if p.r.of(set)[way] {
		count[way] |= p.topBit
	}
	return count[way] != 0
}
