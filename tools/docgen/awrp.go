package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/wayout/wayout/internal/table"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb"
)

func init() {
	parts["awrp-full"] = func() (string, error) {
		return awrpRanking([]int{30, 60, 90, 120, 150, 180, 210}, func(blocks int) int { return blocks })
	}
	parts["awrp-sets"] = func() (string, error) { return awrpRanking(awrpSetSizes, func(int) int { return 8 }) }
	parts["awrp-direct"] = awrpDirectMapped
}

var (
	// The first four are in the paper's order, from worst to best.
	awrpSpecs    = []string{"lru", "fifo", "car", "awrp:fbits=32,rbits=32", "awrp"}
	awrpNames    = []string{"LRU", "FIFO", "CAR", "AWRP-32", "AWRP-8"}
	awrpSetSizes = []int{32, 64, 128, 256}
)

func measureAWRP(trace string, blocks, ways int) ([]tb.Result, error) {
	return measure(trace, sets.Config{Sets: blocks / ways, Ways: ways, Line: 64}, awrpSpecs...)
}

func awrpRanking(sizes []int, waysFor func(blocks int) int) (string, error) {
	t := table.Table{Header: append([]string{"trace", "blocks"}, awrpNames...)}
	var overRival [3]record
	var narrowOverWide record
	totals := make([]float64, len(awrpSpecs))
	var firstAt []string
	inOrder := 0
	for _, trace := range programSamples {
		first := 0
		for _, blocks := range sizes {
			results, err := measureAWRP(trace, blocks, waysFor(blocks))
			if err != nil {
				return "", err
			}
			t.Add(withRatios(results, trace, blocks)...)
			lru, fifo, car, wide, narrow := results[0], results[1], results[2], results[3], results[4]
			for i := range overRival {
				overRival[i].add(wide, results[i])
			}
			narrowOverWide.add(narrow, wide)
			for i, r := range results {
				totals[i] += r.HitRatio
			}
			if wide.Hits > max(lru.Hits, fifo.Hits, car.Hits) {
				first++
			}
			if wide.Hits > car.Hits && car.Hits > fifo.Hits && fifo.Hits > lru.Hits {
				inOrder++
			}
		}
		firstAt = append(firstAt, fmt.Sprintf("%d on %s", first, trace))
	}
	runs := len(t.Rows)
	text := fmt.Sprintf("%s\n%s\n\nThe whole ranking holds in %d of the %d rows. "+
		"Of the %d sizes, AWRP-32 is ahead of all three rivals at %s.\n\n",
		t.Markdown(), meanRanking(totals[:4], runs), inOrder, runs, len(sizes), strings.Join(firstAt, ", "))
	for i, r := range overRival {
		text += fmt.Sprintf("- Against %s, AWRP-32 is %v.\n", awrpNames[i], r)
	}
	return text + fmt.Sprintf("- Against AWRP-32, AWRP-8 is %v.\n", narrowOverWide), nil
}

// meanRanking says whether the paper's order holds on average.
func meanRanking(totals []float64, runs int) string {
	order := []int{3, 2, 1, 0}
	holds := "holds"
	if !slices.IsSorted(totals) {
		holds = "does not hold"
		slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(totals[b], totals[a]) })
	}
	var means []string
	for _, i := range order {
		means = append(means, awrpNames[i]+" "+percent(totals[i]/float64(runs)))
	}
	return fmt.Sprintf("**The paper's ranking %s.** By mean hit ratio: %s.", holds, strings.Join(means, ", "))
}

// awrpDirectMapped has one figure a cache, once it has seen that all policies agree.
func awrpDirectMapped() (string, error) {
	t := table.Table{Header: []string{"trace"}}
	for _, blocks := range awrpSetSizes {
		t.Header = append(t.Header, fmt.Sprint(blocks, " blocks"))
	}
	for _, trace := range programSamples {
		row := []any{trace}
		for _, blocks := range awrpSetSizes {
			results, err := measureAWRP(trace, blocks, 1)
			if err != nil {
				return "", err
			}
			if slices.ContainsFunc(results, func(r tb.Result) bool { return r.Counts != results[0].Counts }) {
				return "", fmt.Errorf("the policies differ on %s in a direct-mapped cache of %d blocks", trace, blocks)
			}
			row = append(row, percent(results[0].HitRatio))
		}
		t.Add(row...)
	}
	return t.Markdown(), nil
}
