package sweep

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestTheFrontIsWhatNothingBeats(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		all := make([]tradeOff, random.IntN(12))
		for i := range all {
			all[i] = tradeOff{misses: float64(random.IntN(5))} // few values, so that many tie
			if random.IntN(8) > 0 {
				all[i].cost = new(float64(random.IntN(5)))
			}
		}
		for i, on := range front(all) {
			a := all[i]
			beats := func(b tradeOff) bool {
				return b.cost != nil && *b.cost <= *a.cost && b.misses <= a.misses &&
					(*b.cost < *a.cost || b.misses < a.misses)
			}
			require.Equal(t, a.cost != nil && !slices.ContainsFunc(all, beats), on)
		}
	}
}

func TestABudgetsUnitImpliesItsCost(t *testing.T) {
	stored := Goal{"all-bits", new(5.0)}
	for flags, want := range map[[2]string]Goal{
		{"", ""}:           stored,
		{"all-bits", ""}:   stored,
		{"area", ""}:       {"area", nil},
		{"", "0"}:          {"all-bits", new(0.0)},
		{"", "1.5 KiB"}:    {"all-bits", new(12288.0)},
		{"", "0.5mm2"}:     {"area", new(5e5)},
		{"area", "2e4"}:    {"area", new(2e4)},
		{"bits", "12bits"}: {"bits", new(12.0)},
	} {
		got, err := stored.With(flags[0], flags[1])
		require.NoError(t, err)
		require.Equal(t, want, got, flags)
	}
	for _, flags := range [][2]string{
		{"gates", ""}, {"", "-1"}, {"", "NaN"}, {"", "1e999"}, {"", "2,000"}, {"", "4Kb"},
		{"area", "4bits"}, {"bits", "4um2"},
	} {
		_, err := stored.With(flags[0], flags[1])
		require.ErrorContains(t, err, "expected", flags)
	}
}
