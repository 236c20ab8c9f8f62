package widths_test

import (
	"context"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/tb"
	"github.com/wayout/wayout/tb/widths"
	"github.com/wayout/wayout/traces"
)

func saturations(c widths.Counter) (each []uint64) {
	for _, point := range c.Curve {
		each = append(each, point.Saturations)
	}
	return each
}

// Block 0 waits for 5 accesses. The two empty ways count to 6, which is no value of a block.
func TestOnlyValidWaysCount(t *testing.T) {
	counter := cache{"lru-counter", 1, 4}.measure(t, []uint64{0, 1, 1, 1, 1, 1}).Counters[0]
	require.Equal(t, uint64(5), *counter.MaxValue)
	require.Equal(t, []uint64{4, 2, 0}, saturations(counter))
	require.Equal(t, uint64(2), counter.Curve[0].Wrap.Saturations)
	require.Equal(t, []widths.Bucket{
		{Low: 0, High: 0, Count: 6}, {Low: 1, High: 1, Count: 1},
		{Low: 2, High: 3, Count: 2}, {Low: 4, High: 7, Count: 2},
	}, counter.Histogram)
}

func TestAFillCountsAtOnce(t *testing.T) {
	require.Equal(t, uint64(1), *cache{"lfu", 1, 2}.measure(t, []uint64{7}).Counters[0].MaxValue)
}

// Set 0 misses 5 times. A selector of n bits starts 2^(n−1) below its top.
func TestASharedCounterSaturates(t *testing.T) {
	counter := counterOf(t, cache{"drrip", 4, 1}.measure(t, []uint64{0, 4, 8, 12, 16}), "psel")
	require.Equal(t, []uint64{4, 3, 1, 0}, saturations(counter)[:4])
	require.Nil(t, counter.MaxValue)
	require.Nil(t, counter.WrapExactBits)
}

// One access is too few to tell by the values: the circuit must say.
func TestValuesThatScaleHaveNoLargest(t *testing.T) {
	for spec, scales := range map[string]bool{
		"aging:period=1000": true, "srrip": true, "brrip:hit=step": true,
		"nfu:period=1000": false, "lfu-da": false, "awrp": false,
	} {
		for _, counter := range (cache{spec, 1, 2}).measure(t, []uint64{0}).Counters {
			require.Equal(t, scales, counter.Scales, spec)
			require.Equal(t, scales, counter.MaxValue == nil, spec)
			require.Equal(t, scales, counter.Histogram == nil, spec)
		}
	}
}

func TestAWidthThatTheSpecDoesNotUseIsLeftAlone(t *testing.T) {
	c := cache{"2dpr:rbits=5,r=rank", 1, 4}
	report := c.measure(t, c.traffic(0, 30))
	counter := counterOf(t, report, "rbits")
	require.False(t, counter.Used)
	require.Nil(t, counter.MaxValue)
	require.Equal(t, 1, counter.ExactBits)
	require.NotContains(t, report.Exact.Widths, "rbits")
	require.Contains(t, report.Exact.Policy, "rbits=5")
}

func TestAPolicyWithoutWidthsHasNoCounters(t *testing.T) {
	report := cache{"plru", 1, 2}.measure(t, []uint64{0, 1, 0})
	require.Empty(t, report.Counters)
	require.Equal(t, "plru", report.Exact.Policy)
	require.Equal(t, uint64(1), report.Exact.Hits)
}

func TestSeveralTracesGiveTheWorstCase(t *testing.T) {
	c := cache{"lfu:tie=way", 1, 2}
	easy := slices.Repeat([]uint64{9}, 93)
	hard := []uint64{0, 0, 0, 0, 1, 1, 1, 2, 0} // with F up to 3, block 0 goes and misses
	report := c.measureWith(t, widths.Options{Engine: "interp", Tolerance: 0.05}, easy, hard)
	counter := report.Counters[0]
	require.Equal(t, uint64(93), *counter.MaxValue)
	require.Equal(t, 3, counter.ExactBits)

	narrow := counter.Curve[1]
	require.Equal(t, uint64(92+5), narrow.Hits)
	require.Equal(t, &widths.Change{Trace: 1, Access: 8, Evicted: "0", ReferenceEvicted: "1"}, narrow.FirstChange)
	require.InDelta(t, 1.0/9, narrow.Loss, 1e-9)
	require.Equal(t, 3, report.Tolerant.Widths["fbits"], "one hit in all is under 5%, but not one in the hard trace")

	report = c.measureWith(t, widths.Options{Engine: "interp", Tolerance: 0.12}, easy, hard)
	require.Equal(t, 1, report.Tolerant.Widths["fbits"])
}

func TestCostsAreThoseOfTheNamedSpec(t *testing.T) {
	c := cache{"lfu", 2, 2}
	for _, point := range c.measure(t, c.traffic(0, 20)).Counters[0].Curve {
		config := cache{point.Policy, 2, 2}.parse(t)
		cost, err := tb.CostOf(config)
		require.NoError(t, err)
		require.Equal(t, int64(2*2*(point.Bits+1)), point.StateBits)
		require.Equal(t, cost.Unit.AreaUM2, point.AreaUM2)
	}
}

func TestFurtherLevelsAreIgnoredAndPrefetchingIsRefused(t *testing.T) {
	c := cache{"lfu", 1, 2}
	config, l2, blocks := c.parse(t), cache{"opt", 2, 2}.parse(t), c.traffic(0, 30)
	config.Next, l2.Latency = &l2, 1
	readers := []*traces.Reader{reader(t, blocks)}
	report, err := widths.Measure(t.Context(), config, readers, widths.Options{Engine: "interp"})
	require.NoError(t, err)
	require.Equal(t, c.measure(t, blocks), report)

	config.Next, config.Prefetch = nil, 1
	_, err = widths.Measure(t.Context(), config, []*traces.Reader{reader(t, blocks)}, widths.Options{Engine: "interp"})
	require.ErrorContains(t, err, "cannot be measured with prefetching")
}

func TestAnInterruptedStudyLeavesNoFile(t *testing.T) {
	folder := t.TempDir()
	t.Setenv("TMPDIR", folder)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	c := cache{"lfu", 1, 2}
	_, err := widths.Measure(ctx, c.parse(t), []*traces.Reader{reader(t, c.traffic(0, 50))}, widths.Options{
		Progress: func(_, planned uint64) {
			if planned > 0 {
				cancel()
			}
		},
	})
	require.ErrorIs(t, err, context.Canceled)
	left, err := os.ReadDir(folder)
	require.NoError(t, err)
	require.Empty(t, left)
}
