package golden

func init() {
	register("bip", func(c Config, _ *Cache) (policy, error) { return newBIP(c), nil })
}

// bip is bimodal insertion, of Qureshi and others (2007): lip, except that
// a rare fill makes its way the newest, so that a new working set can get in.
type bip struct {
	*lip
	every int
	fills int // in the whole cache, modulo every
}

func newBIP(c Config) *bip { return &bip{lip: newLIP(c), every: c.Params.Int("every")} }

func (p *bip) fill(set, way int) {
	p.fills = (p.fills + 1) % p.every
	if p.fills == 0 {
		p.fillAsNewest(set, way)
	} else {
		p.lip.fill(set, way)
	}
}

func (p *bip) fillAsNewest(set, way int) {
	p.lip.fill(set, way)
	p.order.of(set, 0).renew(way)
}
