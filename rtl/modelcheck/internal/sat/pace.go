package sat

// pace says when to start guessing afresh, and when to drop learned clauses.
type pace struct {
	recentGlue, totalGlue float64

	conflicts, lastRestart, lastForget, forgetEvery int
}

func newPace() *pace { return &pace{forgetEvery: 2000} }

func (p *pace) note(glue int) {
	p.conflicts++
	p.totalGlue += float64(glue)
	p.recentGlue += (float64(glue) - p.recentGlue) / 32
}

// isTimeToRestart is true if the latest clauses are clearly worse than the usual ones.
func (p *pace) isTimeToRestart() bool {
	if p.conflicts < p.lastRestart+50 || p.recentGlue*float64(p.conflicts) < 1.1*p.totalGlue {
		return false
	}
	p.lastRestart = p.conflicts
	return true
}

// isTimeToForget is true ever more seldom, so that any search ends at last.
func (p *pace) isTimeToForget() bool {
	if p.conflicts < p.lastForget+p.forgetEvery {
		return false
	}
	p.lastForget, p.forgetEvery = p.conflicts, p.forgetEvery+300
	return true
}
