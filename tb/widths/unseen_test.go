package widths_test

import (
	"bytes"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb"
)

// unseenPolicies are as a user might write them. Each counts hits in f.
var unseenPolicies = []sets.Policy{
	// All halve when one is full, so no increment is ever lost.
	unseen("halving", func(u *sets.Unit, f []counters.Counter) []rtl.Signal {
		full := rtl.Select(u.Way(), counters.Values(f)...).IsMax()
		for _, c := range f {
			c.Set(u.Hit().And(full), counters.ShiftIn(c.Q, u.Const(1, 0)))
		}
		return counters.Values(f)
	}),
	// The top two bits protect a way, so even a counter that never fills is too narrow.
	unseen("top-bits", func(_ *sets.Unit, f []counters.Counter) (keys []rtl.Signal) {
		for _, c := range f {
			keys = append(keys, c.Q.Slice(c.Q.Width()-1, max(0, c.Q.Width()-2)))
		}
		return keys
	}),
	// Three times the count wraps long before the count does.
	unseen("tripled", func(_ *sets.Unit, f []counters.Counter) (keys []rtl.Signal) {
		for _, c := range f {
			keys = append(keys, c.Q.Add(c.Q).Add(c.Q))
		}
		return keys
	}),
	// It counts down too.
	unseen("decaying", func(u *sets.Unit, f []counters.Counter) []rtl.Signal {
		for way, c := range f {
			c.Decrement(u.Fill().And(u.FillIn(way).Not()))
		}
		return counters.Values(f)
	}),
	// 5 needs three bits, and the key outgrows a signal past 21.
	unseen("picky", func(u *sets.Unit, f []counters.Counter) (keys []rtl.Signal) {
		for way, c := range f {
			c.SetTo(u.FillIn(way), 5)
			keys = append(keys, rtl.Concat(c.Q, c.Q, c.Q))
		}
		return keys
	}),
}

func unseen(name string, keys func(*sets.Unit, []counters.Counter) []rtl.Signal) sets.Policy {
	return sets.Policy{Name: name, Params: []sets.Param{sets.WidthParam("n", 4, "")}, Circuit: func(u *sets.Unit) {
		f := u.Counters("f", u.Width("n"))
		for way := range f {
			f[way].Increment(u.HitIn(way))
			f[way].SetTo(u.FillIn(way), 1)
		}
		u.Evict(counters.ArgMin("least", keys(u, f)))
	}}
}

// log is every decision of the circuit, or nil if it cannot be built.
func (c cache) log(t *testing.T, blocks []uint64) []byte {
	var log bytes.Buffer
	config := c.parse(t)
	if _, err := sets.UnitCircuit(config); err != nil {
		return nil
	}
	_, err := tb.Run(t.Context(), config, reader(t, blocks), tb.Options{Engine: "interp", MemLatency: 1, Log: &log})
	require.NoError(t, err)
	return log.Bytes()
}

func TestUnseenPoliciesAgreeWithBruteForce(t *testing.T) {
	for _, p := range unseenPolicies {
		t.Run(p.Name, func(t *testing.T) {
			c := cache{p.Name, 1, 3}
			// Block 0 reaches 12, which four bits hold, and is then a candidate.
			rest := []uint64{2, 2, 3, 4, 1, 5, 2}
			blocks := slices.Concat(slices.Repeat([]uint64{0}, 12), slices.Repeat([]uint64{1}, 3), rest)
			counter := c.measure(t, blocks).Counters[0]
			require.NotNil(t, counter.MaxValue)

			exact := counter.ReferenceBits
			reference := c.with("n=%d", exact).log(t, blocks)
			require.NotNil(t, reference)
			for exact > 1 && bytes.Equal(reference, c.with("n=%d", exact-1).log(t, blocks)) {
				exact--
			}
			require.Equal(t, exact, counter.ExactBits)
		})
	}
}

func TestWidthsThatCannotBeBuiltAreLeftOut(t *testing.T) {
	counter := cache{"picky", 1, 2}.measure(t, []uint64{0, 1, 0, 2}).Counters[0]
	require.Equal(t, 21, counter.ReferenceBits)
	require.Equal(t, 3, counter.Curve[0].Bits)
	require.Equal(t, 3, counter.ExactBits)
}
