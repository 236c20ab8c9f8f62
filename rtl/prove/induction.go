package prove

import (
	"context"
	"slices"

	"github.com/crillab/gophersat/solver"

	"github.com/wayout/wayout/rtl/internal/gates"
)

const (
	firstPatience = 2000    // conflicts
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
	machine *machine
	level   int
	facts   *invariant

	// One step from any state of which the facts hold.
	graph   *gates.Graph
	leaves  gates.Word // its state and its inputs
	assumed gates.Word
	goals   gates.Word // what is left to show impossible

	batch, patience int // how many goals to try at once, and for how long
}

func (n *induction) advance(ctx context.Context, r *Result) int64 {
	switch {
	case n.level == levelCount || n.machine.graph.Len() > maxStepGates:
		return retired
	case n.facts == nil:
		n.facts, n.graph = mine(ctx, n.machine, n.level), nil
		n.batch, n.patience = len(n.facts.terms), firstPatience
		return n.facts.work
	case n.graph == nil:
		n.describeStep()
		return 40 * int64(n.graph.Len())
	case len(n.goals) == 0:
		r.Method, r.Proved = Induction, true
		for i, leader := range n.facts.leaders {
			r.Facts += min(1, i-leader)
		}
		return 0
	case n.graph.Len() > maxStepGates:
		return retired
	}

	goals := n.goals[:min(n.batch, len(n.goals))]
	a := satisfy(ctx, n.graph, append(gates.Word{n.graph.Any(goals...)}, n.assumed...), n.patience)
	switch {
	case a.status == solver.Unsat:
		n.goals = n.goals[len(goals):]
	case a.status == solver.Sat:
		a.work += n.learnFrom(ctx, a.values)
	case len(goals) > 1:
		n.batch = (len(goals) + 3) / 4
	default:
		n.patience *= 4
	}
	return a.work
}

func (n *induction) describeStep() {
	v, g := n.facts, gates.New()
	state := v.anyState(g)
	n.graph, n.leaves = g, slices.Concat(state, g.Inputs(len(v.inputs)))
	after := transfer(g, v.graph, slices.Concat(v.state, v.inputs), n.leaves, append(gates.Word{v.bad}, v.next...))

	n.goals = distinct(append(gates.Word{after[0]}, v.broken(g, after[1:])...))
	n.assumed = distinct(v.broken(g, state))
	for i, broken := range n.assumed {
		n.assumed[i] = broken.Not()
	}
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
	v := n.facts
	leaves := make([]bool, len(n.leaves))
	for i, l := range n.leaves {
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
		n.level, n.facts = n.level+1, nil
	}
	n.graph = nil
	return v.work - before
}
