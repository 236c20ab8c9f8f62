package golden

func init() { register("dip", newDIP) }

// dip is dynamic insertion, of Qureshi and others (2007): lru's fill duels with bip's.
type dip struct {
	*bip
	duel
}

func newDIP(c Config, _ *Cache) (policy, error) {
	d, err := newDuel(c)
	if err != nil {
		return nil, err
	}
	return &dip{newBIP(c), d}, nil
}

func (p *dip) fill(set, way int) {
	if p.fillsBySecond(set) {
		p.bip.fill(set, way)
	} else {
		p.fillAsNewest(set, way)
	}
}
