package golden

// recency models the counters R: a touch zeroes the way's R and adds one to all
// the others. Noting the time of each touch gives the same values in O(1).
type recency struct {
	counter counter
	now     []uint64 // touches of each set so far
	touched table[uint64]
}

func newRecency(c Config, r counter) recency {
	return recency{r, make([]uint64, c.Sets), perWay[uint64](c)}
}

func (r *recency) touch(set, way int) {
	r.now[set]++
	r.touched.of(set)[way] = r.now[set]
}

// age is the R that a counter of unlimited width would hold.
func (r *recency) age(set, way int) uint64 {
	return r.now[set] - r.touched.of(set)[way]
}

// value is R.
func (r *recency) value(set, way int) uint64 {
	return r.counter.after(r.age(set, way))
}

// older reports whether way a was last touched before way b.
func (r *recency) older(set, a, b int) bool {
	touched := r.touched.of(set)
	return touched[a] < touched[b]
}

// largest returns the member with the largest R, given a tournament
// that the oldest member wins.
func (r *recency) largest(set int, byAge *tournament, member func(way int) bool) int {
	oldest := byAge.winner(set)
	switch {
	case r.age(set, oldest) <= r.counter.top:
		return oldest
	case r.counter.wraps:
		// R no longer follows age, so the tournament is no help.
		return scan(byAge.ways, func(a, b int) bool {
			return member(a) && (!member(b) || r.value(set, a) > r.value(set, b))
		})
	default:
		// All the saturated ways tie.
		return byAge.first(set, func(way int) bool {
			return member(way) && r.age(set, way) >= r.counter.top
		})
	}
}
