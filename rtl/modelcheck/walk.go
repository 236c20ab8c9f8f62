package modelcheck

import (
	"context"
	"math/bits"
	"math/rand/v2"
)

const (
	shortestWalk = 1 << 7
	longestWalk  = 1 << 21
	stepsPerTurn = 32
)

// walker makes random runs. Every second one is four times as long as the
// shortest, every fourth 16 times, and so on, since a wide counter fills slowly.
type walker struct {
	*machine
	lanes         *lanes
	number        uint64 // of the run, which is also its seed
	length, taken int
	moves         func(lane int) int
}

func newWalker(m *machine) *walker { return &walker{machine: m, lanes: m.start()} }

func (w *walker) advance(ctx context.Context, r *Result) int64 {
	if w.taken == w.length {
		w.number++
		w.length, w.taken = min(longestWalk, shortestWalk<<min(16, 2*bits.TrailingZeros64(w.number))), 0
		w.moves = w.randomMoves(w.number, w.length)
		w.lanes.load(w.initial)
	}
	for i := 0; i < stepsPerTurn && ctx.Err() == nil; i++ {
		w.lanes.step(w.moves)
		w.taken++
		r.Walked += laneCount
		if bad := w.lanes.Of(w.bad); bad != 0 {
			r.Method, r.moves = byRandom, w.repeat(bits.TrailingZeros64(bad))
			break
		}
		w.lanes.clock()
	}
	return stepsPerTurn * w.lanes.work()
}

// repeat draws one lane's moves again, which is cheaper than to keep those of all.
func (w *walker) repeat(lane int) []int {
	moves, run := w.randomMoves(w.number, w.length), make([]int, w.taken)
	for i := range run {
		run[i] = moves(lane)
	}
	return run
}

// randomMoves returns a source of moves for each lane.
func (m *machine) randomMoves(seed uint64, length int) func(lane int) int {
	var sources [laneCount]func() int
	for lane := range sources {
		sources[lane] = m.Walk(rand.New(rand.NewPCG(seed, uint64(lane))), length)
	}
	return func(lane int) int { return sources[lane]() }
}
