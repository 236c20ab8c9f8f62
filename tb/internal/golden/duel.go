package golden

import "fmt"

// A duel chooses between two fill rules. Each rules one leader set in every 32,
// and the other sets follow the one whose leaders have missed less.
type duel struct {
	spacing int    // between the leaders of one rule
	psel    uint64 // the first rule's misses count up, the second's down
	pselTop uint64
}

func newDuel(c Config) (duel, error) {
	if c.Sets < 4 {
		return duel{}, fmt.Errorf("%s needs at least 4 sets, found %d", c.Policy, c.Sets)
	}
	top := uint64(1)<<c.Params.Int("psel") - 1
	return duel{spacing: min(c.Sets, 32), psel: top / 2, pselTop: top}, nil
}

// fillsBySecond counts a fill of the set, and reports whether it follows the second rule.
func (d *duel) fillsBySecond(set int) bool {
	switch set % d.spacing {
	case 0:
		if d.psel < d.pselTop {
			d.psel++
		}
		return false
	case 1:
		if d.psel > 0 {
			d.psel--
		}
		return true
	default:
		return d.psel > d.pselTop/2 // its top bit is set
	}
}
