// Package modelcheck decides whether a signal of a circuit can ever be 1. It knows
// nothing of caches. A step is one clock cycle, and a run fails at the first step
// in which the signal is 1.
//
// Several methods take turns: a breadth-first search of the reachable states,
// induction with a SAT solver, random walks and, where the inputs are too many
// to list, a bounded search with the solver. Turns are measured in work and not
// in time, so a slower machine gives the same answer, only later.
package modelcheck

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/wayout/wayout/rtl/netlist"
)

const (
	bySearch    = "breadth-first search"
	byInduction = "induction"
	byRandom    = "random search"
	byBounded   = "bounded search"
)

// Result is a proof, a failing run, or neither.
type Result struct {
	// Method is "breadth-first search", "induction", "random search" or
	// "bounded search". It is empty if there is no answer.
	Method string
	Proved bool // no run fails
	// Run fails at its last step. Each step has a value for each input but the
	// reset, in the order in which the circuit declares them.
	Run      [][]uint64
	Shortest bool // no shorter run fails

	States int   // that the breadth-first search reached
	Depth  int   // no run of up to so many steps fails
	Walked int64 // random steps
	Facts  int   // in the invariant, if induction found one

	moves []int // Run, while it is still indexes into Moves
}

// worker is one of the methods.
type worker interface {
	// advance does a little more, notes it in the result, and returns its cost
	// in work, or retired if there is nothing left to try.
	advance(ctx context.Context, r *Result) (work int64)
}

// exactWorker tries every run, the shortest first.
type exactWorker interface {
	worker
	// workToReach is a low estimate of what it takes to get to a Depth.
	workToReach(depth int) int64
}

// A unit of work is about what it takes to simulate one gate.
const (
	retired      = -1
	copyWork     = 40      // to copy one gate
	headStart    = 1 << 27 // of the search, which gives the best answers
	shortestWork = 1 << 31 // to look for a shortest run, once one is known
	shrinkWork   = 1 << 30
)

// Check decides whether the one-bit node bad is ever 1. The circuit must have no
// memories. Its registers start at their reset values, and every input but the
// reset may take any value in any step. The zero Hints will do.
//
// It works until it has an answer or ctx ends, so give ctx a deadline.
// Running out of time is no error: the result then has no Method.
func Check(ctx context.Context, circuit *netlist.Netlist, bad netlist.ID, hints Hints) (Result, error) {
	p, err := newProblem(circuit, bad, hints)
	if err != nil {
		return Result{}, err
	}
	r := Result{Depth: p.WarmingSteps}
	m, err := newMachine(ctx, p)
	if m == nil {
		return r, err
	}
	type turn struct {
		worker
		spent int64
	}
	var exact exactWorker = newSearch(m)
	turns := []*turn{{exact, -headStart}, {newWalker(m), 0}, {newInduction(m), 0}}
	if !p.Complete {
		exact = newBounded(m)
		turns = append(turns, &turn{exact, 0})
	}
	for r.Method == "" && ctx.Err() == nil {
		next := slices.MinFunc(turns, func(a, b *turn) int { return cmp.Compare(a.spent, b.spent) })
		if work := next.advance(ctx, &r); work != retired {
			next.spent += work
		} else {
			turns = slices.DeleteFunc(turns, func(t *turn) bool { return t == next })
		}
	}
	if r.moves != nil && !r.Shortest {
		improve(ctx, m, exact, &r)
	}
	for _, move := range r.moves {
		r.Run = append(r.Run, p.Moves[move])
	}
	r.moves = nil
	return r, nil
}

// improve shortens a failing run, but leaves the caller half of the time to make use of it.
func improve(ctx context.Context, m *machine, exact exactWorker, r *Result) {
	if deadline, ok := ctx.Deadline(); ok {
		var stop context.CancelFunc
		ctx, stop = context.WithTimeout(ctx, time.Until(deadline)/2)
		defer stop()
	}
	r.moves = shrink(ctx, m, r.moves)
	settleShortest(ctx, exact, r)
}

// settleShortest lets a search go on for a while. It may find a shorter run,
// or get deep enough to show that there is none.
func settleShortest(ctx context.Context, w exactWorker, r *Result) {
	goal := len(r.moves) - 1
	for spent := int64(0); !r.Shortest && ctx.Err() == nil; {
		if r.Depth >= goal {
			r.Shortest = true
			return
		}
		work := w.advance(ctx, r)
		if spent += work; work == retired || spent+w.workToReach(goal) > shortestWork {
			return
		}
	}
}
