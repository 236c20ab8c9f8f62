package policy_test

import (
	"context"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/internal/testenv"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/rtl/modelcheck"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
)

// With a small set and four blocks, the model checker can try every state that a cache reaches.
func TestNoReachableStateHasALongerSearch(t *testing.T) {
	wayCounts := map[string]int{"clock": 2, "sieve": 2, "wsclock:tau=1": 2}
	if testenv.Long() {
		// With 3 ways, s3-fifo has too many states.
		wayCounts = map[string]int{"clock": 3, "sieve": 3, "wsclock:tau=1": 3, "s3-fifo:ghosts=50": 2}
	}
	for text, ways := range wayCounts {
		spec, err := policy.Parse(text)
		require.NoError(t, err)
		c := sets.Config{Policy: spec, Sets: 1, Ways: ways, Line: 1, AddrBits: 2}
		worst := worstSearches[spec.Name()].cycles(ways)
		require.False(t, canSearchLongerThan(t, c, worst), text)
		require.True(t, canSearchLongerThan(t, c, worst-1), text)
	}
}

// canSearchLongerThan decides that for every sequence of reads and writes.
func canSearchLongerThan(t *testing.T, c sets.Config, cycles int) bool {
	var tooLong rtl.Signal
	circuit, err := rtl.Build("watched", func(m *rtl.Module) {
		cache := m.Child("cache", "cache")
		sets.DescribeCache(cache, c)
		cache.Connect("req_valid", m.Const(1, 1))
		cache.Connect("req_write", m.Input("write", 1))
		cache.Connect("req_addr", m.Input("address", c.AddrBits))
		cache.Connect("mem_ready", m.Const(1, 1))

		// A miss is silent on both ports for one cycle of lookup, and then for its search.
		speaks := cache.Port("req_ready").Or(cache.Port("mem_valid"))
		silent := counters.Saturating(m.Register("silent", 8))
		silent.Increment(speaks.Not())
		silent.SetTo(speaks, 0)
		tooLong = m.Output("too_long", silent.Q.Exceeds(1+cycles))
	})
	require.NoError(t, err)
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Minute)
	defer cancel()
	result, err := modelcheck.Check(ctx, circuit, tooLong.ID(), modelcheck.Hints{})
	require.NoError(t, err)
	require.NotEmpty(t, result.Method, "the model checker has an answer")
	return !result.Proved
}
