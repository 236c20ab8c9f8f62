package golden

func init() { register("dueling-clock", newDuelingClock) }

// duelingClock is clock with a duel over where a fill leaves the hand: on the
// next way, or on the filled way, so that a scan keeps reusing that one.
//
// It is our reconstruction, from the abstract of Janapsatya and others (2010).
type duelingClock struct {
	*clock
	duel
}

func newDuelingClock(c Config, _ *Cache) (policy, error) {
	d, err := newDuel(c)
	if err != nil {
		return nil, err
	}
	return &duelingClock{newClock(c, false), d}, nil
}

func (p *duelingClock) fill(set, way int) {
	p.clock.fill(set, way)
	if p.fillsBySecond(set) {
		p.hand[set] = int32(way)
	}
}
