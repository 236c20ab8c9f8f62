package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wayout/wayout/internal/table"
	"github.com/wayout/wayout/sets"
)

func init() {
	parts["cost-samples"] = func() (string, error) { return costAndGain(programSamples) }
	parts["cost-corpus"] = func() (string, error) {
		return costAndGain([]string{
			"ncsu/compress_trace.txt.zst", "ncsu/gcc_trace.txt.zst", "ncsu/go_trace.txt.zst", "ncsu/perl_trace.txt.zst",
			"ncsu/vortex_trace.txt.zst", "ucsd/gcc.trace.gz", "dinero/mm.32.din.zst",
		})
	}
}

// costAndGain sets 2-DPR and AWRP against two cheap policies.
func costAndGain(programs []string) (string, error) {
	baselines, contenders := []string{"plru", "srrip"}, []string{"2dpr", "2dpr:r=rank", "awrp"}
	specs := slices.Concat(baselines, contenders, []string{"lru", "opt"})
	ratios := table.Table{Header: append([]string{"trace", "KiB"}, specs...)}
	records := make([]record, len(contenders)*len(baselines))
	var pyramidOverLRU record
	cache := sets.Config{Ways: 8, Line: 64}
	for _, kib := range []int{4, 32} {
		cache.Sets = kib * 1024 / cache.Ways / cache.Line
		for _, trace := range programs {
			results, err := measure(trace, cache, specs...)
			if err != nil {
				return "", err
			}
			name, _, _ := strings.Cut(trace, ".")
			ratios.Add(withRatios(results, name, kib)...)
			pyramidOverLRU.add(results[slices.Index(specs, "2dpr")], results[slices.Index(specs, "lru")])
			for i := range records {
				records[i].add(results[len(baselines)+i/len(baselines)], results[i%len(baselines)])
			}
		}
	}

	header := []string{"policy", "against", "bits a set", "times the bits", "mean gain", "worst", "best"}
	gains := table.Table{Header: header}
	for i, r := range records {
		contender, baseline := contenders[i/len(baselines)], baselines[i%len(baselines)]
		ours, err := bitsPerSet(contender, cache)
		if err != nil {
			return "", err
		}
		theirs, err := bitsPerSet(baseline, cache)
		if err != nil {
			return "", err
		}
		bits := fmt.Sprintf("%d against %d", ours, theirs)
		times := fmt.Sprintf("%.1f", float64(ours)/float64(theirs))
		gains.Add(contender, baseline, bits, times, r.meanGain(), r.worst(), r.best())
	}
	return fmt.Sprintf("%s\n%s\nAgainst plain LRU, 2-DPR is %v. Its worst row is %s points, and its best %s.",
		ratios.Markdown(), gains.Markdown(), pyramidOverLRU, pyramidOverLRU.worst(), pyramidOverLRU.best()), nil
}
