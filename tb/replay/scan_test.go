package replay_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
	"github.com/wayout/wayout/tb/replay"
	"github.com/wayout/wayout/traces"
)

func TestScanVisitsEachEvictionUntilToldToStop(t *testing.T) {
	lru, err := policy.Parse("lru")
	require.NoError(t, err)
	fifo, err := policy.Parse("fifo")
	require.NoError(t, err)

	// The access, its set, and whether the two differ. The last one ends the trace.
	want := []string{"3 0 false", "10007 1 true", "10008 1 true"}
	for limit := 1; limit <= len(want)+1; limit++ {
		trace, err := traces.Refs("0 2 4 " + strings.Repeat("4 ", 10000) + "1 3 1 5 1")
		require.NoError(t, err)
		var got []string
		visit := func(e replay.Eviction) bool {
			got = append(got, fmt.Sprint(e.Access, e.Set, e.Differs))
			return len(got) < limit
		}
		cache := sets.Config{Sets: 2, Ways: 2, Line: 1}
		require.NoError(t, replay.Scan(t.Context(), cache, []sets.Spec{lru, fifo}, trace, "", visit))
		require.Equal(t, want[:min(limit, len(want))], got)
	}
}
