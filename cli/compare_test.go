package cli_test

import (
	"cmp"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/sets/policy"
)

func TestComparesRowsAreRuns(t *testing.T) {
	flags := []string{"sample:2dpr-3", "--sets", "4", "--ways", "4", "--mem-latency", "3"}
	rows := wayoutJSON[[]map[string]any](t, append([]string{"compare"}, flags...)...)
	require.Len(t, rows, len(policy.All()))
	require.True(t, slices.IsSortedFunc(rows,
		func(a, b map[string]any) int { return cmp.Compare(a["misses"].(float64), b["misses"].(float64)) }))
	for _, row := range rows {
		require.Equal(t,
			wayoutJSON[map[string]any](t, append([]string{"run", "-p", row["policy"].(string)}, flags...)...), row)
	}
}
