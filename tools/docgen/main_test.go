package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/internal/docparts"
)

func TestOnlyTheMarkedPartsChange(t *testing.T) {
	t.Setenv("WAYOUT_CORPUS", "")
	parts["test"] = func() (string, error) { return "new\n", nil }
	const needsCorpus = "<!-- generated: arc-paper -->\nkept\n<!-- end -->\n"
	const before = "before\n<!-- generated: test -->\nold\n<!-- end -->\nbetween\n"
	got, err := docparts.Rewrite("a.md", before+needsCorpus, parts)
	require.NoError(t, err)
	require.Equal(t, "before\n<!-- generated: test -->\n\nnew\n\n<!-- end -->\nbetween\n"+needsCorpus, got)
}

func TestABadMarkerChangesNoFile(t *testing.T) {
	const stale = "<!-- generated: parameters -->\n<!-- end -->\n"
	for text, want := range map[string]string{
		"<!-- generated: nothing -->\n<!-- end -->\n": `no part named "nothing"`,
		"<!-- generated: parameters -->\nprose\n":     "has no <!-- end -->",
		"<!-- generated: policies -->\n" + stale:      "has no <!-- end -->",
	} {
		good, bad := filepath.Join(t.TempDir(), "good.md"), filepath.Join(t.TempDir(), "bad.md")
		require.NoError(t, os.WriteFile(good, []byte(stale), 0o644))
		require.NoError(t, os.WriteFile(bad, []byte(text), 0o644))
		require.ErrorContains(t, rewriteFiles([]string{good, bad}), want)
		after, err := os.ReadFile(good)
		require.NoError(t, err)
		require.Equal(t, stale, string(after))
	}
}

func TestTheQuickPartsAreUpToDate(t *testing.T) {
	pages := map[string]string{"policies": "policies.md", "parameters": "policies.md", "2dpr-paper": "results.md"}
	for name, file := range pages {
		doc, err := os.ReadFile("../../docs/" + file)
		require.NoError(t, err)
		content, err := parts[name]()
		require.NoError(t, err)
		require.Contains(t, string(doc), content, "run: go run ./tools/docgen docs/%s", file)
	}
}

func TestTheVerdictOnARankingFollowsTheFigures(t *testing.T) {
	require.Equal(t,
		"**The paper's ranking holds.** By mean hit ratio: AWRP-32 40.00, CAR 30.00, FIFO 20.00, LRU 10.00.",
		meanRanking([]float64{0.2, 0.4, 0.6, 0.8}, 2))
	require.Equal(t,
		"**The paper's ranking does not hold.** By mean hit ratio: AWRP-32 40.00, CAR 30.00, LRU 20.00, FIFO 10.00.",
		meanRanking([]float64{0.4, 0.2, 0.6, 0.8}, 2))
}
