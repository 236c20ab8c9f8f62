package golden

func init() { register("drrip", newDRRIP) }

// drrip lets srrip and brrip duel.
type drrip struct {
	brrip
	duel
}

func newDRRIP(c Config, _ *Cache) (policy, error) {
	d, err := newDuel(c)
	if err != nil {
		return nil, err
	}
	return &drrip{brrip{srrip: newSRRIP(c)}, d}, nil
}

func (p *drrip) fill(set, way int) {
	if p.fillsBySecond(set) {
		p.brrip.fill(set, way)
	} else {
		p.srrip.fill(set, way)
	}
}
