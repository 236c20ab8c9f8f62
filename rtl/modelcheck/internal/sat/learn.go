package sat

import (
	"cmp"
	"slices"
)

// learnFrom adds a clause that rules a conflict out, and takes guesses back
// until that clause forces a value. It returns the clause's glue.
func (s *solver) learnFrom(conflict *clause) (glue int) {
	forced, causes := s.analyse(conflict)
	slices.SortFunc(causes, func(a, b literal) int { return cmp.Compare(s.levelOf(b), s.levelOf(a)) })
	s.order.age()
	if len(causes) == 0 {
		s.backTo(0)
		s.assign(forced, nil)
		return 1
	}
	c := &clause{literals: append([]literal{forced}, causes...), glue: 1}
	for i, l := range causes {
		if s.levelOf(l) != s.levelOf(c.literals[i]) {
			c.glue++
		}
	}
	s.backTo(s.levelOf(causes[0]))
	s.watch(c)
	s.learned = append(s.learned, c)
	s.assign(forced, c)
	return c.glue
}

func (s *solver) levelOf(l literal) int { return s.variables[l.variable()].level }

// analyse goes back along the trail, and replaces each literal of the latest level
// in a false clause by its reasons, until only one is left. The causes are from earlier levels.
func (s *solver) analyse(c *clause) (forced literal, causes []literal) {
	var seen []literal
	open, place := 0, len(s.trail)
	for {
		for _, l := range c.literals {
			v := &s.variables[l.variable()]
			if v.seen || v.level == 0 {
				continue
			}
			v.seen, seen = true, append(seen, l)
			s.order.bump(l.variable())
			if v.level == len(s.guesses) {
				open++
			} else {
				causes = append(causes, l)
			}
		}
		for place--; !s.variables[s.trail[place].variable()].seen; {
			place--
		}
		if open--; open == 0 {
			break
		}
		c = s.variables[s.trail[place].variable()].reason
	}
	causes = slices.DeleteFunc(causes, s.followsFromOtherCauses)
	for _, l := range seen {
		s.variables[l.variable()].seen = false
	}
	return s.trail[place].not(), causes
}

func (s *solver) followsFromOtherCauses(cause literal) bool {
	isNew := func(l literal) bool { return !s.variables[l.variable()].seen && s.levelOf(l) > 0 }
	reason := s.variables[cause.variable()].reason
	return reason != nil && !slices.ContainsFunc(reason.literals, isNew)
}

// forget drops the worse half of the learned clauses, since each one slows propagation.
// One that is a value's reason can still be read there.
func (s *solver) forget() {
	slices.Reverse(s.learned) // of equals, the newer stay
	slices.SortStableFunc(s.learned, func(a, b *clause) int { return cmp.Compare(a.glue, b.glue) })
	half := len(s.learned) / 2
	dropped := map[*clause]bool{}
	for _, c := range s.learned[half:] {
		dropped[c] = true
	}
	for l := range s.watches {
		s.watches[l] = slices.DeleteFunc(s.watches[l], func(w watch) bool { return dropped[w.clause] })
	}
	s.learned = slices.Delete(s.learned, half, len(s.learned))
	slices.Reverse(s.learned)
}
