package golden

// periodic is what nru, nfu and aging share: a touch sets the way's bit R,
// and after every period-th touch of a set all its bits clear.
type periodic struct {
	period int
	timer  []int
	r      table[bool]
	lowest tournament

	// record, if there is one, sees a way just before its R clears. It reports
	// whether the next period will change the way even if nothing touches it.
	record func(set, way int) (again bool)

	// The end of a period visits only the ways that it can change.
	pending   queues
	isPending table[bool]
}

func newPeriodic(c Config, lower func(set, a, b int) bool, record func(set, way int) bool) periodic {
	return periodic{
		period:    c.Params.Int("period"),
		timer:     make([]int, c.Sets),
		r:         perWay[bool](c),
		lowest:    newTournament(c, lower),
		record:    record,
		pending:   newQueues(c.Sets, c.Ways, 1),
		isPending: perWay[bool](c),
	}
}

func (p *periodic) touch(set, way int) {
	p.r.of(set)[way] = true
	p.lowest.update(set, way)
	p.visitNextTime(set, way)

	p.timer[set]++
	if p.timer[set] == p.period {
		p.timer[set] = 0
		p.endPeriod(set)
	}
}

func (p *periodic) endPeriod(set int) {
	pending := p.pending.of(set, 0)
	for range pending.len() {
		way := pending.pop()
		p.isPending.of(set)[way] = false
		if p.record != nil && p.record(set, way) {
			p.visitNextTime(set, way)
		}
		p.r.of(set)[way] = false
		p.lowest.update(set, way)
	}
}

func (p *periodic) visitNextTime(set, way int) {
	if !p.isPending.of(set)[way] {
		p.isPending.of(set)[way] = true
		p.pending.of(set, 0).push(way)
	}
}

func (p *periodic) hit(set, way int)            { p.touch(set, way) }
func (p *periodic) evict(set int, _ uint64) int { return p.lowest.winner(set) }
