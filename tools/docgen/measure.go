package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/wayout/wayout/internal/docparts"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
	"github.com/wayout/wayout/tb"
	"github.com/wayout/wayout/traces"
)

var errNoCorpus = fmt.Errorf("%w: WAYOUT_CORPUS does not name the folder of outside traces", docparts.ErrKeep)

// programSamples are the built-in traces of real programs.
var programSamples = []string{"sample:matmul", "sample:sort", "sample:hash"}

// measure runs policies in one cache, on a sample or a file of the corpus. As
// in the command, each runs on its circuit if it has one.
func measure(name string, cache sets.Config, specs ...string) ([]tb.Result, error) {
	if !strings.HasPrefix(name, "sample:") {
		corpus := os.Getenv("WAYOUT_CORPUS")
		if corpus == "" {
			return nil, errNoCorpus
		}
		name = filepath.Join(corpus, name)
	}
	var configs []sets.Config
	for _, spec := range specs {
		var err error
		if cache.Policy, err = policy.Parse(spec); err != nil {
			return nil, err
		}
		configs = append(configs, cache)
	}
	trace, err := traces.Open(name, traces.Options{})
	if err != nil {
		return nil, err
	}
	results, err := tb.Compare(context.Background(), configs, trace, tb.Options{})
	return results, errors.Join(err, trace.Close())
}

// bitsPerSet counts a policy's state in each set of a cache.
func bitsPerSet(spec string, cache sets.Config) (bits int64, err error) {
	if cache.Policy, err = policy.Parse(spec); err != nil {
		return bits, err
	}
	unit, err := sets.UnitCircuit(cache)
	if err != nil {
		return bits, err
	}
	return sets.CountBits(unit).PolicyPerSet, nil
}

// fullyAssociative is a cache for a trace of block numbers.
func fullyAssociative(blocks int) sets.Config { return sets.Config{Sets: 1, Ways: blocks, Line: 1} }

// percent spells a ratio as the papers do.
func percent(ratio float64) string { return fmt.Sprintf("%.2f", 100*ratio) }

// withRatios adds each result's hit ratio to a row.
func withRatios(results []tb.Result, row ...any) []any {
	for _, r := range results {
		row = append(row, percent(r.HitRatio))
	}
	return row
}

// record is how one policy fares against another over several runs.
type record struct {
	wins, ties, losses int
	gains              []float64 // differences in hit ratio
}

func (r *record) add(ours, theirs tb.Result) {
	switch {
	case ours.Hits > theirs.Hits:
		r.wins++
	case ours.Hits == theirs.Hits:
		r.ties++
	default:
		r.losses++
	}
	r.gains = append(r.gains, ours.HitRatio-theirs.HitRatio)
}

func (r record) meanGain() string { return points(stat.Mean(r.gains, nil)) }
func (r record) worst() string    { return points(slices.Min(r.gains)) }
func (r record) best() string     { return points(slices.Max(r.gains)) }

// points spells a difference of ratios in percentage points.
func points(gain float64) string {
	if math.Round(10000*gain) == 0 {
		return "0.00"
	}
	return fmt.Sprintf("%+.2f", 100*gain)
}

func (r record) String() string {
	return fmt.Sprintf("ahead in %d, level in %d and behind in %d (%s points on average)",
		r.wins, r.ties, r.losses, r.meanGain())
}
