package modelcheck

import (
	"math/bits"
	"slices"

	"github.com/wayout/wayout/rtl/internal/gates"
)

// step is one step from any state of which the facts hold.
type step struct {
	graph   *gates.Graph
	leaves  gates.Word // its state and its inputs
	assumed gates.Word // the value of Hints.Split, then the facts
	goals   gates.Word // what is left to show impossible
	facts   int

	triedNear int       // how many goals, from the first, the facts near them do not settle
	supports  []support // by node, once near has been called
}

// anyStep describes the steps in which Hints.Split has the given value.
func (v *invariant) anyStep(split uint64) *step {
	g := gates.New()
	state := v.anyState(g)
	s := &step{graph: g, leaves: slices.Concat(state, g.Inputs(len(v.inputs)))}
	leaves, value := slices.Concat(v.state, v.inputs), gates.Constant(len(v.split), split)
	s.assumed = gates.Word{g.Equal(transfer(g, v.graph, leaves, s.leaves, v.split), value)}

	// With a constant in the place of Split, much of the logic falls away.
	roots := append(gates.Word{v.bad}, v.next...)
	after := transfer(g, v.graph, slices.Concat(v.split, leaves), slices.Concat(value, s.leaves), roots)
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

// support is the set of leaves that a node depends on. In a large circuit
// several leaves share a bit, which only makes more facts seem near.
type support [16]uint64

func (s support) union(other support) support {
	for i := range s {
		s[i] |= other[i]
	}
	return s
}

func (s support) size() (leaves int) {
	for _, word := range s {
		leaves += bits.OnesCount64(word)
	}
	return leaves
}

// near returns the assumptions that speak of nothing but what the goal depends
// on. The nearest of them speak of at least half of it.
func (s *step) near(goal gates.Lit) (nearest, near gates.Word) {
	for node := len(s.supports); node < s.graph.Len(); node++ {
		var own support
		if a, b, isAnd := s.graph.Operands(node); isAnd {
			own = s.supports[a.Node()].union(s.supports[b.Node()])
		} else {
			own[node/64%len(own)] = 1 << (node % 64)
		}
		s.supports = append(s.supports, own)
	}
	within := s.supports[goal.Node()]
	for _, fact := range s.assumed {
		own := s.supports[fact.Node()]
		if within.union(own) != within {
			continue
		}
		if near = append(near, fact); 2*own.size() >= within.size() {
			nearest = append(nearest, fact)
		}
	}
	return nearest, near
}
