package golden

import "math/bits"

// A tournament finds in O(log W) the way that beats all others in its set,
// with ties going to the lowest-numbered way.
//
// The policy keeps the scores and says how they compare. They must all be equal
// at reset, and each change to one must be followed by update before the next.
//
// Ways play in aligned groups of 2, 4, 8 and so on. A group's result is stored
// at its middle way, which no two groups share:
//
//	way       0   1   2   3   4   5
//	groups    [ 1 ]   [ 3 ]   [ 5 ]
//	          [     2     ]
//	          [         4         ]
type tournament struct {
	ways  int
	beats func(set, a, b int) bool // strictly: false for a tie

	// results holds each winner's distance from the start of its group.
	// Small sets have none, and play all their matches when asked.
	results table[int32]
}

func newTournament(c Config, beats func(set, a, b int) bool) tournament {
	t := tournament{ways: c.Ways, beats: beats}
	if c.Ways > scanLimit {
		t.results = perWay[int32](c)
	}
	return t
}

// update replays the matches of a way whose score has changed.
func (t *tournament) update(set, way int) {
	if t.ways <= scanLimit {
		return
	}
	results := t.results.of(set)
	for half := 1; half < t.ways; half *= 2 {
		start := way &^ (2*half - 1)
		middle := start + half
		if middle >= t.ways {
			continue // the group has no upper half
		}
		winner := groupWinner(results, start, half)
		if upper := groupWinner(results, middle, half); t.beats(set, upper, winner) {
			winner = upper
		}
		if winner != way && winner == start+int(results[middle]) {
			return // the later rounds have the same players and scores as before
		}
		results[middle] = int32(winner - start)
	}
}

func (t *tournament) winner(set int) int {
	if t.ways <= scanLimit {
		return scan(t.ways, func(a, b int) bool { return t.beats(set, a, b) })
	}
	return groupWinner(t.results.of(set), 0, t.span())
}

// first returns the lowest-numbered way that qualifies. Some way must, and so
// must any way that beats or ties with one that does.
func (t *tournament) first(set int, qualifies func(way int) bool) int {
	way := 0
	if t.ways <= scanLimit {
		for !qualifies(way) {
			way++
		}
		return way
	}
	return t.firstInGroup(set, 0, t.span(), qualifies)
}

// firstFrom is like first, but looks no lower than a given way, and may find none.
func (t *tournament) firstFrom(set, way int, qualifies func(way int) bool) (first int, found bool) {
	for way < t.ways {
		size := 1
		if t.ways > scanLimit {
			size = 1 << bits.TrailingZeros(uint(way|t.span())) // the largest group that starts here
		}
		if qualifies(groupWinner(t.results.of(set), way, size)) {
			return t.firstInGroup(set, way, size, qualifies), true
		}
		way += size
	}
	return 0, false
}

func (t *tournament) firstInGroup(set, way, size int, qualifies func(way int) bool) int {
	for half := size / 2; half > 0; half /= 2 {
		if !qualifies(groupWinner(t.results.of(set), way, half)) {
			way += half
		}
	}
	return way
}

// span is the size of the group that takes in every way.
func (t *tournament) span() int { return 1 << bits.Len(uint(t.ways-1)) }

func groupWinner(results []int32, start, size int) int {
	for half := size / 2; half > 0; half /= 2 {
		if middle := start + half; middle < len(results) {
			return start + int(results[middle])
		}
	}
	return start
}

// scan finds the winner by looking at every way.
func scan(ways int, beats func(a, b int) bool) int {
	winner := 0
	for way := 1; way < ways; way++ {
		if beats(way, winner) {
			winner = way
		}
	}
	return winner
}
