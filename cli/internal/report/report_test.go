package report_test

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/cli/internal/report"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
	"github.com/wayout/wayout/traces"
)

func optionsFor(t *testing.T, setCount, ways int, names ...string) report.Options {
	cache := sets.Config{Sets: setCount, Ways: ways, Line: 1}
	o := report.Options{Cache: cache, Known: policy.All(), Set: report.AnySet, NoCharts: true}
	for _, name := range names {
		spec, err := policy.Parse(name)
		require.NoError(t, err)
		o.Replayed = append(o.Replayed, spec)
	}
	return o
}

func build(t *testing.T, refs string, o report.Options) *report.Page {
	trace, err := traces.Refs(refs)
	require.NoError(t, err)
	page, err := report.Build(t.Context(), trace, o)
	require.NoError(t, err)
	require.NoError(t, trace.Close())
	return page
}

func TestTheReplayIsOfThePartThatMatters(t *testing.T) {
	// Set 0 is the busiest. Set 1 evicts first, at access 5003. In set 2, lru
	// and fifo differ at access 8007.
	refs := strings.Repeat("0 ", 5000) + "1 5 9 " +
		strings.Repeat("2 ", 3000) + "2 6 2 10 " + strings.Repeat("2 ", 2000)
	for _, c := range []struct {
		policies    string
		ways, set   int
		first, last uint64
		want        string
	}{
		{"lru", 4, report.AnySet, 0, 0, "set 2 of 4: the 1000 accesses that it receives from access 5004 to 6003"},
		{"lru", 2, report.AnySet, 0, 0,
			"set 1 of 4: the 3 accesses that it receives from access 5001 to 5003"},
		{"lru lru-matrix", 2, report.AnySet, 0, 0,
			"set 1 of 4: the 3 accesses that it receives from access 5001 to 5003"},
		{"lru fifo", 2, report.AnySet, 0, 0, "set 2 of 4: the 1000 accesses that it receives from access 7907 to 8906"},
		{"lru fifo", 2, 0, 0, 0, "set 0 of 4: the 1000 accesses that it receives from access 1 to 1000"},
		{"lru fifo", 2, report.AnySet, 3000, 5000,
			"set 0 of 4: the 2001 accesses that it receives from access 3000 to 5000"},
		{"lru fifo", 2, report.AnySet, 5002, 5002, "set 1 of 4: access 5002 of"},
	} {
		o := optionsFor(t, 4, c.ways, strings.Fields(c.policies)...)
		o.Set, o.First, o.Last = c.set, c.first, c.last
		page := build(t, refs, o)
		require.Contains(t, page.Coverage, c.want)
		if c.policies == "lru fifo" {
			require.Equal(t, &report.Place{Access: 8007, Set: 2}, page.Difference)
		} else {
			require.Nil(t, page.Difference)
		}
	}
}

func TestAReplayThatIsCutToFitKeepsTheFirstDifference(t *testing.T) {
	// Each < takes six bytes on the page.
	name := func(i int) string { return fmt.Sprint("b", strings.Repeat("<", 250), i, " ") }
	var refs strings.Builder
	for i := range 450 {
		refs.WriteString(name(i))
	}
	refs.WriteString(name(448) + name(999) + name(1000))

	page := build(t, refs.String(), optionsFor(t, 1, 2, "lru", "fifo", "plru", "clock", "lfu"))
	require.Equal(t, uint64(452), page.Difference.Access)
	require.Greater(t, page.Requests[0].Access, uint64(1))
	require.Equal(t, uint64(453), page.Requests[len(page.Requests)-1].Access)

	o := optionsFor(t, 1, 2, "lru", "fifo", "plru", "clock", "lfu")
	o.Last = 453
	page = build(t, refs.String(), o)
	require.Contains(t, page.Coverage, "the rest of the range does not fit")
	content, err := page.HTML()
	require.NoError(t, err)
	require.Less(t, len(content), 5_000_000)
}

func TestAnInterruptEndsAWaitForInput(t *testing.T) {
	from, to := io.Pipe()
	go func() { _, _ = io.WriteString(to, strings.Repeat("0 1000\n", 100_000)) }()
	trace, err := traces.NewReader(from, "pipe", traces.Options{})
	require.NoError(t, err)
	ctx, stop := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer stop()
	_, err = report.Build(ctx, trace, optionsFor(t, 1, 2, "lru"))
	require.ErrorIs(t, err, context.DeadlineExceeded)
	require.NoError(t, to.Close())
}

func TestAChartKnowsThatItsPartEvictsNothing(t *testing.T) {
	o := optionsFor(t, 1, 2, "lfu")
	o.Known = slices.DeleteFunc(o.Known, func(p sets.Policy) bool { return p.Name != "lfu" })
	for accesses, evicts := range map[uint64]bool{3: false, 4: true} {
		o.NoCharts, o.ChartAccesses = false, accesses
		page := build(t, "A B A C A", o)
		require.Equal(t, report.Part{Accesses: accesses, Evicts: evicts}, page.Area.Part)
		require.Equal(t, page.Area.Part, page.Widths.Part)
	}
}
