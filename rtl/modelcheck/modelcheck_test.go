package modelcheck

import (
	"context"
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/internal/testenv"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/rtl/internal/gates"
	"github.com/wayout/wayout/rtl/modelcheck/internal/sat"
	"github.com/wayout/wayout/rtl/netlist"
)

// build gives a circuit one input of two bits.
func build(t *testing.T, describe func(m *rtl.Module, in rtl.Signal, h *Hints) (bad rtl.Signal)) *problem {
	var hints Hints
	var bad netlist.ID
	circuit, err := rtl.Build("top", func(m *rtl.Module) { bad = describe(m, m.Input("in", 2), &hints).ID() })
	require.NoError(t, err)
	p, err := newProblem(circuit, bad, hints)
	require.NoError(t, err)
	require.Equal(t, [][]uint64{{0}, {1}, {2}, {3}}, p.Moves)
	return p
}

// randomProblem has four small registers that feed each other, and fails in a few of their states.
func randomProblem(t *testing.T, random *rand.Rand) *problem {
	return build(t, func(m *rtl.Module, in rtl.Signal, h *Hints) rtl.Signal {
		var registers []*rtl.Register
		for i := range 4 {
			r := m.Register(fmt.Sprint("r", i), 2).ResetTo(random.IntN(4))
			registers = append(registers, r.Describe(netlist.About{Field: "r"}))
		}
		words := rtl.Values(registers)
		word := func() rtl.Signal { return words[random.IntN(len(words))] }
		bit := func() rtl.Signal { return []rtl.Signal{word().Lt(word()), word().Is(random.IntN(4))}[random.IntN(2)] }
		bad := words[0].Is(random.IntN(4)).And(words[1].Is(random.IntN(4)))
		h.Guards = []netlist.ID{bit().ID()}
		words = append(words, in, in)
		for range 6 {
			sum, both, differing := word().Add(word()), word().And(word()), word().Xor(word())
			choices := []rtl.Signal{sum, both, differing, rtl.Mux(bit(), word(), word())}
			words = append(words, choices[random.IntN(4)])
		}
		for _, r := range registers {
			r.Set(bit().Or(bit()), word())
		}
		h.Split = word().ID()
		return bad
	})
}

// stepPlainly evaluates the netlist itself, and so shares nothing with the gates.
func stepPlainly(p *problem, state [4]uint64, move []uint64) (next [4]uint64, failed bool) {
	c := p.circuit
	values := make([]uint64, len(c.Nodes))
	for _, id := range c.Order {
		switch node := &c.Nodes[id]; {
		case node.Op == netlist.Read:
			values[id] = state[node.Value]
		case id == p.ports[0]:
			values[id] = move[0]
		default:
			values[id] = netlist.Eval(node, c.Nodes, values)
		}
	}
	for i, r := range c.Registers {
		next[i] = values[r.Next]
	}
	return next, values[p.failure] == 1
}

func initialState(p *problem) (state [4]uint64) {
	for i, r := range p.circuit.Registers {
		state[i] = r.Initial
	}
	return state
}

// shortestFailure is 0 if no run fails.
func shortestFailure(p *problem) (steps int) {
	seen := map[[4]uint64]bool{}
	for states := [][4]uint64{initialState(p)}; len(states) > 0; {
		steps++
		var later [][4]uint64
		for _, state := range states {
			for _, move := range p.Moves {
				next, failed := stepPlainly(p, state, move)
				if failed {
					return steps
				}
				if !seen[next] {
					seen[next], later = true, append(later, next)
				}
			}
		}
		states = later
	}
	return 0
}

func requireFailsLast(t *testing.T, p *problem, run [][]uint64) {
	state, failed := initialState(p), false
	for _, move := range run {
		require.False(t, failed, "an earlier step fails")
		state, failed = stepPlainly(p, state, move)
	}
	require.True(t, failed)
}

func TestSearchAgreesWithBruteForce(t *testing.T) {
	random, proved := rand.New(rand.NewPCG(1, 2)), 0
	for range 300 {
		p := randomProblem(t, random)
		r, err := Check(t.Context(), p.circuit, p.failure, p.Hints)
		require.NoError(t, err)
		require.Len(t, r.Run, shortestFailure(p))
		require.NotEqual(t, r.Proved, r.Shortest)
		if r.Proved {
			proved++
		} else {
			requireFailsLast(t, p, r.Run)
		}
	}
	require.InDelta(t, 150, proved, 120, "both answers are common")
}

func TestBoundedSearchAgreesWithBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 50 {
		p := randomProblem(t, random)
		m, err := newMachine(t.Context(), p)
		require.NoError(t, err)
		var r Result
		for b := newBounded(m); r.Run == nil && r.Depth < 12; {
			b.advance(t.Context(), &r)
		}
		if require.Len(t, r.Run, shortestFailure(p)); r.Run != nil {
			requireFailsLast(t, p, r.Run)
		}
	}
}

func TestInductionProvesOnlyWhatIsTrue(t *testing.T) {
	random, count := rand.New(rand.NewPCG(3, 4)), 40
	if testenv.Long() {
		count = 300
	}
	var holds, proved int
	for i := range count {
		p := randomProblem(t, random)
		isTrue := shortestFailure(p) == 0
		// Runs of a single move leave many false guesses for the solver to refute.
		p.Moves, p.Walk = p.Moves[:1], func(*rand.Rand, int) func() int { return func() int { return 0 } }
		m, err := newMachine(t.Context(), p)
		require.NoError(t, err)
		n := newInduction(m)
		n.level = i % levelCount
		var r Result
		for !r.Proved && n.advance(t.Context(), &r) != retired {
			n.isHard = i%2 == 0
		}
		require.True(t, isTrue || !r.Proved, "circuit %d can fail", i)
		if isTrue {
			holds++
		}
		if r.Proved {
			proved++
		}
	}
	require.Less(t, holds, count*9/10)
	require.Greater(t, proved, holds*3/4)
}

// counter fails once its input has been 3 so many times.
func counter(t *testing.T, times int) *problem {
	return build(t, func(m *rtl.Module, in rtl.Signal, _ *Hints) rtl.Signal {
		count := m.Register("count", 48)
		count.Set(in.Is(3), count.Q.Add(count.Q.Const(1)))
		// This makes the states too many to search.
		noise := m.Register("noise", 60)
		noise.Set(in.Exceeds(0), noise.Q.Add(noise.Q).Add(noise.Q).Add(in.Extend(60)))
		return count.Q.Is(times).And(noise.Q.IsMax().Not())
	})
}

func TestRandomSearchFindsADeepFailureAndShrinksIt(t *testing.T) {
	p := counter(t, 100)
	r, err := Check(t.Context(), p.circuit, p.failure, p.Hints)
	require.NoError(t, err)
	require.Equal(t, byRandom, r.Method)
	require.Len(t, r.Run, 101)
	require.False(t, r.Shortest, "the search cannot get that deep")
	requireFailsLast(t, p, r.Run)
}

func TestAFailureOutOfReachIsNoProof(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 400*time.Millisecond)
	defer cancel()
	p := counter(t, 1<<30)
	r, err := Check(ctx, p.circuit, p.failure, p.Hints)
	require.NoError(t, err)
	require.Empty(t, r.Method)
	require.False(t, r.Proved)
}

func TestSearchingSomeMovesIsNoProof(t *testing.T) {
	p := counter(t, 1)
	p.Moves, p.Complete = p.Moves[:1], false
	m, err := newMachine(t.Context(), p)
	require.NoError(t, err)
	var r Result
	for s := newSearch(m); s.advance(t.Context(), &r) != retired; {
		require.Nil(t, r.Run)
	}
	require.Equal(t, Result{}, r)
}

func TestTheSolverGivesUpAndCanBeUsedAgain(t *testing.T) {
	pigeons := func(count, holeBits int) *formula {
		g := gates.New()
		var holes []gates.Word
		var apart gates.Word
		for range count {
			hole := g.Inputs(holeBits)
			for _, other := range holes {
				apart = append(apart, g.Equal(hole, other).Not())
			}
			holes = append(holes, hole)
		}
		return encode(g, apart)
	}
	require.Equal(t, sat.Unknown, satisfy(t.Context(), pigeons(33, 5), 100).status)
	require.Equal(t, sat.Impossible, satisfy(t.Context(), pigeons(5, 2), 10_000).status)
	require.Equal(t, sat.Possible, satisfy(t.Context(), pigeons(4, 2), 10_000).status)
}

// lock fails in the step after its two inputs have held these values.
func lock(t *testing.T, width, first, second int) (circuit *netlist.Netlist, bad netlist.ID) {
	circuit, err := rtl.Build("lock", func(m *rtl.Module) {
		open := m.Register("open", 1)
		open.SetTo(m.Input("a", width).Is(first).And(m.Input("b", width).Is(second)), 1)
		bad = open.Q.ID()
	})
	require.NoError(t, err)
	return circuit, bad
}

func TestWithoutHintsEveryInputIsFree(t *testing.T) {
	for width, method := range map[int]string{4: bySearch, 40: byBounded} {
		circuit, bad := lock(t, width, 13, 6)
		r, err := Check(t.Context(), circuit, bad, Hints{})
		require.NoError(t, err)
		require.Equal(t, method, r.Method)
		require.Len(t, r.Run, 2)
		require.Equal(t, []uint64{13, 6}, r.Run[0])
	}
}

func TestAQuestionThatMakesNoSenseIsRefused(t *testing.T) {
	circuit, bad := lock(t, 9, 1, 2)
	wide := circuit.Port(0, "a")
	_, err := Check(t.Context(), circuit, wide, Hints{})
	require.EqualError(t, err, "found a bad signal of 9 bits, expected 1")
	_, err = Check(t.Context(), circuit, bad, Hints{Split: wide})
	require.EqualError(t, err, "found a Split of 9 bits, expected at most 8")
	_, err = Check(t.Context(), circuit, bad, Hints{Moves: [][]uint64{{1}}})
	require.ErrorContains(t, err, "a move of the wrong length, expected 2")
}
