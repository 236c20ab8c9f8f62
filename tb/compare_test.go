package tb_test

import (
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
	"github.com/wayout/wayout/tb"
	"github.com/wayout/wayout/tb/internal/traffic"
)

func compared(t *testing.T, text string, configs ...sets.Config) []tb.Result {
	results, err := tb.Compare(t.Context(), configs, open(t, text), tb.Options{})
	require.NoError(t, err)
	return results
}

func TestCompareGivesWhatRunGives(t *testing.T) {
	configs := []sets.Config{
		cache(t, "clock", 16, 3, 64), cache(t, "opt", 8, 8, 64),
		cache(t, "lru", 1, 100, 64), cache(t, "2dpr", 8, 8, 64),
	}
	for i, result := range compared(t, "sample:sort", configs...) {
		require.Equal(t, run(t, configs[i], "sample:sort", tb.Options{}), result)
	}
}

func TestCompareRefuses(t *testing.T) {
	lru := cache(t, "lru", 1, 2, 1)
	narrow := lru
	narrow.AddrBits = 32
	for _, c := range []struct {
		want    string
		configs []sets.Config
		options tb.Options
	}{
		{"no cache", nil, tb.Options{}},
		{"takes none", []sets.Config{lru, lru}, tb.Options{Log: io.Discard}},
		{"takes none", []sets.Config{lru, lru}, tb.Options{Waves: &tb.Waves{}}},
		{"lines of 1 and of 64 bytes", []sets.Config{lru, cache(t, "lru", 1, 2, 64)}, tb.Options{}},
		{"addresses of 64 and of 32 bits", []sets.Config{lru, narrow}, tb.Options{}},
		{"2dpr: found 2 ways", []sets.Config{lru, cache(t, "2dpr", 1, 2, 1)}, tb.Options{}},
	} {
		_, err := tb.Compare(t.Context(), c.configs, open(t, "1 2 3"), c.options)
		require.ErrorContains(t, err, c.want)
	}
}

func TestCompareEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	caches := []sets.Config{cache(t, "lru", 1, 2, 1), cache(t, "opt", 1, 2, 1)}
	results, err := tb.Compare(ctx, caches, open(t, "1 2 3"), tb.Options{})
	require.ErrorIs(t, err, context.Canceled)
	require.Nil(t, results)
}

func TestNoCircuitBeatsOpt(t *testing.T) {
	for _, ways := range []int{2, 4, 7} {
		configs := []sets.Config{cache(t, "opt", 4, ways, 16)}
		for _, p := range policy.All() {
			if c := cache(t, p.Name, 4, ways, 16); c.CheckCircuit() == nil {
				configs = append(configs, c)
			}
		}
		var text strings.Builder
		for _, access := range traffic.Random(rand.New(rand.NewPCG(1, uint64(ways))), configs[0], 5000) {
			fmt.Fprintf(&text, "%s 0x%x\n", map[bool]string{false: "r", true: "w"}[access.Write], access.Address)
		}
		results := compared(t, text.String(), configs...)
		require.NotZero(t, results[0].Writebacks)
		for _, r := range results[1:] {
			require.LessOrEqual(t, results[0].Misses, r.Misses, "%s at %d ways", r.Policy, ways)
		}
	}
}

func TestTheFIFOCircuitShowsBeladysAnomaly(t *testing.T) {
	results := compared(t, "sample:belady", cache(t, "fifo", 1, 3, 1), cache(t, "fifo", 1, 4, 1))
	require.NotNil(t, results[0].Cycles)
	require.Equal(t, []uint64{9, 10}, []uint64{results[0].Misses, results[1].Misses})
}

func TestDRRIPsLeadersMoveItsSelectorBothWays(t *testing.T) {
	// The last access hits in a follower set only if that set fills as brrip, where 10 evicts 2 and 14 evicts 10.
	followsBRRIP := func(leaders string) bool {
		results := logged(t, cache(t, "drrip", 4, 2, 1), leaders+" 2 6 10 14 6", resultColumn)
		return results[len(results)-1] == "hit"
	}
	require.False(t, followsBRRIP(""))
	require.True(t, followsBRRIP("0"), "a miss in srrip's leader")
	require.False(t, followsBRRIP("0 1"), "and one in brrip's")
	require.True(t, followsBRRIP("0 1 4"), "and another in srrip's")
	require.True(t, followsBRRIP("0 4 1 1 1"), "hits do not count")
	require.False(t, followsBRRIP("3 7 11"), "nor do a follower's misses")
}

func TestARCWithEveryBlockInT1(t *testing.T) {
	// C evicts A without a ghost, since T1 fills the set; so do A and B. A is still there at the end.
	results := logged(t, cache(t, "arc", 1, 2, 1), "A B C A B A", resultColumn)
	require.Equal(t, []string{"miss", "miss", "miss", "miss", "miss", "hit"}, results)
}

func TestRankMeasuresAgainstYardsticksThatItDoesNotList(t *testing.T) {
	c := cache(t, "fifo", 1, 3, 1)
	policies := []sets.Spec{cache(t, "mru", 1, 3, 1).Policy, cache(t, "2dpr", 1, 4, 1).Policy, c.Policy}
	rank := func(options tb.RankOptions) tb.Ranking {
		r, err := tb.Rank(t.Context(), c, policies, open(t, "sample:belady"), options)
		require.NoError(t, err)
		return r
	}
	r := rank(tb.RankOptions{})
	require.Len(t, r.Results, 2)
	require.Len(t, r.LeftOut, 1)
	require.Equal(t, "2dpr", r.LeftOut[0].Policy)
	require.Equal(t, []uint64{10, 7, 9}, []uint64{r.LRU.Misses, r.Opt.Misses, r.Results[1].Misses})
	share, _ := r.GapClosed(r.Results[1])
	require.InDelta(t, 1.0/3, share, 1e-9)

	require.Nil(t, rank(tb.RankOptions{NoOpt: true}).Opt)
	require.Nil(t, rank(tb.RankOptions{NoYardsticks: true}).LRU)
	c.NoWriteAllocate = true
	_, known := rank(tb.RankOptions{}).GapClosed(r.Results[1])
	require.False(t, known, "opt is no bound")
}
