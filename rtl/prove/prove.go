// Package prove decides whether a signal of a circuit can ever be 1. It knows
// nothing of caches.
//
// Three methods take turns: a breadth-first search of the reachable states,
// induction with a SAT solver, and random walks. Turns are measured in work and
// not in time, so a slower machine gives the same answer, only later.
package prove

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/wayout/wayout/rtl/netlist"
)

// Problem asks whether some run of a circuit fails. A step is one clock cycle.
type Problem struct {
	// Circuit has no memories, and its registers start at their Initial values.
	// Induction looks for relations among the registers that share an
	// About.Field: an array within one module, or twins in two.
	Circuit *netlist.Netlist
	// Bad is a one-bit node. A run fails at the first step in which it is 1.
	Bad netlist.ID

	// Inputs are the inputs that a run drives. The others stay at 0.
	Inputs []netlist.ID
	// Moves are the steps that the searches try: a value for each of Inputs.
	Moves [][]uint64
	// Complete promises that no other values can do what Moves cannot.
	// Without it, only induction can give a proof.
	Complete bool
	// Walk returns a source of indexes into Moves, for a random run of the given length.
	Walk func(random *rand.Rand, steps int) func() int

	// Warming, if set, is a one-bit node that is 1 in the same number of steps
	// of every failing run, and not in its last. The search need not count those.
	Warming netlist.ID
	// Split, if set, is a node of a few bits on which much of a step depends.
	// Induction takes its values one at a time.
	Split netlist.ID
	// Guards are one-bit functions of the state, each of which implies the one
	// before. Induction also looks for facts that hold only while one is 1.
	Guards []netlist.ID
	// Names lists registers, all of one width, whose values mean nothing but
	// for which of them are equal. The search takes renamed states as one.
	Names []int
}

// Method is how an answer was reached.
type Method string

// The methods.
const (
	Search    Method = "breadth-first search"
	Induction Method = "induction"
	Random    Method = "random search"
)

// Result is a proof, a failing run, or neither.
type Result struct {
	Method   Method // empty if there is no answer
	Proved   bool   // no run fails
	Run      []int  // the moves of a run that fails at its last step
	Shortest bool   // no shorter run fails

	States int   // that the search reached
	Depth  int   // no run of up to so many steps fails, not counting Warming ones
	Walked int64 // random steps
	Facts  int   // in the invariant, if induction found one
}

// worker is one of the methods.
type worker interface {
	// advance does a little more, notes it in the result, and returns its cost
	// in work, or retired if there is nothing left to try.
	advance(ctx context.Context, r *Result) (work int64)
}

// A unit of work is about what it takes to simulate one gate.
const (
	retired      = -1
	headStart    = 1 << 27 // of the search, which gives the best answers
	shortestWork = 1 << 31 // to look for a shortest run, once one is known
	shrinkWork   = 1 << 30
)

// Check works until it has an answer or ctx ends, so give ctx a deadline.
// Running out of time is no error: the result then has no Method.
func Check(ctx context.Context, p Problem) (Result, error) {
	m, err := newMachine(ctx, &p)
	if m == nil {
		return Result{}, err
	}
	type turn struct {
		worker
		spent int64
	}
	search := newSearch(m)
	turns := []*turn{{search, -headStart}, {newWalker(m), 0}, {&induction{machine: m}, 0}}

	var r Result
	for r.Method == "" && ctx.Err() == nil {
		next := slices.MinFunc(turns, func(a, b *turn) int { return cmp.Compare(a.spent, b.spent) })
		if work := next.advance(ctx, &r); work != retired {
			next.spent += work
		} else {
			turns = slices.DeleteFunc(turns, func(t *turn) bool { return t == next })
		}
	}
	if r.Run != nil && !r.Shortest {
		r.Run = shrink(ctx, m, r.Run)
		settleShortest(ctx, search, &r)
	}
	return r, nil
}

// settleShortest lets the search go on for a while. It may find a shorter run,
// or get deep enough to show that there is none.
func settleShortest(ctx context.Context, s *search, r *Result) {
	if !s.Complete {
		return
	}
	length := countedSteps(ctx, s.machine, r.Run)
	for spent := int64(0); spent < shortestWork && ctx.Err() == nil && !r.Shortest; {
		if r.Depth >= length-1 {
			r.Shortest = true
			return
		}
		work := s.advance(ctx, r)
		if work == retired || spent+s.workToReach(length-1) > shortestWork {
			return
		}
		spent += work
	}
}

// countedSteps is the length of a run without its Warming steps.
func countedSteps(ctx context.Context, m *machine, run []int) int {
	l, count := m.start(), len(run)
	for _, move := range run {
		if ctx.Err() != nil {
			break
		}
		l.step(func(int) int { return move })
		count -= int(l.Of(m.warming) & 1)
		l.clock()
	}
	return count
}
