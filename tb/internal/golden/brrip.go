package golden

func init() {
	register("brrip", func(c Config, _ *Cache) (policy, error) { return &brrip{srrip: newSRRIP(c)}, nil })
}

// brrip is bimodal srrip. All but every 32nd fill enter at top,
// so a loop too large for the cache leaves most of it in place.
type brrip struct {
	*srrip
	fills int // in the whole cache, modulo 32
}

func (p *brrip) fill(set, way int) {
	p.fills = (p.fills + 1) % 32
	if p.fills == 0 {
		p.predict(set, way, p.top-1)
	} else {
		p.predict(set, way, p.top)
	}
}
