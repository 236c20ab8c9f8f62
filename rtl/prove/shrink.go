package prove

import (
	"context"
	"math/bits"
	"slices"
)

// cut is a stretch of steps to leave out of a run.
type cut struct{ start, size int }

// shrink leaves out stretches of a failing run, the long ones first, for as
// long as it still fails.
func shrink(ctx context.Context, m *machine, run []int) []int {
	l := m.start()
	var spent int64
	next := cut{0, (len(run) + 1) / 2}
	for gained := false; spent < shrinkWork && ctx.Err() == nil; {
		var cuts []cut
		for len(cuts) < laneCount && next.size > 0 {
			if next.start+next.size < len(run) {
				cuts = append(cuts, next)
				next.start += next.size
			} else {
				next = cut{0, next.size / 2}
			}
		}
		if len(cuts) == 0 && !gained {
			break
		}
		if len(cuts) == 0 { // one cut may have made room for an earlier one
			next, gained = cut{0, len(run) / 2}, false
			continue
		}
		spent += int64(len(run)) * l.work()
		if best, steps := firstToFail(ctx, l, run, cuts); steps > 0 {
			run = slices.Delete(run, best.start, best.start+best.size)[:steps]
			next, gained = best, true
		}
	}
	return run
}

// firstToFail tries a cut in each lane. It returns the one that fails soonest
// and after how many steps, or 0 steps if none fails.
func firstToFail(ctx context.Context, l *lanes, run []int, cuts []cut) (best cut, steps int) {
	l.load(l.m.initial)
	for step := 0; step < len(run) && ctx.Err() == nil; step++ {
		var running uint64
		l.step(func(lane int) int {
			at := step
			if lane < len(cuts) && step >= cuts[lane].start {
				at += cuts[lane].size
			}
			if lane >= len(cuts) || at >= len(run) {
				return 0
			}
			running |= 1 << lane
			return run[at]
		})
		if bad := l.Of(l.m.bad) & running; bad != 0 {
			return cuts[bits.TrailingZeros64(bad)], step + 1
		}
		l.clock()
	}
	return cut{}, 0
}
