package modelcheck

import (
	"context"
	"slices"

	"github.com/wayout/wayout/rtl/internal/gates"
	"github.com/wayout/wayout/rtl/modelcheck/internal/sat"
)

// bounded lays the steps of a run end to end, and asks the solver for inputs
// with which the last one fails. Unlike the other searches it is not held to Moves.
type bounded struct {
	*machine
	unrolled *gates.Graph
	steps    []gates.Word // the inputs of each
	fails    gates.Lit    // the last step does
	after    gates.Word   // the state that it leads to

	depth, patience int
	lastWork        int64
}

func newBounded(m *machine) *bounded {
	b := &bounded{machine: m, unrolled: gates.New(), depth: m.WarmingSteps, patience: firstPatience}
	for _, isOne := range m.initial {
		b.after = append(b.after, flip(gates.False, isOne))
	}
	return b
}

func (b *bounded) advance(ctx context.Context, r *Result) int64 {
	if len(b.steps) <= b.depth {
		return b.addStep()
	}
	a := satisfy(ctx, encode(b.unrolled, gates.Word{b.fails}), b.patience)
	switch a.status {
	case sat.Impossible:
		b.depth++
		r.Depth, b.lastWork = b.depth, a.work
	case sat.Possible:
		r.Method, r.Run, r.moves, r.Shortest = byBounded, b.run(a.values), nil, true
	default:
		b.patience *= 2
	}
	return a.work
}

func (b *bounded) addStep() int64 {
	if b.unrolled.Len()+b.graph.Len() > maxStepGates {
		return retired
	}
	inputs := b.unrolled.Inputs(len(b.inputs))
	leaves, values := slices.Concat(b.state, b.inputs), slices.Concat(b.after, inputs)
	roots := transfer(b.unrolled, b.graph, leaves, values, append(gates.Word{b.bad}, b.next...))
	b.steps, b.fails, b.after = append(b.steps, inputs), roots[0], roots[1:]
	return copyWork * int64(b.graph.Len())
}

func (b *bounded) workToReach(depth int) int64 { return int64(depth-b.depth) * b.lastWork }

// run reads each step's inputs from the solver's answer.
func (b *bounded) run(values []bool) (run [][]uint64) {
	for _, bits := range b.steps {
		step := make([]uint64, len(b.ports))
		for i, id := range b.ports {
			for bit := range b.circuit.Nodes[id].Width {
				if values[bits[0].Node()] {
					step[i] |= 1 << bit
				}
				bits = bits[1:]
			}
		}
		run = append(run, step)
	}
	return run
}
