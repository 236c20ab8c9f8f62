package golden

func init() { register("pff", newPFF) }

// pff is local with moving quotas. After each window of its own accesses, a
// process that missed seldom gives up a way, and one that missed often takes a
// way that was given up.
type pff struct {
	*local
	window, low, high int
	spare             int
	accesses, faults  []int // of each process, in its current window
}

func newPFF(c Config, cache *Cache) (policy, error) {
	l, err := newLocal(c, cache)
	if err != nil {
		return nil, err
	}
	return &pff{
		local: l, window: c.Params.Int("window"), low: c.Params.Int("low"), high: c.Params.Int("high"),
		accesses: make([]int, len(l.quota)), faults: make([]int, len(l.quota)),
	}, nil
}

func (p *pff) hit(set, way int) {
	p.local.hit(set, way)
	p.count(p.owner(set, way))
}

func (p *pff) fill(set, way int) {
	p.local.fill(set, way)
	p.faults[p.owner(set, way)]++
	p.count(p.owner(set, way))
}

func (p *pff) count(process int) {
	if p.accesses[process]++; p.accesses[process] < p.window {
		return
	}
	switch faults := p.faults[process]; {
	case faults < p.low && p.quota[process] > 1:
		p.quota[process]--
		p.spare++
	case faults > p.high && p.spare > 0:
		p.quota[process]++
		p.spare--
	}
	p.accesses[process], p.faults[process] = 0, 0
}
