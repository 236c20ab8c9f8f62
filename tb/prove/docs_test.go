package prove_test

import (
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/internal/testenv"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb/prove"
)

func TestTheManualsTableOfProofs(t *testing.T) {
	testenv.NeedLong(t)
	page, err := os.ReadFile("../../docs/proofs.md")
	require.NoError(t, err)
	_, section, _ := strings.Cut(string(page), "## What is proved")
	section, _, _ = strings.Cut(section, "\n## ")
	tableRow := regexp.MustCompile("(?m)^\\| `(\\S+)` \\| `(\\S+)` \\|([^|]*)\\|([^|]*)\\|")
	rows := tableRow.FindAllStringSubmatch(section, -1)
	require.Len(t, rows, strings.Count(section, "\n| ")-1, "all but the header")
	for _, row := range rows {
		compare := func(t *testing.T, ways int) prove.Result {
			return newPair(t, row[1], row[2], sets.Config{Ways: ways}).compare(t, 5*patience)
		}
		t.Run(row[1]+" "+row[2], func(t *testing.T) {
			for _, entry := range entries(row[3]) {
				var ways int
				_, err := fmt.Sscan(entry, &ways)
				require.NoError(t, err)
				r := compare(t, ways)
				require.Equal(t, []any{entry, prove.Same, true}, []any{fmt.Sprint(ways), r.Verdict, r.AnySets})
			}
			for _, entry := range entries(row[4]) {
				var ways int
				_, err := fmt.Sscan(entry, &ways)
				require.NoError(t, err)
				r := compare(t, ways)
				require.Equal(t, prove.Differs, r.Verdict)
				bound := map[bool]string{false: "≤ "}[r.Shortest]
				require.Equal(t, entry, fmt.Sprintf("%d (%s%d)", ways, bound, len(r.Trace)))
			}
		})
	}
}

func entries(cell string) []string {
	if cell = strings.TrimSpace(cell); cell == "" {
		return nil
	}
	return strings.Split(cell, ", ")
}
