package widths_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
	"github.com/wayout/wayout/tb/internal/golden"
	"github.com/wayout/wayout/tb/widths"
)

// bruteForce is the outcomes at every width, from 1 to 32, with no shortcut.
type bruteForce map[int][]golden.Outcome

func everyWidth(t *testing.T, c cache, param string, blocks []uint64) bruteForce {
	b := bruteForce{}
	for bits := 1; bits <= 32; bits++ {
		b[bits] = c.with("%s=%d", param, bits).golden(t, blocks)
	}
	return b
}

func (b bruteForce) agrees(bits int) bool { return slices.Equal(b[bits], b[32]) }

func (b bruteForce) exactBits() int {
	bits := 32
	for bits > 1 && b.agrees(bits-1) {
		bits--
	}
	return bits
}

// lucky is true if a narrow width happens to agree and a wider one does not.
func (b bruteForce) lucky() bool {
	for bits := 1; bits < b.exactBits(); bits++ {
		if b.agrees(bits) {
			return true
		}
	}
	return false
}

func (b bruteForce) check(t *testing.T, c cache, blocks []uint64, bits int, got widths.Score) {
	var want widths.Score
	for i, outcome := range b[bits] {
		if outcome.Hit {
			want.Hits++
		}
		reference := b[32][i]
		if !outcome.Evicts || reference.Evicts && reference.Evicted == outcome.Evicted {
			continue
		}
		if want.ChangedVictims++; want.FirstChange == nil {
			want.FirstChange = &widths.Change{
				Access: uint64(i + 1), Set: int(blocks[i]) % c.sets,
				Evicted: fmt.Sprint(outcome.Evicted), ReferenceEvicted: fmt.Sprint(reference.Evicted),
			}
		}
	}
	compared := widths.Score{Hits: got.Hits, ChangedVictims: got.ChangedVictims, FirstChange: got.FirstChange}
	require.Equal(t, want, compared, got.Policy)
}

// requireCurve checks one counter of a report. The cache has the others at 32 bits.
func requireCurve(t *testing.T, c cache, blocks []uint64, counter widths.Counter) {
	given := everyWidth(t, c, counter.Param, blocks)
	require.Equal(t, given.exactBits(), counter.ExactBits)
	require.GreaterOrEqual(t, len(counter.Curve), counter.ExactBits)
	for i, point := range counter.Curve {
		require.Equal(t, i+1, point.Bits)
		given.check(t, c, blocks, point.Bits, point.Score)
	}
	if counter.WrapExactBits != nil {
		wrapped := everyWidth(t, c.with("overflow=wrap"), counter.Param, blocks)
		require.Equal(t, wrapped.exactBits(), *counter.WrapExactBits)
		for _, point := range counter.Curve {
			wrapped.check(t, c, blocks, point.Bits, *point.Wrap)
		}
	}
}

func TestExactBitsIsNotFooledByALuckyNarrowWidth(t *testing.T) {
	for _, test := range []struct {
		cache
		param string
	}{
		{cache{"2dpr:rbits=32", 1, 4}, "fbits"},
		{cache{"2dpr:fbits=32", 1, 6}, "rbits"},
		{cache{"srrip:hit=step", 1, 3}, "bits"},
		{cache{"drrip:bits=32", 4, 2}, "psel"},
		{cache{"lfu:overflow=wrap", 1, 2}, "fbits"},
	} {
		t.Run(test.spec, func(t *testing.T) {
			for seed := range uint64(2000) {
				blocks := test.traffic(seed, 30*test.sets+5*test.ways)
				if everyWidth(t, test.cache, test.param, blocks).lucky() {
					requireCurve(t, test.cache, blocks, counterOf(t, test.measure(t, blocks), test.param))
					return
				}
			}
			require.FailNow(t, "no trace has a lucky narrow width")
		})
	}
}

func TestEveryWidthOfEveryPolicyAgreesWithBruteForce(t *testing.T) {
	for _, p := range policy.All() {
		if !slices.ContainsFunc(p.Params, func(param sets.Param) bool { return param.IsWidth }) {
			continue
		}
		t.Run(p.Name, func(t *testing.T) {
			c := cache{p.Name, 4, 4}
			blocks := c.traffic(0, 300)
			report := c.measure(t, blocks)
			for _, counter := range report.Counters {
				othersWide := c
				for _, other := range report.Counters {
					if other.Param != counter.Param {
						othersWide = othersWide.with("%s=32", other.Param)
					}
				}
				requireCurve(t, othersWide, blocks, counter)
			}
			reference := cache{report.Reference.Policy, 4, 4}.golden(t, blocks)
			require.Equal(t, reference, cache{report.Exact.Policy, 4, 4}.golden(t, blocks))
		})
	}
}

func TestCompiledCurveOfSeveralBatchesAgreesWithBruteForce(t *testing.T) {
	c := cache{"lfu", 4, 4}
	blocks := c.traffic(1, 10_000)
	counter := c.measureWith(t, widths.Options{}, blocks).Counters[0]
	requireCurve(t, c, blocks, counter)
	require.Less(t, len(counter.Curve), 16, "wide counters need not be run")
}

// With l3=3/3, a hit in L3 at F = 3 tests a 4 that is never stored.
func TestAWidthThatHoldsTheLargestValueMayStillBeTooNarrow(t *testing.T) {
	c := cache{"2dpr:r=rank,l3=3/3,l4=2/3/3", 1, 4}
	for seed := range uint64(2000) {
		blocks := slices.Compact(c.traffic(seed, 40))
		if everyWidth(t, c, "fbits", blocks).exactBits() < 3 {
			continue
		}
		if counter := counterOf(t, c.measure(t, blocks), "fbits"); *counter.MaxValue == 3 {
			requireCurve(t, c, blocks, counter)
			return
		}
	}
	require.FailNow(t, "no trace needs a third bit for values up to 3")
}

func TestWidthsThatAreSafeAloneAreWidenedTogether(t *testing.T) {
	c := cache{"awrp", 1, 3}
	for seed := range uint64(2000) {
		blocks := c.traffic(seed, 40)
		reference := c.with("fbits=32,rbits=32").golden(t, blocks)
		exact := func(fbits, rbits int) bool {
			return slices.Equal(reference, c.with("fbits=%d,rbits=%d", fbits, rbits).golden(t, blocks))
		}
		fbits := everyWidth(t, c.with("rbits=32"), "fbits", blocks).exactBits()
		rbits := everyWidth(t, c.with("fbits=32"), "rbits", blocks).exactBits()
		if exact(fbits, rbits) {
			continue
		}
		choice := c.measure(t, blocks).Exact
		f, r := choice.Widths["fbits"], choice.Widths["rbits"]
		require.True(t, exact(f, r))
		require.True(t, f == fbits || !exact(f-1, r), "fbits is wider than it need be")
		require.True(t, r == rbits || !exact(f, r-1), "rbits is wider than it need be")
		require.Equal(t, reference, cache{choice.Policy, 1, 3}.golden(t, blocks))
		return
	}
	require.FailNow(t, "no trace has widths that fail together")
}
