package sim_test

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/rtl/internal/randomcircuit"
	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/rtl/sim"
)

var engines = map[string]func(*netlist.Netlist, sim.Options) (*sim.Sim, error){
	"interpreter": sim.Interpret, "compiled": sim.Compile,
}

func record(s *sim.Sim, cycles int) (rows [][]uint64) {
	s.Record(cycles, func(row []uint64) { rows = append(rows, slices.Clone(row)) })
	return rows
}

// requireSameRecords compares a cycle's values and the next two's changes, and returns the values.
func requireSameRecords(t *testing.T, reference, compiled *sim.Sim, seed uint64) []uint64 {
	want := record(reference, 1)[0]
	if got := record(compiled, 1)[0]; !slices.Equal(want, got) {
		require.Equal(t, want, got, "seed %d", seed)
	}
	requireSameChanges(t, reference, compiled, seed)
	return want
}

func requireSameChanges(t *testing.T, reference, compiled *sim.Sim, seed uint64) {
	var changes [2][][]sim.Change
	for i, s := range []*sim.Sim{reference, compiled} {
		s.Watch(2, func(cycles [][]sim.Change) {
			for _, cycle := range cycles {
				changes[i] = append(changes[i], slices.Clone(cycle))
			}
		})
	}
	if !slices.EqualFunc(changes[0], changes[1], slices.Equal) {
		require.Equal(t, changes[0], changes[1], "seed %d", seed)
	}
}

// watchAll probes every node, in order, and then every entry of every register.
func watchAll(circuit *netlist.Netlist, random *rand.Rand) (options sim.Options) {
	var narrow []netlist.ID
	for id, node := range circuit.Nodes {
		options.Probes = append(options.Probes, sim.Node(netlist.ID(id)))
		if node.Width <= 2 {
			narrow = append(narrow, netlist.ID(id))
		}
	}
	for i, reg := range circuit.Registers {
		for address := range reg.Depth {
			options.Probes = append(options.Probes, sim.Entry(i, address))
		}
	}
	options.Probes = append(options.Probes, options.Probes[:3]...) // a node may have two probes
	for range random.IntN(4) {
		id := narrow[random.IntN(len(narrow))]
		isRare := circuit.Nodes[id].Width == 1 && random.IntN(3) == 0
		options.Branch = append(options.Branch, sim.Branch{Node: id, Rare: isRare})
	}
	return options
}

func TestEnginesAgreeOnRandomCircuits(t *testing.T) {
	ops, widths := map[netlist.Op]bool{}, map[int]bool{}
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 1))
		circuit, err := randomcircuit.New(random, 80, 64)
		require.NoError(t, err)
		for _, node := range circuit.Nodes {
			ops[node.Op], widths[node.Width] = true, true
		}
		options := watchAll(circuit.Netlist, random)
		reference, err := sim.Interpret(circuit.Netlist, options)
		require.NoError(t, err)
		compiled, err := sim.Compile(circuit.Netlist, options)
		require.NoError(t, err)

		for range 15 {
			set := func(input netlist.ID, value uint64) {
				reference.Set(input, value)
				compiled.Set(input, value)
			}
			set(netlist.Reset, uint64(random.IntN(12)/11))
			for _, input := range circuit.Inputs {
				set(input, randomcircuit.Value(random, circuit.Nodes[input].Width))
			}
			// The next record must show the state that a Run left.
			if random.IntN(2) == 0 {
				require.Equal(t, reference.Run(1), compiled.Run(1))
			}
			requireSameChanges(t, reference, compiled, seed)
			requireArithmetic(t, circuit, requireSameRecords(t, reference, compiled, seed), seed)
		}
		compiled.Close()
	}
	require.Len(t, ops, int(netlist.Concat)+1, "every operation is tried")
	require.Len(t, widths, 64, "every width is tried")
}

// requireArithmetic judges the interpreter and the builder's simplifications,
// which both engines rely on, by unbounded integers.
func requireArithmetic(t *testing.T, circuit randomcircuit.Circuit, values []uint64, seed uint64) {
	for i, step := range circuit.Steps {
		var args []*big.Int
		for _, arg := range step.Args {
			args = append(args, new(big.Int).SetUint64(values[arg]))
		}
		modulus := new(big.Int).Lsh(big.NewInt(1), uint(circuit.Nodes[step.Result].Width))
		if want := new(big.Int).Mod(step.Want(args), modulus).Uint64(); want != values[step.Result] {
			t.Fatalf("seed %d, step %d on %v: got %d, want %d", seed, i, args, values[step.Result], want)
		}
	}
}

func TestRegistersSwapAndRunsStop(t *testing.T) {
	var a, b, count, log *rtl.Register
	var done rtl.Signal
	circuit, err := rtl.Build("top", func(m *rtl.Module) {
		always := m.Const(1, 1)
		a, b, count = m.Register("a", 8).ResetTo(3), m.Register("b", 8).ResetTo(5), m.Register("count", 20)
		log = m.Memory("log", 8, count.Q.Truncate(2))
		a.Set(always, b.Q)
		b.Set(always, a.Q)
		log.Set(always, a.Q)
		count.Set(always, count.Q.Add(count.Q.Const(1)))
		done = count.Q.Is(100_001)
	})
	require.NoError(t, err)

	for name, start := range engines {
		t.Run(name, func(t *testing.T) {
			options := sim.Options{Stop: []netlist.ID{done.ID()}, Probes: []sim.Probe{sim.Entry(a.Index(), 0)}}
			s, err := start(circuit, options)
			require.NoError(t, err)
			defer s.Close()
			s.Set(netlist.Reset, 1)
			s.Run(1)
			s.Set(netlist.Reset, 0)
			require.Equal(t, [][]uint64{{3}, {5}, {3}}, record(s, 3))
			require.Len(t, record(s, 20_000), 20_000)
			require.Equal(t, 79_998, s.Run(1_000_000))
			require.Zero(t, s.Run(10))

			s.Poke(log.Index(), 3, 0x1ff)
			got := make([]uint64, 4)
			s.Peek(log.Index(), 0, got)
			require.Equal(t, []uint64{3, 5, 3, 0xff}, got)
		})
	}
}

func TestBranchOnZeroLessThanMaskedValue(t *testing.T) {
	var in, positive rtl.Signal
	var seen *rtl.Register
	circuit, err := rtl.Build("top", func(m *rtl.Module) {
		in, seen = m.Input("in", 8), m.Register("seen", 1)
		positive = in.Truncate(3).Exceeds(0)
		seen.SetTo(positive, 1)
	})
	require.NoError(t, err)
	s, err := sim.Compile(circuit, sim.Options{Branch: []sim.Branch{{Node: positive.ID()}}})
	require.NoError(t, err)
	defer s.Close()
	s.Set(in.ID(), 4)
	s.Run(1)
	got := make([]uint64, 1)
	s.Peek(seen.Index(), 0, got)
	require.Equal(t, uint64(1), got[0])
}

func TestMisuseIsNamed(t *testing.T) {
	var r *rtl.Register
	circuit, err := rtl.Build("top", func(m *rtl.Module) {
		r = m.Memory("log", 8, m.Input("address", 2))
		r.SetTo(m.Reset(), 0)
	})
	require.NoError(t, err)
	for _, start := range engines {
		_, err := start(circuit, sim.Options{Probes: []sim.Probe{sim.Entry(0, 1), sim.Entry(0, 1)}})
		require.EqualError(t, err, "entry 1 of log is probed twice")
		s, err := start(circuit, sim.Options{})
		require.NoError(t, err)
		require.PanicsWithValue(t, "sim: found entries 3 to 4 of log, expected 0 to 3", func() { s.Poke(0, 3, 1, 1) })
		require.Panics(t, func() { s.Set(r.Q.ID(), 1) })
		s.Close()
	}
}

func TestHugeStateIsRefused(t *testing.T) {
	circuit, err := rtl.Build("top", func(m *rtl.Module) {
		address := m.Input("address", 24)
		for _, name := range "abcdefghi" {
			m.Memory(string(name), 64, address).SetTo(m.Reset(), 0)
		}
	})
	require.NoError(t, err)
	for _, start := range engines {
		_, err := start(circuit, sim.Options{})
		require.ErrorContains(t, err, "1152 MiB, past the limit of 1024 MiB")
	}
}
