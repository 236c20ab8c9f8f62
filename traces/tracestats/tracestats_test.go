package tracestats

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
	"github.com/wayout/wayout/tb"
	"github.com/wayout/wayout/traces"
	"github.com/wayout/wayout/traces/tracegen"
)

func TestCurveEqualsGoldenLRU(t *testing.T) {
	lru, err := policy.Parse("lru")
	require.NoError(t, err)
	for name, c := range map[string]struct {
		line int
		open func() (*traces.Reader, error)
	}{
		"paper":   {1, func() (*traces.Reader, error) { return traces.Open("sample:2dpr-2", traces.Options{}) }},
		"program": {256, func() (*traces.Reader, error) { return traces.Open("sample:hash", traces.Options{}) }},
		"mix": {2, func() (*traces.Reader, error) {
			return tracegen.Open("zipf:writes=0.3,weight=4 + loop:blocks=90 + scan", tracegen.Options{Length: 10_000})
		}},
	} {
		trace, err := c.open()
		require.NoError(t, err)
		s, err := Measure(t.Context(), trace, c.line, 0)
		require.NoError(t, err)
		curve := s.MissCurve()
		last := len(curve) - 1
		assert.Equal(t, s.Footprint, curve[last])
		for _, ways := range []int{1, 2, 3, 11, 64, 200, last - 1, last} {
			trace, err := c.open()
			require.NoError(t, err)
			result, err := tb.Run(t.Context(), sets.Config{Sets: 1, Ways: ways, Line: c.line, Policy: lru}, trace,
				tb.Options{Engine: "golden"})
			require.NoError(t, err)
			assert.EqualValues(t, result.Misses, curve[min(ways, last)], "%s, %d lines", name, ways)
		}
	}
}

func TestStackAgreesWithAList(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	s := newStack()
	var list []uint64
	for i := range uint64(30_000) {
		line := random.Uint64N(1 + i/10) // a footprint that outgrows the row several times
		want := slices.Index(list, line)
		depth, found := s.touch(line)
		if found != (want >= 0) || found && depth != want {
			t.Fatalf("access %d: depth %d (%v), want %d", i, depth, found, want)
		}
		if found {
			list = slices.Delete(list, want, want+1)
		}
		list = slices.Insert(list, 0, line)
	}
	assert.LessOrEqual(t, len(s.tree), 2*len(list), "memory follows the footprint")
}

func TestProcessesAreCountedApart(t *testing.T) {
	a, err := tracegen.Open("loop:blocks=2,n=4", tracegen.Options{})
	require.NoError(t, err)
	b, err := tracegen.Open("loop:blocks=1,n=3,writes=1", tracegen.Options{})
	require.NoError(t, err)
	both, err := traces.Interleave(2, a, b)
	require.NoError(t, err)
	s, err := Measure(t.Context(), both, 1, 0)
	require.NoError(t, err)
	assert.Equal(t, Stats{0, Counts{7, 3, 3}, []Counts{{4, 0, 2}, {3, 3, 1}}, []uint64{1, 0, 3}}, s)
}

func TestMeasureStopsWhenAsked(t *testing.T) {
	trace, err := tracegen.Open("scan", tracegen.Options{})
	require.NoError(t, err)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = Measure(ctx, trace, 1, 0)
	assert.ErrorIs(t, err, context.Canceled)
}
