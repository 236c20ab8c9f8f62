package sat

// A clause can force nothing while two of its literals are not false. So each
// clause watches two, and is looked at only when one of those becomes false.
type watch struct {
	clause *clause
	other  literal // one of the clause's. If it is true, the clause need not be read
}

func (s *solver) watch(c *clause) {
	first, second := c.literals[0], c.literals[1]
	s.watches[first] = append(s.watches[first], watch{c, second})
	s.watches[second] = append(s.watches[second], watch{c, first})
}

// propagate assigns all that the trail forces. It returns a clause that has become false, or nil.
func (s *solver) propagate() (conflict *clause) {
	for ; conflict == nil && s.followed < len(s.trail); s.followed++ {
		conflict = s.visitWatchers(s.trail[s.followed].not())
	}
	return conflict
}

func (s *solver) visitWatchers(falsified literal) (conflict *clause) {
	kept := s.watches[falsified][:0]
	for _, w := range s.watches[falsified] {
		if conflict != nil || s.isTrue[w.other] {
			kept = append(kept, w)
			continue
		}
		literals := w.clause.literals
		if literals[0] == falsified {
			literals[0], literals[1] = literals[1], literals[0]
		}
		w.other = literals[0]
		switch {
		case s.isTrue[w.other]:
		case s.watchAnother(w):
			continue
		case s.isFalse(w.other):
			conflict = w.clause
		default:
			s.assign(w.other, w.clause)
		}
		kept = append(kept, w)
	}
	s.watches[falsified] = kept
	return conflict
}

// watchAnother replaces the clause's second literal with one that is not false, if there is one.
func (s *solver) watchAnother(w watch) bool {
	literals := w.clause.literals
	for i := 2; i < len(literals); i++ {
		if !s.isFalse(literals[i]) {
			literals[1], literals[i] = literals[i], literals[1]
			s.watches[literals[1]] = append(s.watches[literals[1]], w)
			return true
		}
	}
	return false
}
