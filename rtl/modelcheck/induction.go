package modelcheck

import (
	"context"
	"slices"

	"github.com/wayout/wayout/rtl/internal/gates"
	"github.com/wayout/wayout/rtl/modelcheck/internal/sat"
)

const (
	firstPatience = 3000    // conflicts
	nearPatience  = 4000    // conflicts, in askNear
	maxStepGates  = 1 << 19 // more would take the solver too much memory
	hopefulShare  = 16      // while a proof looks near, its work counts this many times less
	followSteps   = 24      // of the random runs in learnFrom
)

// induction looks for facts that hold in the initial state, and from which it
// follows that the next step does not fail and that they hold again after it.
//
// Whenever the solver shows a step that breaks some facts, it drops those and
// starts again (the Houdini algorithm). So a wrong guess costs time, but cannot
// spoil a proof.
type induction struct {
	machine   *machine
	level     int
	invariant *invariant

	split  uint64 // the value of Hints.Split that is being worked on
	proved int    // how many of its values are done, since a fact was last dropped
	step   *step

	batch, patience int // how many goals to try at once, and for how long
	sufficed        int // the patience with which the last value was done
	// isHard says that the solver has given up since it last found a step. Each
	// goal is then first tried alone, with only the facts that are near it.
	isHard     bool
	impossible map[fingerprint]bool // the answers to those questions
}

func newInduction(m *machine) *induction {
	return &induction{machine: m, impossible: map[fingerprint]bool{}}
}

func (n *induction) advance(ctx context.Context, r *Result) int64 {
	work := n.next(ctx, r)
	// Once a value of Split is done the others nearly always follow, so the
	// searches get less of the time, unless the solver meets something hard.
	if work != retired && n.proved > 0 && n.patience == n.sufficed {
		return work / hopefulShare
	}
	return work
}

func (n *induction) next(ctx context.Context, r *Result) int64 {
	switch {
	case n.level == levelCount || n.machine.graph.Len() > maxStepGates:
		return retired
	case n.invariant == nil:
		n.invariant = mine(ctx, n.machine, n.level)
		n.batch, n.patience = maxStepGates, firstPatience
		return n.invariant.work
	case n.step == nil:
		n.step = n.invariant.anyStep(n.split)
		return copyWork * int64(n.step.graph.Len())
	case len(n.step.goals) == 0:
		values := 1 << len(n.machine.split)
		if n.proved++; n.proved == values {
			r.Method, r.Proved, r.Facts = byInduction, true, n.step.facts
		}
		n.split, n.step, n.sufficed = (n.split+1)%uint64(values), nil, n.patience
		return 0
	case n.step.graph.Len() > maxStepGates:
		return retired
	case n.isHard && n.step.triedNear < len(n.step.goals):
		return n.askNear(ctx)
	}
	return n.ask(ctx)
}

// askNear puts small questions to the solver. What follows from some of the
// facts follows from all, but any other answer means nothing.
func (n *induction) askNear(ctx context.Context) (work int64) {
	s := n.step
	goal := s.goals[s.triedNear]
	nearest, near := s.near(goal)
	for _, facts := range []gates.Word{nearest, near} {
		// One way is much like another, so most of these questions are repeats.
		f := encode(s.graph, append(facts, goal))
		key := f.fingerprint()
		isImpossible, isKnown := n.impossible[key]
		if work += f.work(); !isKnown {
			a := satisfy(ctx, f, nearPatience)
			isImpossible, work = a.status == sat.Impossible, work+a.work
			n.impossible[key] = isImpossible
		}
		if isImpossible {
			s.goals = slices.Delete(s.goals, s.triedNear, s.triedNear+1)
			return work
		}
	}
	s.triedNear++
	return work
}

// ask puts some goals to the solver: fewer next time if they prove too hard.
func (n *induction) ask(ctx context.Context) (work int64) {
	s := n.step
	goals := s.goals[:min(n.batch, len(s.goals))]
	a := satisfy(ctx, encode(s.graph, append(gates.Word{s.graph.Any(goals...)}, s.assumed...)), n.patience)
	switch {
	case a.status == sat.Impossible:
		s.goals, s.triedNear = s.goals[len(goals):], max(0, s.triedNear-len(goals))
		if a.conflicts < n.patience/8 {
			n.batch = max(n.batch, 2*len(goals))
		}
	case a.status == sat.Possible:
		a.work += n.learnFrom(ctx, a.values)
	case !n.isHard:
		n.isHard = true
	case len(goals) > 1:
		n.batch = (len(goals) + 3) / 4
	default:
		n.patience *= 2
	}
	return a.work
}

// learnFrom takes the step that the solver found. All the facts hold before it,
// so those that can be proved hold ever after: random runs from there weed out
// many at once. And if one of the runs fails, these facts are too weak.
func (n *induction) learnFrom(ctx context.Context, values []bool) (work int64) {
	v := n.invariant
	leaves := make([]bool, len(n.step.leaves))
	for i, l := range n.step.leaves {
		leaves[i] = values[l.Node()] != l.Inverted()
	}
	before := v.work
	v.lanes.load(leaves)
	failed := v.walk(ctx, followSteps, func() {})

	v.lanes.load(leaves)
	v.lanes.settle()
	failed = failed || v.lanes.Of(v.bad) != 0
	v.lanes.clock()
	if failed || v.walk(ctx, followSteps, func() {}) {
		n.level, n.invariant = n.level+1, nil
	}
	n.step, n.proved, n.isHard = nil, 0, false
	return v.work - before
}
