package sets_test

import (
	"errors"
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
)

func config(t *testing.T, spec string, setCount, ways int) sets.Config {
	parsed, err := policy.Parse(spec)
	require.NoError(t, err)
	return sets.Config{Policy: parsed, Sets: setCount, Ways: ways, Line: 64}
}

func TestSpecsHaveOneSpelling(t *testing.T) {
	for typed, want := range map[string]string{
		"lru":                                "lru",
		"LRU:":                               "lru",
		"2dpr:rbits=8":                       "2dpr",
		"2dpr: FBITS = 04 , r=Rank":          "2dpr:fbits=4,r=rank",
		"2dpr:levels=4/3/2/1,l3=1/9,rbits=1": "2dpr:rbits=1,l3=1/9,levels=4/3/2/1",
	} {
		require.Equal(t, want, config(t, typed, 1, 10).Policy.String())
		require.Equal(t, want, config(t, want, 1, 10).Policy.String())
	}
}

func TestBadSpecs(t *testing.T) {
	for spec, want := range map[string]string{
		"lur":                  `found the policy "lur", expected one of 2dpr, `,
		"lru:bits=2":           `lru: found the parameter "bits", but it has none`,
		"lru-counter:bits=2":   `found the parameter "bits", expected one of rbits, overflow`,
		"lru-counter:rbits=33": `found rbits="33", expected 1 to 32`,
		"lru-counter:rbits=0":  `found rbits="0", expected 1 to 32`,
		"lru-counter:rbits":    `found rbits="", expected 1 to 32`,
		"2dpr:r=age":           `found r="age", expected count or rank`,
		"2dpr:l3=1/2/3":        `found l3="1/2/3", expected 2 numbers from 0 to 4294967295, split by /`,
		"2dpr:rbits=2/2":       `found rbits="2/2", expected 1 to 32`,
		"2dpr:r=rank,r=count":  `found r twice`,
	} {
		_, err := policy.Parse(spec)
		require.ErrorContains(t, err, want)
	}
	_, err := policy.Parse("lru", sets.Policy{Name: "lru"})
	require.EqualError(t, err, "2 policies are named lru; give yours a name of its own")
}

func TestBadConfigs(t *testing.T) {
	becomes := func(spec string, ways int) func(*sets.Config) {
		return func(c *sets.Config) { *c = config(t, spec, 1, ways) }
	}
	for want, change := range map[string]func(c *sets.Config){
		"found 3 sets, expected a power of two":    func(c *sets.Config) { c.Sets = 3 },
		"found a line of 48 bytes":                 func(c *sets.Config) { c.Line = 48 },
		"found 0 ways":                             func(c *sets.Config) { c.Ways = 0 },
		"past the limit of 67108864 lines":         func(c *sets.Config) { c.Sets = 1 << 24 },
		"4 sets of 64-byte lines needs at least 8": func(c *sets.Config) { c.AddrBits = 7 },
		"found 65 address bits":                    func(c *sets.Config) { c.AddrBits = 65 },
		"has no policy":                            func(c *sets.Config) { c.Policy = sets.Spec{} },
		"65 ways are past the limit of 64":         func(c *sets.Config) { c.Ways = 65 },
		"2dpr: found 3 ways, expected at least 4":  becomes("2dpr", 3),
		"add up to the 11 ways":                    becomes("2dpr:levels=4/3/2/1", 11),
		"with 1 for L4":                            becomes("2dpr:levels=2/2/2/2", 8),
		"thresholds in rising order":               becomes("2dpr:l3=6/3", 8),
	} {
		c := config(t, "lru", 4, 8)
		change(&c)
		_, err := sets.CacheCircuit(c)
		require.ErrorContains(t, err, want)
		_, err = rtl.Build("top", func(m *rtl.Module) { sets.DescribeCache(m, c) })
		require.ErrorContains(t, err, want)
	}
}

func TestBadDeclarations(t *testing.T) {
	with := func(params ...sets.Param) sets.Policy { return sets.Policy{Name: "mine", Params: params} }
	twoWidths := sets.Param{Name: "x", Default: "1/1", Max: 1, Count: 2, IsWidth: true}
	for want, p := range map[string]sets.Policy{
		`found the policy name ""`:                 {},
		`found the policy name "a:b"`:              {Name: "a:b"},
		`found the parameter name "a-b"`:           with(sets.WidthParam("a-b", 1, "")),
		`declares the parameter x twice`:           with(sets.WidthParam("x", 1, ""), sets.WidthParam("x", 2, "")),
		`x has the words []`:                       with(sets.WordParam("x", nil, "")),
		`x has the words ["a,b"]`:                  with(sets.WordParam("x", []string{"a,b"}, "")),
		`x has the default "33", expected 1 to 32`: with(sets.WidthParam("x", 33, "")),
		`x has the default "01"`:                   with(sets.Param{Name: "x", Default: "01", Max: 1}),
		`x is a width`:                             with(twoWidths),
	} {
		_, err := p.With("")
		require.ErrorContains(t, err, want)
	}
}

func TestAMistakeInCheckIsAnError(t *testing.T) {
	check := func(c sets.Config) error { return errors.New(c.Policy.Word("typo")) }
	spec, err := sets.Policy{Name: "mine", Check: check}.With("")
	require.NoError(t, err)
	err = sets.Config{Policy: spec, Sets: 1, Ways: 1, Line: 1}.Check()
	require.EqualError(t, err, `mine: its Check failed: mine declares no parameter "typo"`)
}

func TestChangingASpecLeavesTheOldOne(t *testing.T) {
	old := config(t, "lfu:fbits=3", 1, 1).Policy
	changed, err := old.With("tie=way")
	require.NoError(t, err)
	require.Equal(t, "lfu:fbits=3 lfu:fbits=3,tie=way", fmt.Sprint(old, changed))
}

func TestTheZeroSpecHasNoPolicy(t *testing.T) {
	var spec sets.Spec
	require.Empty(t, spec.Name()+spec.String())
	require.Empty(t, spec.Policy().Params)
	require.False(t, spec.HasCircuit())
	_, err := spec.With("")
	require.EqualError(t, err, "the spec has no policy")
}

func TestFieldsOfOneNameKeepTheirWidths(t *testing.T) {
	spec, err := sets.Policy{Name: "mine", Circuit: func(u *sets.Unit) {
		for _, age := range append(u.PerWay("age", sets.Bits(2)), u.Shared("age", sets.Bits(9))) {
			age.SetTo(u.Hit(), 1)
		}
		u.Evict(u.Const(2, 0))
	}}.With("")
	require.NoError(t, err)
	circuit, err := sets.UnitCircuit(sets.Config{Policy: spec, Sets: 2, Ways: 4, Line: 1})
	require.NoError(t, err)
	want := []sets.Field{{Name: "age", Bits: 2, Count: 4}, {Name: "age", Bits: 9, Count: 1, Shared: true}}
	require.Equal(t, want, sets.CountBits(circuit).Fields)
}

func TestBitsAreCountedFromTheCircuit(t *testing.T) {
	c := config(t, "2dpr", 64, 8)
	circuit, err := sets.CacheCircuit(c)
	require.NoError(t, err)
	require.Equal(t, sets.StateBits{
		PolicyPerSet: 104, PolicyTotal: 64 * 104, TagTotal: 64 * 8 * (52 + 2),
		Fields: []sets.Field{
			{Name: "level", Bits: 2, Count: 8}, {Name: "r", Bits: 8, Count: 8}, {Name: "f", Bits: 3, Count: 8},
		},
	}, sets.CountBits(circuit))

	c.WriteThrough, c.AddrBits = true, 12
	circuit, err = sets.CacheCircuit(c)
	require.NoError(t, err)
	require.EqualValues(t, 64*8, sets.CountBits(circuit).TagTotal, "no tag and no dirty bit: only valid is left")
}

func TestRegistersKnowTheirParameterAndLabels(t *testing.T) {
	circuit, err := sets.UnitCircuit(config(t, "2dpr", 2, 4))
	require.NoError(t, err)
	params, overflows := map[string]string{}, map[string]int{}
	for _, reg := range circuit.Registers {
		params[reg.About.Field] = reg.About.Param
		overflows[reg.About.Field] += len(reg.Overflows)
	}
	require.Equal(t, map[string]string{"level": "", "r": "rbits", "f": "fbits"}, params)
	require.Equal(t, map[string]int{"level": 0, "r": 4, "f": 4}, overflows)
	require.Equal(t, []string{"L1", "L2", "L3", "L4"}, circuit.Registers[0].Labels)
}

func TestBrokenPoliciesAreRefused(t *testing.T) {
	for want, circuit := range map[string]func(u *sets.Unit){
		"^mine: its Circuit never calls Evict": func(*sets.Unit) {},
		"calls Evict or EvictWhen once": func(u *sets.Unit) {
			u.Evict(u.Way())
			u.Evict(u.Way())
		},
		`mine: sets_test.go:\d+: victim_way has 2 bits, but is driven with 3`: func(u *sets.Unit) {
			u.Evict(u.Const(3, 0))
		},
		`mine: sets_test.go:\d+: mine declares no parameter "bits"`: func(u *sets.Unit) {
			u.Width("bits")
		},
		"victim_way depends on way, which means nothing during a search": func(u *sets.Unit) {
			u.Evict(u.Way().Not())
		},
		`sets_test.go:\d+: mine declares no parameter "AUTO"`: func(u *sets.Unit) {
			u.Width("AUTO")
		},
		`sets_test.go:\d+: .* auto was not set .*; ask Given first`: func(u *sets.Unit) {
			u.Int("auto")
		},
		`sets_test.go:\d+: the condition of EvictWhen must be 1 bit`: func(u *sets.Unit) {
			u.EvictWhen(u.Valid(), u.Way())
		},
		`sets_test.go:\d+: best has no keys`: func(u *sets.Unit) {
			u.Evict(counters.ArgMin("best", nil))
		},
		`sets_test.go:\d+: found the slot "way"`: func(u *sets.Unit) {
			u.PerSlot("way", 9, "x", sets.Bits(1))
		},
		`sets_test.go:\d+: found the slot "b1"`: func(u *sets.Unit) {
			u.PerSlot("b1", 9, "x", sets.Bits(1))
		},
		"timer may change between accesses": func(u *sets.Unit) {
			timer := u.Shared("timer", u.WayBits())
			counters.Wrapping(timer).Increment(u.Fill().Not())
			u.Evict(timer.Q)
		},
	} {
		params := []sets.Param{{Name: "auto", Auto: "it depends"}}
		spec, err := sets.Policy{Name: "mine", Params: params, Circuit: circuit}.With("")
		require.NoError(t, err)
		_, err = sets.CacheCircuit(sets.Config{Policy: spec, Sets: 2, Ways: 4, Line: 1})
		require.Error(t, err, want)
		require.Regexp(t, want, err.Error())
	}
}
