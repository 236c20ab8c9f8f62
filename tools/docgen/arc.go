package main

import (
	"fmt"
	"math"

	"github.com/wayout/wayout/internal/table"
)

func init() { parts["arc-paper"] = arcPaper }

// arcFigure is a published hit ratio in per cent, or a count of hits; 0 where we know of none.
type arcFigure struct {
	spec    string
	percent float64
	hits    uint64
}

// Each has LRU first and ARC second. The ratios are Megiddo and Modha's (2003);
// the counts are from Karnik's CEN 502 report.
var arcCaches = []struct {
	trace   string
	blocks  int
	figures []arcFigure
}{
	{"OLTP", 1000, []arcFigure{{"lru", 32.83, 0}, {"arc:pfrac=16", 38.93, 0}, {"opt", 53.61, 0}}},
	{"OLTP", 5000, []arcFigure{{"lru", 53.65, 0}, {"arc:pfrac=16", 55.25, 0}, {"opt", 68.27, 0}}},
	{"OLTP", 15000, []arcFigure{{"lru", 64.63, 0}, {"arc:pfrac=16", 65.40, 0}, {"opt", 75.13, 0}}},
	{"P3", 1024, []arcFigure{{"lru", 0, 41051}, {"arc", 0, 44087}}},
	{"P3", 2048, []arcFigure{{"lru", 0, 45052}, {"arc", 0, 60276}}},
	{"P3", 32768, []arcFigure{{"lru", 0, 0}, {"arc:pfrac=16", 17.12, 0}}},
}

func arcPaper() (string, error) {
	t := table.Table{Header: []string{
		"trace", "blocks", "policy", "our hits", "published hits", "our hit ratio", "published hit ratio",
	}}
	var overLRU record
	var counts, sameCounts, ratios int
	var furthest float64
	for _, cache := range arcCaches {
		var specs []string
		for _, figure := range cache.figures {
			specs = append(specs, figure.spec)
		}
		results, err := measure("arc/"+cache.trace+".lis.zst", fullyAssociative(cache.blocks), specs...)
		if err != nil {
			return "", err
		}
		overLRU.add(results[1], results[0])
		for i, figure := range cache.figures {
			r, hits, ratio := results[i], "", ""
			if figure.hits != 0 {
				hits = fmt.Sprint(figure.hits)
				counts++
				if r.Hits == figure.hits {
					sameCounts++
				}
			}
			if figure.percent != 0 {
				ratio = fmt.Sprintf("%.2f", figure.percent)
				ratios++
				furthest = max(furthest, math.Abs(100*r.HitRatio-figure.percent))
			}
			t.Add(cache.trace, cache.blocks, r.Policy, r.Hits, hits, percent(r.HitRatio), ratio)
		}
	}
	return fmt.Sprintf("%s\nOf the %d published counts, %d come out exactly. "+
		"Of the %d published ratios, the furthest is %.3f points from ours. "+
		"Against LRU in these %d caches, ARC is %v.",
		t.Markdown(), counts, sameCounts, ratios, furthest, len(arcCaches), overLRU), nil
}
