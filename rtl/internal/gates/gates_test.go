package gates_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/rtl/internal/gates"
	"github.com/wayout/wayout/rtl/internal/randomcircuit"
	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/rtl/sim"
)

func TestLoweredCircuitsAgreeWithTheSimulator(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 2))
		circuit, err := randomcircuit.New(random, 80, 64)
		require.NoError(t, err)

		g := gates.New()
		words := g.Lower(circuit.Netlist)
		want := simulate(t, circuit, random)

		// Each cycle is one of the 64 cases, with the registers that the simulator had.
		inputs := map[int]uint64{}
		for id, node := range circuit.Nodes {
			if node.Op == netlist.Input || node.Op == netlist.Read {
				for bit, lit := range words[id] {
					inputs[lit.Node()] = want[id][bit]
				}
			}
		}
		values := g.Simulate(func(node int) uint64 { return inputs[node] })
		for id, word := range words {
			got := make([]uint64, len(word))
			for bit, lit := range word {
				got[bit] = values.Of(lit)
			}
			node := circuit.Nodes[id]
			require.Equal(t, want[id][:node.Width], got, "seed %d, n%d = %s", seed, id, node.Op)
		}
	}
}

// simulate returns, for each bit of each node, its values in 64 cycles.
func simulate(t *testing.T, circuit randomcircuit.Circuit, random *rand.Rand) [][64]uint64 {
	var options sim.Options
	for id := range circuit.Nodes {
		options.Probes = append(options.Probes, sim.Node(netlist.ID(id)))
	}
	s, err := sim.Interpret(circuit.Netlist, options)
	require.NoError(t, err)
	bits := make([][64]uint64, len(circuit.Nodes))
	for cycle := range 64 {
		s.Set(netlist.Reset, uint64(random.IntN(12)/11))
		for _, input := range circuit.Inputs {
			s.Set(input, randomcircuit.Value(random, circuit.Nodes[input].Width))
		}
		s.Record(1, func(values []uint64) {
			for id, value := range values {
				for bit := range circuit.Nodes[id].Width {
					bits[id][bit] |= value >> bit & 1 << cycle
				}
			}
		})
	}
	return bits
}

// With few variables, every rule of simplification is met often.
func TestSimplifiedGatesKeepTheirTruthTables(t *testing.T) {
	for seed := range uint64(500) {
		random := rand.New(rand.NewPCG(seed, 3))
		g := gates.New()
		lits := append(gates.Word{gates.False}, g.Inputs(3)...)
		tables := []uint64{0, 0xaa, 0xcc, 0xf0}
		pick := func() (gates.Lit, uint64) {
			i := random.IntN(len(lits))
			if random.IntN(2) == 0 {
				return lits[i].Not(), ^tables[i]
			}
			return lits[i], tables[i]
		}
		for range 10 {
			a, x := pick()
			b, y := pick()
			c, z := pick()
			lits = append(lits, g.And(a, b), g.Or(b, c), g.Xor(a, c), g.Mux(a, b, c))
			tables = append(tables, x&y, y|z, x^z, x&y|^x&z)
		}
		values := g.Simulate(func(node int) uint64 { return tables[node] })
		for i, lit := range lits {
			require.Equal(t, tables[i], values.Of(lit), "seed %d", seed)
		}
	}
}

func TestEqualGatesAreShared(t *testing.T) {
	g := gates.New()
	a, b := g.Inputs(64), g.Inputs(64)
	less, size := g.Less(a, b), g.Len()
	require.Equal(t, less, g.Less(a, b))
	require.Equal(t, g.Xor(a[9], b[9]), g.Xor(b[9].Not(), a[9]).Not())
	require.Equal(t, size, g.Len())

	cone := g.Cone(g.And(a[0], b[0]))
	require.True(t, cone[a[0].Node()])
	require.False(t, cone[a[1].Node()])
}
