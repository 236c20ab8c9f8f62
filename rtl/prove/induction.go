package prove

import (
	"context"
	"slices"

	"github.com/crillab/gophersat/solver"

	"github.com/wayout/wayout/rtl/internal/gates"
)

const (
	firstPatience = 3000    // conflicts
	maxStepGates  = 1 << 19 // more would take the solver too much memory
	followSteps   = 24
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

	split  uint64 // the value of Problem.Split that is being worked on
	proved int    // how many of its values are done, since a fact was last dropped
	step   *step

	batch, patience int // how many goals to try at once, and for how long
}

// step is one step from any state of which the facts hold.
type step struct {
	graph   *gates.Graph
	leaves  gates.Word // its state and its inputs
	assumed gates.Word
	goals   gates.Word // what is left to show impossible
	facts   int
}

func (n *induction) advance(ctx context.Context, r *Result) int64 {
	switch {
	case n.level == levelCount || n.machine.graph.Len() > maxStepGates:
		return retired
	case n.invariant == nil:
		n.invariant = mine(ctx, n.machine, n.level)
		n.batch, n.patience = maxStepGates, firstPatience
		return n.invariant.work
	case n.step == nil:
		n.step = n.invariant.anyStep(n.split)
		return 40 * int64(n.step.graph.Len())
	case len(n.step.goals) == 0:
		values := 1 << len(n.machine.split)
		if n.proved++; n.proved == values {
			r.Method, r.Proved, r.Facts = Induction, true, n.step.facts
		}
		n.split, n.step = (n.split+1)%uint64(values), nil
		return 0
	case n.step.graph.Len() > maxStepGates:
		return retired
	}
	return n.ask(ctx)
}

// ask puts some goals to the solver: fewer next time if they prove too hard.
func (n *induction) ask(ctx context.Context) (work int64) {
	s := n.step
	goals := s.goals[:min(n.batch, len(s.goals))]
	a := satisfy(ctx, s.graph, append(gates.Word{s.graph.Any(goals...)}, s.assumed...), n.patience)
	switch {
	case a.status == solver.Unsat:
		s.goals = s.goals[len(goals):]
		if a.conflicts < n.patience/8 {
			n.batch = max(n.batch, 2*len(goals))
		}
	case a.status == solver.Sat:
		a.work += n.learnFrom(ctx, a.values)
	case len(goals) > 1:
		n.batch = (len(goals) + 3) / 4
	default:
		n.patience *= 2
	}
	return a.work
}

// anyStep describes the steps in which Problem.Split has the given value.
func (v *invariant) anyStep(split uint64) *step {
	g := gates.New()
	state := v.anyState(g)
	s := &step{graph: g, leaves: slices.Concat(state, g.Inputs(len(v.inputs)))}
	leaves, value := slices.Concat(v.state, v.inputs), gates.Constant(len(v.split), split)
	s.assumed = gates.Word{g.Equal(transfer(g, v.graph, leaves, s.leaves, v.split), value)}

	// With a constant in the place of Split, much of the logic falls away.
	after := transfer(g, v.graph, slices.Concat(v.split, leaves), slices.Concat(value, s.leaves), append(gates.Word{v.bad}, v.next...))
	s.goals = gates.Word{after[0]}

	facts := v.facts()
	brokenBefore, brokenAfter := v.broken(g, facts, state), v.broken(g, facts, after[1:])
	seen := map[gates.Lit]bool{gates.False: true}
	for i, f := range facts {
		// A fact that the shared variables make plain, or a repeat, can be left out.
		isNew := !seen[brokenBefore[i]]
		if isNew {
			seen[brokenBefore[i]], s.assumed = true, append(s.assumed, brokenBefore[i].Not())
		}
		if isNew || v.sharesVariable(f) {
			s.goals = append(s.goals, brokenAfter[i])
			s.facts++
		}
	}
	s.goals = distinct(s.goals)
	return s
}

// distinct leaves out repeats, and what is plainly 0.
func distinct(lits gates.Word) gates.Word {
	seen := map[gates.Lit]bool{gates.False: true}
	return slices.DeleteFunc(lits, func(l gates.Lit) bool {
		repeated := seen[l]
		seen[l] = true
		return repeated
	})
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
	n.step, n.proved = nil, 0
	return v.work - before
}
