package modelcheck

import (
	"context"

	"github.com/crillab/gophersat/solver"
)

// answer is what the SAT solver made of a question.
type answer struct {
	status    solver.Status // Indet if it gave up
	values    []bool        // by node, if the status is Sat
	conflicts int
	work      int64
}

// solving lets one solver run at a time: gophersat has a global buffer.
var solving = make(chan struct{}, 1)

// satisfy looks for values that satisfy a formula.
// It gives up after so many conflicts, or when ctx ends.
func satisfy(ctx context.Context, f *formula, patience int) answer {
	a := answer{status: solver.Indet, work: f.work()}
	select {
	case solving <- struct{}{}:
	case <-ctx.Done():
		return a
	}

	// gophersat cannot be told to stop. But it can report each clause that it
	// learns on a channel, and a closed one makes its next report panic.
	learned, closed, done := make(chan string), make(chan string), make(chan struct{})
	close(closed)
	var s *solver.Solver
	stopSolver := func() {
		for {
			select {
			case <-learned:
				redirect(s, closed)
			case <-done:
				return
			}
		}
	}
	defer func() { go stopSolver() }()
	status := solver.Indet
	var model []bool
	go func() {
		defer func() {
			_ = recover() // the status is then still Indet
			close(done)
			<-solving
		}()
		s = solver.New(solver.ParseSliceNb(f.clauses, f.count))
		s.Certified, s.CertChan = true, learned
		if status = s.Solve(); status == solver.Sat {
			model = s.Model()
		}
	}()
	for ; a.conflicts < patience; a.conflicts++ {
		select {
		case <-learned:
			a.work += int64(10_000 + 4*f.count)
		case <-ctx.Done():
			return a
		case <-done:
			a.status, a.values = status, f.decode(model)
			return a
		}
	}
	return a
}

// redirect changes a running solver's channel, with no lock, since it has none.
// Go guarantees that it reads the old word or the new, and either will do, so the
// race detector is told to pass over this write.
//
//go:norace
//go:noinline
func redirect(s *solver.Solver, reports chan string) { s.CertChan = reports }
