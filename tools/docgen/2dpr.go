package main

import (
	"fmt"
	"math"

	"github.com/wayout/wayout/internal/table"
	"github.com/wayout/wayout/tb"
)

func init() { parts["2dpr-paper"] = pyramidPaper }

// dataSet is a column of table 1 in Abbas and Hussein (2016).
type dataSet struct {
	trace     string
	ways      int
	published [3]float64 // hit ratios in per cent: LRU, LFU and 2-DPR
}

var dataSets = []dataSet{
	{"sample:2dpr-1", 10, [3]float64{45.00, 33.33, 46.15}},
	{"sample:2dpr-2", 10, [3]float64{44.66, 25.24, 45.63}},
	{"sample:2dpr-3", 11, [3]float64{39.81, 40.74, 42.59}},
	{"sample:2dpr-1", 11, [3]float64{45.00, 34.00, 46.00}},
}

func pyramidPaper() (string, error) {
	specs := []string{"lru", "lfu", "2dpr", "opt", "random", "fifo"}
	ours := table.Table{Header: append([]string{"data set", "trace", "references", "ways"}, specs...)}
	cells := table.Table{Header: []string{"data set", "policy", "paper", "ours", "does the paper's figure follow?"}}
	var overLRU, overLFU record
	same, beatsBoth := 0, 0
	for i, set := range dataSets {
		results, err := measure(set.trace, fullyAssociative(set.ways), specs...)
		if err != nil {
			return "", err
		}
		lru, lfu, pyramid, opt := results[0], results[1], results[2], results[3]
		ours.Add(withRatios(results, i+1, set.trace, lru.Accesses, set.ways)...)
		for p, published := range set.published {
			verdict, err := set.judge(published, results[p], opt)
			if err != nil {
				return "", err
			}
			cells.Add(i+1, specs[p], fmt.Sprintf("%.2f", published), percent(results[p].HitRatio), verdict)
			if printsAs(results[p].HitRatio, published) {
				same++
			}
		}
		overLRU.add(pyramid, lru)
		overLFU.add(pyramid, lfu)
		if pyramid.Hits > max(lru.Hits, lfu.Hits) {
			beatsBoth++
		}
	}
	return fmt.Sprintf("%s\n%s\nOf the paper's %d figures, %d come out with our defaults. "+
		"The paper has 2-DPR ahead of both LRU and LFU on every data set; here that holds on %d of %d. "+
		"Against LRU it is %v; against LFU, %v.",
		ours.Markdown(), cells.Markdown(), len(cells.Rows), same, beatsBoth, len(dataSets), overLRU, overLFU), nil
}

// printsAs allows for a figure that was rounded or cut to two decimals.
func printsAs(ratio, published float64) bool { return math.Abs(100*ratio-published) < 0.01 }

// judge says whether a published figure follows from the data set, and why not.
func (d dataSet) judge(published float64, ours, opt tb.Result) (string, error) {
	references := float64(ours.Accesses)
	hits := math.Round(published / 100 * references)
	switch {
	case printsAs(ours.HitRatio, published):
		return "yes", nil
	case published > 100*opt.HitRatio+0.01:
		return "it cannot: it is above the optimum", nil
	case !printsAs(hits/references, published):
		return fmt.Sprintf("it cannot: no number of hits in %d references gives it", ours.Accesses), nil
	}
	needs := fmt.Sprintf("it needs %.0f hits, not %d", hits, ours.Hits)
	specs := readings(ours.Policy, d.ways)
	if len(specs) == 0 {
		return "it cannot: " + needs + ", and the rule leaves no choice", nil
	}
	results, err := measure(d.trace, fullyAssociative(d.ways), specs...)
	if err != nil {
		return "", err
	}
	var matches []string
	for _, r := range results {
		if printsAs(r.HitRatio, published) {
			matches = append(matches, r.Policy)
		}
	}
	if len(matches) == 0 {
		return fmt.Sprintf("no: %s, and none of the %d readings gives that", needs, len(specs)), nil
	}
	return fmt.Sprintf("not with the defaults: %s; %d of %d readings give that, such as %s",
		needs, len(matches), len(specs), matches[0]), nil
}

// readings lists the ways to settle what the paper leaves open about a policy.
func readings(name string, ways int) (specs []string) {
	switch name {
	case "lfu":
		return []string{"lfu:tie=lru", "lfu:tie=way"}
	case "2dpr":
		for l3 := 1; l3 < ways; l3++ {
			for l2 := 1; l2+l3+1 < ways; l2++ {
				levels := fmt.Sprintf("2dpr:levels=%d/%d/%d/1", ways-l2-l3-1, l2, l3)
				specs = append(specs, levels+",test=after", levels+",test=before")
			}
		}
	}
	return specs
}
