package area_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/rtl/area"
	"github.com/wayout/wayout/rtl/area/internal/areamodel"
	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
)

func unit(t testing.TB, spec string, ways, setCount int) *netlist.Netlist {
	parsed, err := policy.Parse(spec)
	require.NoError(t, err)
	circuit, err := sets.UnitCircuit(sets.Config{Policy: parsed, Ways: ways, Sets: setCount, Line: 64})
	require.NoError(t, err)
	return circuit
}

func build(t *testing.T, describe func(m *rtl.Module)) *netlist.Netlist {
	circuit, err := rtl.Build("top", describe)
	require.NoError(t, err)
	return circuit
}

func TestNeedlessStateHasNoFlipFlops(t *testing.T) {
	type store func(name string, value rtl.Signal) rtl.Signal
	for name, c := range map[string]struct {
		flops  int64
		output func(in rtl.Signal, store store) rtl.Signal
	}{
		"all needed": {8, func(in rtl.Signal, store store) rtl.Signal { return store("b", store("a", in)) }},
		"dead bits":  {2, func(in rtl.Signal, store store) rtl.Signal { return store("b", store("a", in)).Bit(2) }},
		"copies": {4, func(in rtl.Signal, store store) rtl.Signal {
			return rtl.Concat(store("a", in), store("b", in))
		}},
		"constants behind constants": {2, func(in rtl.Signal, store store) rtl.Signal {
			return store("b", store("a", in.And(in.Const(1))))
		}},
	} {
		for _, depth := range []int64{1, 8} {
			circuit := build(t, func(m *rtl.Module) {
				enable, address := m.Input("enable", 1), m.Input("address", 3)
				m.Output("out", c.output(m.Input("in", 4), func(name string, value rtl.Signal) rtl.Signal {
					var r *rtl.Register
					if depth == 1 {
						r = m.Register(name, 4)
					} else {
						r = m.Memory(name, 4, address)
					}
					r.Set(enable, value)
					return r.Q
				}))
			})
			require.Equal(t, c.flops*depth, area.Of(circuit).Flops, "%s, depth %d", name, depth)
		}
	}
}

func TestSmallFunctionsGetTheirBestCell(t *testing.T) {
	for um2, function := range map[float64]func(a, b, c, d rtl.Signal) rtl.Signal{
		24: func(a, b, _, _ rtl.Signal) rtl.Signal { return a.Or(b).Not() },
		23: func(a, b, c, _ rtl.Signal) rtl.Signal { return a.Or(b).And(c).Not() },
		36: func(a, b, c, _ rtl.Signal) rtl.Signal { return a.And(b).And(c).Not() },
		40: func(a, b, c, d rtl.Signal) rtl.Signal { return a.And(b).Or(c.And(d)).Not() },
		56: func(a, b, _, _ rtl.Signal) rtl.Signal { return a.Xor(b) },
	} {
		terms, _ := areamodel.TallyOf(build(t, func(m *rtl.Module) {
			m.Output("out", function(m.Input("a", 1), m.Input("b", 1), m.Input("c", 1), m.Input("d", 1)))
		})).Terms()
		require.InDelta(t, um2, 24*terms["gate"]+16*terms["inverter"], 0.01)
	}
}

func TestLogicCountsForWhatItFeeds(t *testing.T) {
	partsOf := func(before, after func(a, b rtl.Signal) rtl.Signal) area.Parts {
		return area.Of(build(t, func(m *rtl.Module) {
			a, b := m.Input("a", 8), m.Input("b", 8)
			r := m.Register("r", 8).NoReset()
			r.Set(m.Const(1, 1), before(a, b))
			m.Output("out", after(r.Q, b))
		})).Parts
	}
	plain := func(a, _ rtl.Signal) rtl.Signal { return a }
	product := func(a, b rtl.Signal) rtl.Signal { return a.Mul(b).Truncate(8) }
	logic := partsOf(product, plain).Update
	require.Positive(t, logic)
	require.Equal(t, area.Parts{Storage: 8 * 96, Update: logic}, partsOf(product, plain))
	require.Equal(t, area.Parts{Storage: 8 * 96, Victim: logic}, partsOf(plain, product))
}

func TestEveryPolicyHasARepeatableEstimateThatGrowsWithTheCache(t *testing.T) {
	for _, p := range policy.All() {
		if p.Circuit == nil {
			continue
		}
		small := area.Of(unit(t, p.Name, 4, 4))
		require.Equal(t, small, area.Of(unit(t, p.Name, 4, 4)), p.Name)
		require.Equal(t, small.AreaUM2, small.Parts.Storage+small.Parts.Update+small.Parts.Victim, p.Name)
		require.Positive(t, small.DelayNS, p.Name)
		require.Greater(t, area.Of(unit(t, p.Name, 12, 4)).AreaUM2, small.AreaUM2, p.Name)
	}
}

func TestAMillionSetsTakeNoMoreWorkThanAFew(t *testing.T) {
	few, many := unit(t, "lru", 8, 4), unit(t, "lru", 8, 1<<20)
	allocations := func(circuit *netlist.Netlist) float64 {
		return testing.AllocsPerRun(1, func() { area.Of(circuit) })
	}
	require.InEpsilon(t, allocations(few), allocations(many), 0.2)
	require.EqualValues(t, 24<<20, area.Of(many).Flops)
	require.Equal(t, area.Of(few).Parts.Update, area.Of(many).Parts.Update)
}
