package prove_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/internal/testenv"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
	"github.com/wayout/wayout/tb/internal/testcases"
	"github.com/wayout/wayout/tb/prove"
)

const (
	bySearch    = "breadth-first search"
	byInduction = "induction"
	byRandom    = "random search"
)

func TestKnownAnswers(t *testing.T) {
	for _, c := range []struct {
		a, b     string
		ways     int
		verdict  prove.Verdict
		method   string
		shortest int
	}{
		{"2dpr:r=rank,fbits=3", "2dpr:r=rank,fbits=8", 4, prove.Same, byInduction, 0},
		{"2dpr:r=rank,fbits=3", "2dpr:r=rank,fbits=8", 10, prove.Same, byInduction, 0},
		{"2dpr:r=rank,fbits=2", "2dpr:r=rank,fbits=4", 4, prove.Differs, bySearch, 9},
		{"lru-counter:rbits=1", "lru", 4, prove.Differs, bySearch, 6},
		{"lru-counter:rbits=2", "lru", 4, prove.Differs, bySearch, 7},
		{"lru-counter:rbits=3", "lru", 4, prove.Differs, bySearch, 11},
		{"lru-counter:rbits=8", "lru", 8, prove.Differs, byRandom, 0},
		{"lru-counter:rbits=1", "lru", 2, prove.Same, bySearch, 0},
		{"plru", "lru", 2, prove.Same, bySearch, 0},
		{"plru", "lru", 4, prove.Differs, bySearch, 6},
		{"lru-matrix", "lru", 4, prove.Same, bySearch, 0},
		{"lru-matrix", "lru", 8, prove.Same, bySearch, 0},
		{"arc", "arc:pfrac=4", 3, prove.Same, bySearch, 0},
		{"car", "random", 1, prove.Same, bySearch, 0},
		{"random", "random:seed=1", 3, prove.Same, "identical circuits", 0},
	} {
		t.Run(fmt.Sprint(c.a, " ", c.b, " ", c.ways), func(t *testing.T) {
			r := newPair(t, c.a, c.b, sets.Config{Ways: c.ways}).compare(t, patience)
			require.Equal(t, []any{c.verdict, c.method}, []any{r.Verdict, r.Method})
			require.Equal(t, c.verdict == prove.Same, r.AnySets)
			if require.Equal(t, c.shortest > 0, r.Shortest); r.Shortest {
				require.Len(t, r.Trace, c.shortest)
			}
		})
	}
}

func TestBIPThatPromotesEveryFillIsLRU(t *testing.T) {
	for _, ways := range []int{1, 3, 8} {
		r := newPair(t, "bip:every=1", "lru", sets.Config{Ways: ways}).compare(t, patience)
		require.Equal(t, []any{prove.Same, true}, []any{r.Verdict, r.AnySets}, "%d ways", ways)
	}
	require.Equal(t, prove.Differs, newPair(t, "bip:every=2", "lru", sets.Config{Ways: 3}).compare(t, patience).Verdict)
}

// A write-through line is never dirty, so that cache stands for all traces without writes.
func TestWSClockWithNoWindowIsClockUntilABlockIsDirty(t *testing.T) {
	for _, ways := range []int{2, 3, 5} {
		clean := newPair(t, "wsclock:tau=0", "clock", sets.Config{Ways: ways, WriteThrough: true})
		require.Equal(t, prove.Same, clean.compare(t, patience).Verdict, "%d ways", ways)
		dirty := newPair(t, "wsclock:tau=0", "clock", sets.Config{Ways: ways})
		require.Equal(t, prove.Differs, dirty.compare(t, patience).Verdict, "%d ways", ways)
	}
}

// allTraces lists the traces of reads of a length, up to the names of their blocks.
func allTraces(length int) [][]uint64 {
	if length == 1 {
		return [][]uint64{{0}}
	}
	var all [][]uint64
	for _, start := range allTraces(length - 1) {
		for block := range slices.Max(start) + 2 {
			all = append(all, append(slices.Clone(start), block))
		}
	}
	return all
}

func TestNoTraceIsShorterThanTheShortest(t *testing.T) {
	for _, c := range []struct {
		a, b string
		ways int
	}{{"arc", "car", 3}, {"arc", "lru", 2}, {"fifo", "clock", 4}, {"slru", "lfu", 4}, {"srrip", "srrip:hit=step", 2}} {
		p := newPair(t, c.a, c.b, sets.Config{Ways: c.ways})
		r := p.compare(t, patience)
		require.True(t, r.Shortest)
		// Each shorter trace gets a set of its own.
		shorter := allTraces(len(r.Trace) - 1)
		for p.config.Sets < len(shorter) {
			p.config.Sets *= 2
		}
		var trace []prove.Access
		for set, blocks := range shorter {
			for _, block := range blocks {
				trace = append(trace, prove.Access{Block: block*uint64(p.config.Sets) + uint64(set)})
			}
		}
		require.Empty(t, p.differences(t, trace), "%+v", c)
	}
}

// Half of the pairs are one policy with two settings, since those are often the same.
func TestSimulationConfirmsTheAnswersForRandomPairs(t *testing.T) {
	random, count := rand.New(rand.NewPCG(7, 8)), 20
	if testenv.Long() {
		count = 100
	}
	policies := slices.DeleteFunc(policy.All(), func(p sets.Policy) bool { return p.Circuit == nil })
	verdicts := map[prove.Verdict]int{}
	// Few pairs are the same, and each new policy changes the draws, so go on for a while until one is.
	for count > 0 || verdicts[prove.Same] == 0 && count > -200 {
		a, ways := policies[random.IntN(len(policies))], 2+random.IntN(3)
		b := []sets.Policy{a, policies[random.IntN(len(policies))]}[random.IntN(2)]
		config, okA := testcases.Config(random, a, ways)
		other, okB := testcases.Config(random, b, ways)
		p := pair{config, other.Policy, "golden"}
		config.Policy = p.other
		if !okA || !okB || config.Check() != nil || p.other.String() == p.config.Policy.String() {
			continue
		}
		verdicts[p.compare(t, 300*time.Millisecond).Verdict]++
		count--
	}
	require.Positive(t, verdicts[prove.Same])
	require.Positive(t, verdicts[prove.Differs])
}

func TestOutOfTimeSaysHowFarItLooked(t *testing.T) {
	r := newPair(t, "lru-counter:rbits=32", "lru", sets.Config{Ways: 3}).compare(t, 1500*time.Millisecond)
	require.Equal(t, []any{prove.Unknown, "none"}, []any{r.Verdict, r.Method})
	require.Greater(t, r.Depth, 3)
	require.Positive(t, r.States)
}

func TestAnEndedContextStopsTheLargestModel(t *testing.T) {
	p := newPair(t, "car", "car:pfrac=4", sets.Config{Ways: 64})
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	r, err := prove.Compare(ctx, p.config, p.other)
	require.NoError(t, err)
	require.Equal(t, prove.Result{Verdict: prove.Unknown, Method: "none", Sets: 1, Depth: 64}, r)
}

func TestNarrowTagsAreUsedAgain(t *testing.T) {
	r := newPair(t, "random", "random:seed=3", sets.Config{Ways: 2, AddrBits: 2}).compare(t, patience)
	require.Greater(t, len(r.Trace), 4, "more misses than there are tags")

	p := newPair(t, "fifo", "lru", sets.Config{Ways: 4, AddrBits: 2})
	_, err := prove.Compare(t.Context(), p.config, p.other)
	require.ErrorContains(t, err, "tags of 2 bits")
}

func TestOneGroupOfLRUPLRU4IsPLRU(t *testing.T) {
	require.Equal(t, prove.Same, newPair(t, "lru-plru4", "plru", sets.Config{Ways: 4}).compare(t, patience).Verdict)
	require.Equal(t, prove.Differs, newPair(t, "lru-plru4", "plru", sets.Config{Ways: 12}).compare(t, patience).Verdict)
}
