package cli_test

import (
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/internal/testenv"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
)

// TestPublishedAnswers runs each row of the corpus's answers.tsv: a
// trace, flags, and fields that are exact (=) or within 0.0002 (~).
func TestPublishedAnswers(t *testing.T) {
	table, err := os.ReadFile(testenv.Corpus(t, "answers.tsv"))
	require.NoError(t, err)
	for _, row := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		cells := strings.Split(row, "\t")
		flags := strings.Fields(cells[1])
		t.Run(cells[0]+" "+cells[1], func(t *testing.T) {
			t.Parallel()
			name, _, _ := strings.Cut(flags[slices.Index(flags, "--policy")+1], ":")
			p, err := policy.Find(name)
			require.NoError(t, err)
			ways, err := strconv.Atoi(flags[slices.Index(flags, "--ways")+1])
			require.NoError(t, err)
			engines := []string{"golden"}
			if ways <= sets.MaxCircuitWays && p.Circuit != nil {
				engines = append(engines, "rtl")
			}
			for _, engine := range engines {
				args := slices.Concat([]string{"run", testenv.Corpus(t, cells[0]), "--engine", engine}, flags)
				result := wayoutJSON[map[string]any](t, args...)
				require.Equal(t, engine, result["engine"])
				requireFields(t, result, cells[2])
			}
		})
	}
}

func requireFields(t *testing.T, result map[string]any, expected string) {
	for _, field := range strings.Fields(expected) {
		at := strings.IndexAny(field, "=~")
		want, err := strconv.ParseFloat(field[at+1:], 64)
		require.NoError(t, err)
		tolerance := map[byte]float64{'=': 0, '~': 0.0002}[field[at]]
		got := result[field[:at]]
		if level, name, nested := strings.Cut(field[:at], "."); nested {
			got = result[level].(map[string]any)[name]
		}
		require.InDelta(t, want, got, tolerance, "%s on %s", field[:at], result["engine"])
	}
}
