package counters_test

import (
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/rtl/sim"
)

// part resets a circuit with one input, and returns a function that runs a
// cycle and gives the outputs during it.
func part(
	t *testing.T, inputBits int, describe func(m *rtl.Module, in rtl.Signal) []rtl.Signal,
) (func(in int) []int, *netlist.Netlist) {
	var in rtl.Signal
	var options sim.Options
	circuit, err := rtl.Build("part", func(m *rtl.Module) {
		in = m.Input("in", inputBits)
		for _, out := range describe(m, in) {
			options.Probes = append(options.Probes, sim.Node(out.ID()))
		}
	})
	require.NoError(t, err)
	for _, reg := range circuit.Registers {
		for _, overflow := range reg.Overflows {
			options.Probes = append(options.Probes, sim.Node(overflow))
		}
	}
	s, err := sim.Interpret(circuit, options)
	require.NoError(t, err)
	s.Set(netlist.Reset, 1)
	s.Run(1)
	s.Set(netlist.Reset, 0)
	return func(value int) (outputs []int) {
		s.Set(in.ID(), uint64(value))
		s.Record(1, func(row []uint64) {
			for _, v := range row {
				outputs = append(outputs, int(v))
			}
		})
		return outputs
	}, circuit
}

func TestCountersAtBothEnds(t *testing.T) {
	const rest, up, down = 0, 1, 2
	inputs := []int{down, up, up, up, up, rest, up, down, rest}
	for name, c := range map[string]struct {
		kind              func(*rtl.Register) counters.Counter
		values, overflows []int
	}{
		"saturating": {counters.Saturating, []int{0, 0, 1, 2, 3, 3, 3, 3, 2}, []int{0, 0, 0, 0, 1, 0, 1, 0, 0}},
		"wrapping":   {counters.Wrapping, []int{0, 3, 0, 1, 2, 3, 3, 0, 3}, []int{0, 1, 0, 0, 0, 0, 1, 0, 0}},
	} {
		cycle, _ := part(t, 2, func(m *rtl.Module, in rtl.Signal) []rtl.Signal {
			counter := c.kind(m.Register("count", 2))
			counter.Increment(in.Is(up))
			counter.Decrement(in.Is(down))
			return []rtl.Signal{counter.Q}
		})
		for i, in := range inputs {
			require.Equal(t, []int{c.values[i], c.overflows[i]}, cycle(in), "%s, cycle %d", name, i)
		}
	}
}

func TestShiftCounter(t *testing.T) {
	cycle, _ := part(t, 1, func(m *rtl.Module, in rtl.Signal) []rtl.Signal {
		history := m.Register("history", 4)
		history.Set(m.Const(1, 1), counters.ShiftIn(history.Q, in))
		return []rtl.Signal{history.Q, counters.ShiftIn(history.Q.Bit(0), in)}
	})
	for i, in := range []int{1, 0, 1, 1, 0, 0} {
		require.Equal(t, []int{[]int{0, 0b1000, 0b0100, 0b1010, 0b1101, 0b0110}[i], in}, cycle(in))
	}
}

func TestIndexLogic(t *testing.T) {
	for count := 1; count <= 64; count++ {
		cycle, _ := part(t, max(1, rtl.IndexBits(count)), func(_ *rtl.Module, in rtl.Signal) []rtl.Signal {
			oneHot := counters.Decode(in, count)
			return []rtl.Signal{counters.Next(in, count), oneHot, counters.Encode(oneHot)}
		})
		for i := range count {
			require.Equal(t, []int{(i + 1) % count, 1 << i, i}, cycle(i), "%d of %d", i, count)
		}
	}
}

func TestFirstAndCountOnes(t *testing.T) {
	for width := 1; width <= 9; width++ {
		cycle, _ := part(t, width, func(_ *rtl.Module, in rtl.Signal) []rtl.Signal {
			return []rtl.Signal{counters.First("first", in), counters.CountOnes(in)}
		})
		require.Equal(t, []int{0, 0}, cycle(0))
		for flags := 1; flags < 1<<width; flags++ {
			require.Equal(t, []int{bits.TrailingZeros(uint(flags)), bits.OnesCount(uint(flags))}, cycle(flags))
		}
	}
}

func TestArgMaxBreaksTiesLow(t *testing.T) {
	for count := 1; count <= 6; count++ {
		cycle, circuit := part(t, 2*count, func(_ *rtl.Module, in rtl.Signal) []rtl.Signal {
			var keys []rtl.Signal
			for i := range count {
				keys = append(keys, in.Slice(2*i+1, 2*i))
			}
			return []rtl.Signal{counters.ArgMax("most", keys), counters.ArgMin("least", keys)}
		})
		for packed := range 1 << (2 * count) {
			var keys []int
			for i := range count {
				keys = append(keys, packed>>(2*i)&3)
			}
			largest, smallest := slices.Index(keys, slices.Max(keys)), slices.Index(keys, slices.Min(keys))
			require.Equal(t, []int{largest, smallest}, cycle(packed), "%v", keys)
		}
		require.Equal(t, "largest", circuit.Choices[0].Rule)
		require.Len(t, circuit.Choices[1].Keys, count)
	}
}

func TestRanksFollowAStack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, count := range []int{1, 2, 3, 8, 11} {
		cycle, _ := part(t, max(1, rtl.IndexBits(count)), func(m *rtl.Module, in rtl.Signal) []rtl.Signal {
			var registers []*rtl.Register
			for i := range count {
				registers = append(registers, m.Register(fmt.Sprint("rank", i), rtl.IndexBits(count)))
			}
			ranks := counters.NewRanks(registers)
			ranks.Touch(m.Const(1, 1), in)
			return append(ranks.Values(), ranks.Oldest("oldest"))
		})
		var newestFirst []int
		for i := range count {
			newestFirst = append(newestFirst, count-1-i)
		}
		for range 300 {
			touched := random.IntN(count)
			got := cycle(touched)
			for rank, index := range newestFirst {
				require.Equal(t, rank, got[index])
			}
			require.Equal(t, newestFirst[count-1], got[count])
			others := slices.DeleteFunc(newestFirst, func(i int) bool { return i == touched })
			newestFirst = append([]int{touched}, others...)
		}
	}
}

func TestLFSRVisitsEveryStateAndEveryWayEvenly(t *testing.T) {
	counts := []int{1, 2, 3, 6, 12, 63, 64}
	cycle, _ := part(t, 1, func(m *rtl.Module, in rtl.Signal) []rtl.Signal {
		lfsr := counters.NewLFSR(m.Register("lfsr", counters.LFSRBits), 1)
		lfsr.Step(in)
		outputs := []rtl.Signal{lfsr.Q}
		for _, count := range counts {
			outputs = append(outputs, lfsr.Below(count))
		}
		return outputs
	})
	states := map[int]bool{}
	picks := make([][64]int, len(counts))
	for range 65535 {
		outputs := cycle(1)
		states[outputs[0]] = true
		for i, way := range outputs[1:] {
			picks[i][way]++
		}
	}
	require.Len(t, states, 65535)
	for i, count := range counts {
		require.LessOrEqual(t, slices.Max(picks[i][:count])-slices.Min(picks[i][:count]), 2)
		require.Zero(t, slices.Max(append(picks[i][count:], 0)), "no pick is past way %d", count-1)
	}
	require.Equal(t, cycle(0), cycle(0), "it holds still unless it is stepped")
}
