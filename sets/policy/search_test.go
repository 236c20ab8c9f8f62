package policy_test

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/internal/testenv"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
	"github.com/wayout/wayout/tb"
	"github.com/wayout/wayout/traces"
)

// worstSearch is the most cycles that a policy takes to find a victim in w ways.
type worstSearch struct {
	cycles func(w int) int
	// reach lists reads of one set, of which one takes that long with the first
	// of the settings. It is nil if the cycles are only a bound.
	reach    func(w int) []int
	settings []string // to try; none means the defaults
}

var (
	atOnce         = worstSearch{cycles: func(int) int { return 1 }, reach: hitAllThenMiss}
	aTurnAndOneWay = worstSearch{cycles: func(w int) int { return w + 1 }, reach: hitAllThenMiss}
)

var worstSearches = map[string]worstSearch{
	"2dpr": atOnce, "2q": atOnce, "aging": atOnce, "arc": atOnce, "awrp": atOnce, "bip": atOnce,
	"brrip": atOnce, "dip": atOnce, "drrip": atOnce, "fifo": atOnce, "lfu": atOnce, "lfu-da": atOnce, "lip": atOnce,
	"lru": atOnce, "lru-counter": atOnce, "lru-local": atOnce, "lru-matrix": atOnce, "mru": atOnce, "nfu": atOnce,
	"nru": atOnce, "pff": atOnce, "plru": atOnce, "random": atOnce, "slru": atOnce, "srrip": atOnce,

	// Each cycle but the last clears an R.
	"car": aTurnAndOneWay, "clock": aTurnAndOneWay, "dueling-clock": aTurnAndOneWay, "sieve": aTurnAndOneWay,

	// Each cycle but the last takes at least 1 off an F. The worst is an M of all blocks, each with F = 3.
	"s3-fifo": {
		cycles: func(w int) int { return 3*w + 1 },
		reach: func(w int) []int {
			return slices.Concat(blocks(w+1), slices.Repeat(blocks(w), 4), []int{w + 1})
		},
		settings: []string{"small=0,ghosts=100", "", "small=50,promote=1", "small=99,promote=3"},
	},

	"lirs": atOnce, "lru-k": atOnce, "lru-plru4": atOnce,

	"bit-plru": {cycles: atOnce.cycles, reach: hitAllThenMiss, settings: []string{"", "start=full"}},
	"qlru":     {cycles: atOnce.cycles, reach: hitAllThenMiss, settings: []string{"", "r=2,u=3", "u=2,umo=1"}},

	// A block moves once to lose its R, and once more to T2.
	"cart": {cycles: func(w int) int { return 2*w + 1 }, reach: hitAllThenMiss},

	// clock_pro.go argues for 3W + G + 2, and these settings have at most 2W ghosts.
	"clock-pro": {cycles: func(w int) int { return 5*w + 2 }, settings: []string{"", "cold=25", "ghosts=0"}},

	// The search counts its visits.
	"wsclock": {cycles: func(w int) int { return w }, reach: hitAllThenMiss, settings: []string{"", "tau=0"}},
}

// blocks lists the numbers below count.
func blocks(count int) (all []int) {
	for block := range count {
		all = append(all, block)
	}
	return all
}

func hitAllThenMiss(w int) []int { return slices.Concat(blocks(w), blocks(w+1)) }

func TestEverySearchEndsWithinItsWorstCase(t *testing.T) {
	wayCounts := []int{1, 5}
	if testenv.Long() {
		wayCounts = []int{1, 2, 3, 4, 7, 16, 64}
	}
	for _, p := range policy.All() {
		if p.Circuit == nil {
			continue
		}
		t.Run(p.Name, func(t *testing.T) {
			worst, hasRow := worstSearches[p.Name]
			require.True(t, hasRow, "add the policy's worst case to worstSearches")
			if worst.settings == nil {
				worst.settings = []string{""}
			}
			for i, settings := range worst.settings {
				spec, err := p.With(settings)
				require.NoError(t, err)
				for _, w := range wayCounts {
					c := sets.Config{Policy: spec, Sets: 4, Ways: w, Line: 1}
					if w < 4 && c.Check() != nil {
						continue
					}
					if p.Name == "lru-plru4" {
						w = (w + 3) / 4 * 4
						c.Ways = w
					}
					require.LessOrEqual(t, longestSearch(t, c, randomTrace(c)), worst.cycles(w), "%s, %d ways", spec, w)
					if i == 0 && worst.reach != nil {
						reached := longestSearch(t, c, readsOfOneSet(c, worst.reach(w)))
						require.Equal(t, worst.cycles(w), reached, "%s, %d ways", spec, w)
					}
				}
			}
		})
	}
}

func readsOfOneSet(c sets.Config, blocks []int) string {
	var trace strings.Builder
	for _, block := range blocks {
		fmt.Fprintf(&trace, "0 %x\n", block*c.Sets)
	}
	return trace.String()
}

// randomTrace reads and writes one set, in bursts among a few blocks or many.
func randomTrace(c sets.Config) string {
	random := rand.New(rand.NewPCG(1, uint64(c.Ways)))
	var trace strings.Builder
	for range 30 {
		first, span := random.IntN(2*c.Ways), 1+random.IntN(2*c.Ways)
		for range 4 * span {
			fmt.Fprintf(&trace, "%d %x\n", random.IntN(2), (first+random.IntN(span))*c.Sets)
		}
	}
	return trace.String()
}

// longestSearch runs a trace in Dinero's format, and returns the most cycles that a search took.
func longestSearch(t *testing.T, c sets.Config, din string) (longest int) {
	// Memory is so slow that the search is what remains of a miss after whole transfers.
	const transfer, lookupAndFill = 100_000, 2
	const evictedColumn, cycleColumn = 6, 7
	trace, err := traces.NewReader(strings.NewReader(din), "trace", traces.Options{Format: "din"})
	require.NoError(t, err)
	var log bytes.Buffer
	_, err = tb.Run(t.Context(), c, trace, tb.Options{Log: &log, MemLatency: transfer - 1})
	require.NoError(t, err)
	rows, err := csv.NewReader(&log).ReadAll()
	require.NoError(t, err)

	previous := 0
	for _, row := range rows[1:] {
		cycle, err := strconv.Atoi(row[cycleColumn])
		require.NoError(t, err)
		if row[evictedColumn] != "" {
			longest = max(longest, (cycle-previous-lookupAndFill)%transfer)
		}
		previous = cycle
	}
	require.Positive(t, longest, "the trace evicts")
	return longest
}
