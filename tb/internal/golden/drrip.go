package golden

import "fmt"

func init() { register("drrip", newDRRIP) }

// drrip lets srrip and brrip duel. Each rules one leader set in every 32,
// and the other sets follow the one whose leaders have missed less.
type drrip struct {
	brrip
	spacing int    // between the leaders of one rule
	psel    uint64 // srrip's misses count up, brrip's down
	pselTop uint64
}

func newDRRIP(c Config, _ *Cache) (policy, error) {
	if c.Sets < 4 {
		return nil, fmt.Errorf("drrip needs at least 4 sets, found %d", c.Sets)
	}
	top := uint64(1)<<c.Params.Int("psel") - 1
	return &drrip{brrip: brrip{srrip: newSRRIP(c)}, spacing: min(c.Sets, 32), psel: top / 2, pselTop: top}, nil
}

func (p *drrip) fill(set, way int) {
	switch leader := set % p.spacing; {
	case leader == 0:
		p.srrip.fill(set, way)
		if p.psel < p.pselTop {
			p.psel++
		}
	case leader == 1:
		p.brrip.fill(set, way)
		if p.psel > 0 {
			p.psel--
		}
	case p.psel > p.pselTop/2: // its top bit is set
		p.brrip.fill(set, way)
	default:
		p.srrip.fill(set, way)
	}
}
