package prove

import (
	"context"
	"slices"

	"github.com/wayout/wayout/rtl/internal/gates"
)

const (
	miningWalks, miningSteps = 4, 256
	maxImplying              = 200 // terms of which each pair may become a claim
)

// invariant is a list of facts that have held in every state seen so far:
// each term equals its leader. It only ever gets weaker.
type invariant struct {
	*machine
	lanes   *lanes
	terms   []term // inverted where need be, so that all are 0 in the initial state
	leaders []int  // by term: the first that has always had the same value
	walks   uint64
	work    int64
}

// mine guesses facts, and keeps those that survive some random runs.
func mine(ctx context.Context, m *machine, level int) *invariant {
	v := &invariant{machine: m.clone()}
	v.adopt(guess(v.machine, level))
	var samples [][]uint64 // by step, the values of the terms
	for range miningWalks {
		v.lanes.load(v.initial)
		v.walk(ctx, miningSteps, func() {
			if level == levelImplies && len(v.terms) <= 16*maxImplying {
				samples = append(samples, v.values())
			}
		})
	}
	if samples != nil {
		v.adopt(v.implications(samples))
	}
	return v
}

// adopt adds terms, each with the first of its family as its leader.
func (v *invariant) adopt(terms []term) {
	v.lanes = v.start()
	v.lanes.settle()
	first := map[string]int{"": 0}
	for _, t := range terms {
		if _, isKnown := first[t.family]; !isKnown {
			first[t.family] = len(v.terms)
		}
		t.lit = flip(t.lit, v.lanes.Of(t.lit) != 0)
		v.terms, v.leaders = append(v.terms, t), append(v.leaders, first[t.family])
	}
}

func (v *invariant) values() []uint64 {
	values := make([]uint64, len(v.terms))
	for i, t := range v.terms {
		values[i] = v.lanes.Of(t.lit)
	}
	return values
}

// implications claims that two terms never have a pair of values that no sample shows.
func (v *invariant) implications(samples [][]uint64) []term {
	var varying []int
	for i, t := range v.terms {
		if i > 0 && v.leaders[i] == i && !t.isClaim && len(varying) < maxImplying {
			varying = append(varying, i)
		}
	}
	var claims []term
	for n, i := range varying {
		for _, j := range varying[:n] {
			for _, not := range [][2]uint64{{0, 0}, {0, 1}, {1, 0}} { // both are 0 at the start
				if !slices.ContainsFunc(samples, func(s []uint64) bool { return (s[i]^-not[0])&(s[j]^-not[1]) != 0 }) {
					both := v.graph.And(flip(v.terms[i].lit, not[0] == 1), flip(v.terms[j].lit, not[1] == 1))
					claims = append(claims, term{lit: both, isClaim: true})
				}
			}
		}
	}
	v.work += int64(len(claims) * len(samples))
	return claims
}

// walk runs on from the lanes' states, and drops the facts that break on the
// way. It reports whether a run failed.
func (v *invariant) walk(ctx context.Context, steps int, each func()) (failed bool) {
	v.walks++
	moves := v.randomMoves(v.walks, steps)
	for i := 0; i < steps && ctx.Err() == nil; i++ {
		v.lanes.step(moves)
		v.work += v.lanes.work() + int64(2*len(v.terms))
		v.weaken()
		each()
		failed = failed || v.lanes.Of(v.bad) != 0
		v.lanes.clock()
	}
	return failed
}

// weaken gives a new leader to each term that differs from its own in some lane.
func (v *invariant) weaken() {
	type split struct {
		leader int
		value  uint64
	}
	newLeaders := map[split]int{}
	for i, t := range v.terms {
		s := split{v.leaders[i], v.lanes.Of(t.lit)}
		if s.value == v.lanes.Of(v.terms[s.leader].lit) {
			continue
		}
		v.leaders[i] = i
		if leader, isKnown := newLeaders[s]; isKnown && !t.isClaim {
			v.leaders[i] = leader
		} else if !t.isClaim {
			newLeaders[s] = i
		}
	}
}

// broken returns a literal for each fact, which is 1 if the given state breaks it.
func (v *invariant) broken(into *gates.Graph, state gates.Word) gates.Word {
	var pairs gates.Word
	for i, leader := range v.leaders {
		if leader != i {
			pairs = append(pairs, v.terms[i].lit, v.terms[leader].lit)
		}
	}
	var broken gates.Word
	for pair := range slices.Chunk(transfer(into, v.graph, v.state, state, pairs), 2) {
		broken = append(broken, into.Xor(pair[0], pair[1]))
	}
	return broken
}

// anyState returns a state in which the bits that the facts call equal are one
// variable. Logic that two halves of the circuit share then becomes one too,
// and the solver need not compare it.
func (v *invariant) anyState(into *gates.Graph) gates.Word {
	state := into.Inputs(len(v.state))
	for bit := range state {
		switch leader := v.leaders[1+bit] - 1; {
		case leader < 0:
			state[bit] = flip(gates.False, v.initial[bit])
		case leader != bit:
			state[bit] = flip(state[leader], v.initial[bit] != v.initial[leader])
		}
	}
	return state
}
