package modelcheck

import (
	"context"

	"github.com/wayout/wayout/rtl/internal/gates"
)

const miningWalks, miningSteps = 4, 256

// invariant holds the facts that have been true of every state seen so far.
// It only ever gets weaker.
type invariant struct {
	*machine
	lanes *lanes

	terms     []term // inverted where need be, so that all are 0 in the reference state
	reference []bool
	// conditions is True, then any guards. While one is 1, each term equals its
	// leader: the first term that has always had the same value then.
	conditions gates.Word
	leaders    [][]int // by condition and term

	walks uint64
	work  int64
}

// fact says that, under a condition, a term equals its leader.
type fact struct{ condition, term, leader int }

// mine guesses facts, and keeps those that survive some random runs.
func mine(ctx context.Context, m *machine, level int) *invariant {
	v := &invariant{machine: m.clone(), reference: m.warmState(ctx), conditions: gates.Word{gates.True}}
	if level >= levelGuarded {
		v.conditions = append(v.conditions, v.guards...)
	}
	v.leaders = make([][]int, len(v.conditions))
	v.adopt(guess(v.machine, level))
	var samples [][]uint64 // by step, the values of the terms
	for range miningWalks {
		v.lanes.load(v.initial)
		v.walk(ctx, miningSteps, func() {
			if level == levelImplies && len(v.terms) <= maxSampled {
				samples = append(samples, v.values())
			}
		})
	}
	if samples != nil {
		v.adopt(v.implications(samples))
	}
	// Induction starts from this: all facts hold in the initial state.
	v.lanes.load(v.initial)
	v.lanes.settle()
	v.weaken()
	return v
}

// warmState returns a reachable state in which all guards are 1, if it finds one.
func (m *machine) warmState(ctx context.Context) []bool {
	l, moves := m.start(), m.randomMoves(0, miningSteps)
	state := make([]bool, len(m.state))
	for step := 0; step < miningSteps && ctx.Err() == nil; step++ {
		l.step(moves)
		warm := ^uint64(0)
		for _, guard := range m.guards {
			warm &= l.Of(guard)
		}
		if lane := warm & -warm; lane != 0 {
			for i, word := range l.state() {
				state[i] = word&lane != 0
			}
			return state
		}
		l.clock()
	}
	return m.initial
}

// adopt adds terms, each with the first of its family as its leader.
func (v *invariant) adopt(terms []term) {
	v.lanes = v.start()
	v.lanes.load(v.reference)
	v.lanes.settle()
	first := map[string]int{"": 0}
	for _, t := range terms {
		if _, isKnown := first[t.family]; !isKnown {
			first[t.family] = len(v.terms)
		}
		t.lit = flip(t.lit, v.lanes.Of(t.lit) != 0)
		v.terms = append(v.terms, t)
		for c := range v.leaders {
			v.leaders[c] = append(v.leaders[c], first[t.family])
		}
	}
}

func (v *invariant) values() []uint64 {
	values := make([]uint64, len(v.terms))
	for i, t := range v.terms {
		values[i] = v.lanes.Of(t.lit)
	}
	return values
}

// walk runs on from the lanes' states, and drops the facts that break on the
// way. It reports whether a run failed.
func (v *invariant) walk(ctx context.Context, steps int, each func()) (failed bool) {
	v.walks++
	moves := v.randomMoves(v.walks, steps)
	for i := 0; i < steps && ctx.Err() == nil; i++ {
		v.lanes.step(moves)
		v.work += v.lanes.work() + int64(len(v.terms)*(1+len(v.conditions)))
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
	values := v.values()
	for c, leaders := range v.leaders {
		applies, newLeaders := v.lanes.Of(v.conditions[c]), map[split]int{}
		for i, leader := range leaders {
			s := split{leader, values[i] & applies}
			if s.value == values[leader]&applies {
				continue
			}
			leaders[i] = i
			if other, isKnown := newLeaders[s]; isKnown && !v.terms[i].isClaim {
				leaders[i] = other
			} else if !v.terms[i].isClaim {
				newLeaders[s] = i
			}
		}
	}
}

// facts lists the facts, each under the weakest condition that it needs.
func (v *invariant) facts() []fact {
	var facts []fact
	for c, leaders := range v.leaders {
		for i, leader := range leaders {
			if leader != i && (c == 0 || v.leaders[c-1][i] == i) {
				facts = append(facts, fact{c, i, leader})
			}
		}
	}
	return facts
}

// broken returns a literal for each fact, which is 1 if the given state breaks it.
func (v *invariant) broken(into *gates.Graph, facts []fact, state gates.Word) gates.Word {
	var parts gates.Word
	for _, f := range facts {
		parts = append(parts, v.conditions[f.condition], v.terms[f.term].lit, v.terms[f.leader].lit)
	}
	parts = transfer(into, v.graph, v.state, state, parts)
	broken := make(gates.Word, len(facts))
	for i := range broken {
		broken[i] = into.And(parts[3*i], into.Xor(parts[3*i+1], parts[3*i+2]))
	}
	return broken
}

// anyState returns a state in which the bits that are always equal are one
// variable. Logic that two halves of the circuit share then becomes one too,
// and the solver need not compare it.
func (v *invariant) anyState(into *gates.Graph) gates.Word {
	state := into.Inputs(len(v.state))
	for bit := range state {
		switch leader := v.leaders[0][1+bit] - 1; {
		case leader < 0:
			state[bit] = flip(gates.False, v.reference[bit])
		case leader != bit:
			state[bit] = flip(state[leader], v.reference[bit] != v.reference[leader])
		}
	}
	return state
}

// sharesVariable reports whether anyState builds the fact in.
func (v *invariant) sharesVariable(f fact) bool { return f.condition == 0 && f.term <= len(v.state) }
