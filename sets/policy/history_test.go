package policy_test

// These tests are of the policies that judge a block by its past: lru-k, lirs and cart.

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/internal/testenv"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
	"github.com/wayout/wayout/tb"
	"github.com/wayout/wayout/tb/prove"
	"github.com/wayout/wayout/traces"
)

func historySet(t *testing.T, spec string, ways int) sets.Config {
	parsed, err := policy.Parse(spec)
	require.NoError(t, err)
	return sets.Config{Policy: parsed, Sets: 1, Ways: ways, Line: 1, AddrBits: historyTagBits}
}

const historyTagBits = 20

func TestBitsOfLRUKAndLIRSAndCARTMatchTheirFormulas(t *testing.T) {
	const tag = historyTagBits
	log := rtl.IndexBits
	lruK := func(w, k, g int) int {
		n := k*w + (k-1)*g
		return n*log(n) + w*log(k) + g*(tag+log(k-1)) + log(g+1)
	}
	lirs := func(w, hir, g int) int {
		l := max(1, w*(100-hir)/100)
		return w*(1+log(w-l)) + (w+g)*log(l+1) + g*tag + log(g+1)
	}
	for _, w := range []int{2, 3, 8, 33, 64} {
		for spec, want := range map[string]int{
			"lru-k": lruK(w, 2, 0), "lru-k:ghosts=100": lruK(w, 2, w), "lru-k:k=5,ghosts=50": lruK(w, 5, w/2),
			"lru-k:k=1,ghosts=400": w * log(w), "cart": w*(4+log(w)+tag) + 2*log(w+1) + log(2*w),
			"lirs": lirs(w, 1, 2*w), "lirs:hir=30,ghosts=400": lirs(w, 30, 4*w), "lirs:hir=99,ghosts=0": lirs(w, 99, 0),
		} {
			circuit, err := sets.UnitCircuit(historySet(t, spec, w))
			require.NoError(t, err)
			require.EqualValues(t, want, sets.CountBits(circuit).PolicyTotal, "%s at %d ways", spec, w)
		}
	}
}

func TestLIRSNeedsTwoWays(t *testing.T) {
	require.EqualError(t, historySet(t, "lirs", 1).Check(),
		"lirs: found 1 way, expected at least 2, for an LIR block and an HIR block")
}

func TestLRUKWithOneTimeIsLRU(t *testing.T) {
	// The deadline only ends a proof that would hang.
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Minute)
	defer cancel()
	verdicts := map[string]prove.Verdict{
		"lru-k:k=1": prove.Same, "lru-k:k=1,ghosts=100": prove.Same, "lru-k": prove.Differs,
	}
	for _, ways := range []int{2, 3, 4, 6} {
		for spec, want := range verdicts {
			result, err := prove.Compare(ctx, historySet(t, spec, ways), historySet(t, "lru", ways).Policy)
			require.NoError(t, err)
			require.Equal(t, want, result.Verdict, "%s at %d ways", spec, ways)
		}
	}
}

// Parameters drawn at random seldom give many ghosts or a long Q, so these are chosen.
func TestGhostsAndLongHistoriesAgreeWithTheGoldenModels(t *testing.T) {
	wayCounts := []int{2, 5}
	if testenv.Long() {
		wayCounts = []int{1, 2, 3, 4, 5, 8, 17, 64}
	}
	for _, spec := range []string{
		"lru-k:ghosts=100", "lru-k:k=3,ghosts=50", "lru-k:k=4,ghosts=200", "lru-k:k=8,ghosts=400", "cart",
		"lirs:ghosts=400", "lirs:hir=50,ghosts=0", "lirs:hir=50,ghosts=50", "lirs:hir=30", "lirs:hir=99,ghosts=400",
	} {
		for _, ways := range wayCounts {
			c := historySet(t, spec, ways)
			if ways == 1 && c.Policy.Name() == "lirs" {
				continue
			}
			result, err := tb.Run(t.Context(), c, shiftingBlocks(t, c.Ways), tb.Options{Engine: "rtl", Verify: true})
			require.NoError(t, err, "%s at %d ways", spec, c.Ways)
			require.Greater(t, result.Misses, uint64(20*ways), "the trace fills every queue of ghosts")
		}
	}
}

// shiftingBlocks has stretches among a few blocks, which hit, and among many, which come back as ghosts.
func shiftingBlocks(t *testing.T, ways int) *traces.Reader {
	random := rand.New(rand.NewPCG(8, uint64(ways)))
	var text strings.Builder
	for range 200 {
		first, span := random.IntN(4*ways), 1+random.IntN(ways<<random.IntN(4))
		for range 1 + random.IntN(8*ways) {
			fmt.Fprintln(&text, first+random.IntN(span))
		}
	}
	trace, err := traces.NewReader(strings.NewReader(text.String()), "trace", traces.Options{})
	require.NoError(t, err)
	return trace
}

func TestNoReachableStateOfCARTHasALongerSearch(t *testing.T) {
	ways := 1
	if testenv.Long() {
		ways = 2 // three take the model checker minutes
	}
	c := historySet(t, "cart", ways)
	c.AddrBits = 2
	require.False(t, canSearchLongerThan(t, c, 2*ways+1))
	require.True(t, canSearchLongerThan(t, c, 2*ways))
}
