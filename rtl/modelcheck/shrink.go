package modelcheck

import (
	"context"
	"math/bits"
	"slices"
)

// edit changes a stretch of a run: it leaves it out, or repeats its first move throughout.
type edit struct {
	start, size int
	repeats     bool
}

// source is the step of the old run that a step of the new one copies.
func (e edit) source(step int) int {
	switch {
	case step >= e.start && !e.repeats:
		return step + e.size
	case step >= e.start && step < e.start+e.size:
		return e.start
	}
	return step
}

// shrinker edits a failing run for as long as it still fails, and work is left.
type shrinker struct {
	lanes *lanes
	run   []int
	spent int64
}

// shrink makes a run shorter and, since repeats are easier to read, more even.
func shrink(ctx context.Context, m *machine, run []int) []int {
	s := &shrinker{lanes: m.start(), run: run}
	for before := 0; len(s.run) != before; { // one edit may make room for an earlier one
		before = len(s.run)
		s.pass(ctx, false)
		s.pass(ctx, true)
		s.pass(ctx, false)
	}
	return s.run
}

// pass tries each stretch, the long ones first.
func (s *shrinker) pass(ctx context.Context, repeats bool) {
	next := edit{0, (len(s.run) + 1) / 2, repeats}
	for next.size > 0 && s.spent < shrinkWork && ctx.Err() == nil {
		var edits []edit
		for len(edits) < laneCount && next.size > 0 {
			if next.start+next.size >= len(s.run) {
				next.start, next.size = 0, next.size/2
				continue
			}
			if stretch := s.run[next.start:][:next.size]; !repeats || slices.Min(stretch) != slices.Max(stretch) {
				edits = append(edits, next)
			}
			next.start += next.size
		}
		s.spent += int64(len(s.run)) * s.lanes.work()
		if best, steps := s.firstToFail(ctx, edits); steps > 0 {
			edited := make([]int, steps)
			for step := range edited {
				edited[step] = s.run[best.source(step)]
			}
			s.run, next = edited, best
		}
	}
}

// firstToFail tries an edit in each lane. It returns the one that fails soonest
// and after how many steps, or 0 steps if none fails.
func (s *shrinker) firstToFail(ctx context.Context, edits []edit) (best edit, steps int) {
	l := s.lanes
	l.load(l.m.initial)
	for step := 0; step < len(s.run) && len(edits) > 0 && ctx.Err() == nil; step++ {
		var running uint64
		l.step(func(lane int) int {
			if lane >= len(edits) || edits[lane].source(step) >= len(s.run) {
				return 0
			}
			running |= 1 << lane
			return s.run[edits[lane].source(step)]
		})
		if bad := l.Of(l.m.bad) & running; bad != 0 {
			return edits[bits.TrailingZeros64(bad)], step + 1
		}
		l.clock()
	}
	return edit{}, 0
}
