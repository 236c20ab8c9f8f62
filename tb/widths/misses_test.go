package widths_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/tb/widths"
	"github.com/wayout/wayout/traces"
)

// With fewer than 3 bits, block 0 goes on access 8 and misses: 4 misses instead of 3.
var oneMoreMiss = append([]uint64{0, 0, 0, 0, 1, 1, 1, 2}, slices.Repeat([]uint64{0}, 92)...)

func TestAWidthMustMeetEachToleranceOnEveryTrace(t *testing.T) {
	c := cache{"lfu:tie=way", 1, 2}
	var scan []uint64 // its misses would hide the other trace's in a sum
	for block := range uint64(50) {
		scan = append(scan, block)
	}
	for _, each := range []struct {
		hitRatio float64
		misses   *float64
		wantBits int
	}{{0.02, nil, 1}, {0.02, new(0.33), 3}, {0.02, new(1.0 / 3), 1}, {0.005, new(0.5), 3}, {1, new(0.0), 3}} {
		options := widths.Options{Engine: "interp", Tolerance: each.hitRatio, MissTolerance: each.misses}
		report := c.measureWith(t, options, scan, oneMoreMiss)
		require.Equal(t, each.wantBits, report.Counters[0].TolerantBits)
		require.Equal(t, each.wantBits, report.Tolerant.Widths["fbits"])
		require.Equal(t, uint64(50+3), report.Reference.Misses)
		require.Equal(t, uint64(50+4), report.Counters[0].Curve[0].Misses)
		require.InDelta(t, 1.0/3, report.Counters[0].Curve[0].MissIncrease, 1e-9)
	}
}

func TestAMissToleranceMustBeANumberFromZeroUp(t *testing.T) {
	for _, bad := range []float64{-0.01, math.NaN(), math.Inf(1)} {
		readers := []*traces.Reader{reader(t, oneMoreMiss)}
		_, err := widths.Measure(t.Context(), cache{"lfu", 1, 2}.parse(t), readers, widths.Options{MissTolerance: &bad})
		require.ErrorContains(t, err, "expected a number from 0 up")
	}
}

func TestAWarmupTakesAwayTheCountsOfItsAccesses(t *testing.T) {
	c := cache{"lfu", 2, 2}
	blocks := c.traffic(4, 120)
	// counts lists those of the narrowest width, then the reference's.
	counts := func(r widths.Report) []uint64 {
		counter, trace := r.Counters[0], r.Traces[0]
		p := counter.Curve[0]
		return []uint64{
			p.Hits, p.Misses, p.Saturations, p.ChangedVictims, p.Wrap.Saturations,
			trace.Accesses, trace.Hits, trace.Misses, trace.Evictions, counter.Histogram[1].Count,
		}
	}
	whole := c.measure(t, blocks)
	for _, warmup := range []int{1, 50, 51, 52, 119} {
		want := counts(whole)
		for i, count := range counts(c.measure(t, blocks[:warmup])) {
			want[i] -= count
		}
		warm := c.measureWith(t, widths.Options{Engine: "interp", Warmup: uint64(warmup)}, blocks)
		require.Equal(t, want, counts(warm), "warm-up of %d", warmup)
		require.Equal(t, whole.Exact.Widths, warm.Exact.Widths)
		require.Equal(t, whole.Counters[0].MaxValue, warm.Counters[0].MaxValue)
		require.Equal(t, whole.Counters[0].Curve[0].FirstChange, warm.Counters[0].Curve[0].FirstChange)
	}
}
