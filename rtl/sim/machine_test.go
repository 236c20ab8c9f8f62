package sim_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/rtl/sim"
)

// randomMachine has a state register, and counters that change in only some
// states. Those decide where it goes, when it stops, and which cycles are rare.
func randomMachine(random *rand.Rand, options *sim.Options) func(m *rtl.Module) {
	return func(m *rtl.Module) {
		state, step := m.Register("state", 3), m.Input("step", 4)
		var values []rtl.Signal
		value := func() rtl.Signal { return values[random.IntN(len(values))] }
		someState := func() rtl.Signal { return state.Q.Is(random.IntN(8)) }
		var counts []*rtl.Register
		for i := range 4 {
			counts = append(counts, m.Register(fmt.Sprint("count", i), 4).NoReset())
			values = append(values, counts[i].Q)
		}
		log := m.Memory("log", 4, value().Truncate(2)).NoReset()
		values = append(values, log.Q)
		for _, r := range append(counts, log) {
			r.Set(someState().Or(someState()), r.Q.Add(step).Xor(value()).Add(step.Const(1)))
		}
		rare := value().Exceeds(11)
		counts[3].Set(rare.And(someState()), step)
		for from := range 8 {
			state.SetTo(state.Q.Is(from), (from+1)%8)
			if random.IntN(2) == 0 {
				state.SetTo(state.Q.Is(from).And(value().Bit(random.IntN(4))), random.IntN(8))
			}
		}
		options.Stop = []netlist.ID{value().Eq(step).And(value().Bit(0)).ID()}
		options.Branch = []sim.Branch{
			{Node: rare.ID(), Rare: true}, {Node: state.Q.ID()},
			{Node: value().Bit(1).ID()}, {Node: value().Is(9).ID(), Rare: true},
		}[random.IntN(2) : 2+random.IntN(3)]
	}
}

// With no probes, the compiled engine jumps from one state's code to the next.
func TestEnginesAgreeOnRandomMachines(t *testing.T) {
	cycles := 0
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 3))
		var options sim.Options
		circuit, err := rtl.Build("machine", randomMachine(random, &options))
		require.NoError(t, err)
		reference, err := sim.Interpret(circuit, options)
		require.NoError(t, err)
		compiled, err := sim.Compile(circuit, options)
		require.NoError(t, err)
		for range 20 {
			step, limit := random.Uint64(), random.IntN(30)
			reference.Set(circuit.Port(0, "step"), step)
			compiled.Set(circuit.Port(0, "step"), step)
			ran := reference.Run(limit)
			require.Equal(t, ran, compiled.Run(limit), "seed %d", seed)
			require.Equal(t, stateOf(circuit, reference), stateOf(circuit, compiled), "seed %d", seed)
			cycles += ran
		}
		compiled.Close()
	}
	require.Greater(t, cycles, 20_000, "the machines mostly run")
}

func stateOf(circuit *netlist.Netlist, s *sim.Sim) (all []uint64) {
	for i, reg := range circuit.Registers {
		entries := make([]uint64, reg.Depth)
		s.Peek(i, 0, entries)
		all = append(all, entries...)
	}
	return all
}

// The top of the loop loads the state, and a jump to the next state passes that by.
// Here the state lies among other registers, so the one store that serves them all
// writes it back, and must not write the value that the top of the loop saw.
func TestAJumpForgetsTheStateThatItLeft(t *testing.T) {
	var options sim.Options
	circuit, err := rtl.Build("machine", func(m *rtl.Module) {
		index, value := m.Input("index", 3), m.Input("value", 2)
		alike := netlist.About{Field: "entry"}
		for i := range 4 {
			m.Register(fmt.Sprint("entry", i), 2).NoReset().Describe(alike).Set(index.Is(i), value)
		}
		state := m.Register("state", 2).NoReset().Describe(alike)
		state.SetTo(state.Q.Is(0), 1)
		options.Branch = []sim.Branch{{Node: state.Q.ID()}}
	})
	require.NoError(t, err)
	s, err := sim.Compile(circuit, options)
	require.NoError(t, err)
	defer s.Close()
	s.Set(circuit.Port(0, "index"), 4) // the state's place
	require.Equal(t, 2, s.Run(2))
	require.Equal(t, []uint64{0, 0, 0, 0, 1}, stateOf(circuit, s))
}
