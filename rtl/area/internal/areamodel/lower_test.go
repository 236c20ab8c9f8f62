package areamodel

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/rtl/internal/gates"
)

// truthTables evaluates literals of a graph whose first six nodes are its inputs.
func truthTables(g *gates.Graph, lits []gates.Lit) (tables []uint64) {
	values := g.Simulate(func(node int) (table uint64) {
		for row := range 64 {
			table |= uint64(row>>(node-1)&1) << row
		}
		return table
	})
	for _, l := range lits {
		tables = append(tables, values.Of(l))
	}
	return tables
}

func TestSimplifyingKeepsEveryFunction(t *testing.T) {
	for seed := range uint64(300) {
		random, g := rand.New(rand.NewPCG(seed, 4)), gates.New()
		lits := append(gates.Word{gates.False}, g.Inputs(6)...)
		pick := func() gates.Lit { return lits[random.IntN(len(lits))] ^ gates.Lit(random.IntN(2)) }
		var simple, plain []gates.Lit
		for range 8 {
			x, y, condition := pick(), pick(), pick()
			for _, changed := range []gates.Lit{g.And(x, y), g.Or(x, y), g.Xor(x, y), pick()} {
				simple = append(simple, mux(g, condition, changed, x), mux(g, condition, x, changed))
				plain = append(plain, g.Mux(condition, changed, x), g.Mux(condition, x, changed))
			}
			a, b := gates.Word{pick(), pick(), pick()}, gates.Word{pick(), pick(), pick()}
			less, _ := compare(g, a, b)
			simple, plain = append(simple, less), append(plain, g.Less(a, b))
			lits = append(lits, simple[random.IntN(len(simple))], g.And(g.And(x, y), pick()))
		}
		require.Equal(t, truthTables(g, plain), truthTables(g, simple), "seed %d", seed)

		roots := lits[:7:7] // with all inputs, so that they keep their numbers
		roots = append(roots, simple[len(simple)-12:]...)
		require.Equal(t, truthTables(g, roots), truthTables(regroup(g, roots)), "seed %d", seed)
		require.Equal(t, truthTables(g, roots), truthTables(sweep(g, roots)), "seed %d", seed)
	}
}

func TestSweepingFindsASimplerGateButKeepsAWideOne(t *testing.T) {
	g := gates.New()
	in := g.Inputs(40)
	smaller := g.Xor(in[0], g.And(in[0], g.Xor(in[0], in[1]))) // in[0] & in[1], the long way
	swept, roots := sweep(g, []gates.Lit{smaller, g.All(in...)})
	a, b, _ := swept.Operands(roots[0].Node())
	require.Equal(t, in[:2], gates.Word{a, b})
	require.True(t, swept.Cone(roots[1])[in[39].Node()])
}

func TestACountedMultiplierCostsAboutAsMuchAsABuiltOne(t *testing.T) {
	for _, shape := range [][3]int{{8, 8, 16}, {4, 20, 24}, {32, 32, 64}, {16, 16, 16}} {
		circuit, err := rtl.Build("top", func(m *rtl.Module) {
			m.Output("product", m.Input("a", shape[0]).Mul(m.Input("b", shape[1])).Truncate(shape[2]))
		})
		require.NoError(t, err)

		g := gates.New()
		words := g.Lower(circuit)
		c := newCover(g, words[circuit.Port(0, "product")])
		var built logicTally
		for node, used := range g.Cone(words[circuit.Port(0, "product")]...) {
			if used {
				built.add(c, node)
			}
		}
		require.InEpsilon(t, built.nand2(), TallyOf(circuit).output.nand2(), 0.15, shape)
	}
}
