package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// What the estimate must reach with each policy left out of the fit.
const (
	maxMedianError = 0.07
	maxWorstError  = 0.20
	minSpearman    = 0.9
)

var errMissed = errors.New("the estimate misses its targets")

// trial is a sample and its estimate.
type trial struct {
	sample
	flops        int64
	nand2, delay float64
}

func (t trial) areaError() float64  { return t.nand2/t.measured.NAND2 - 1 }
func (t trial) delayError() float64 { return t.delay/t.measuredDelay() - 1 }

type trials []trial

func (ts trials) each(value func(trial) float64) (values []float64) {
	for _, t := range ts {
		values = append(values, value(t))
	}
	return values
}

// quantile returns the size of error that the given share of trials stay within.
func (ts trials) quantile(share float64, errorOf func(trial) float64) float64 {
	sizes := ts.each(func(t trial) float64 { return math.Abs(errorOf(t)) })
	slices.Sort(sizes)
	return stat.Quantile(share, stat.Empirical, sizes, nil)
}

func (ts trials) medianError() float64 { return ts.quantile(0.5, trial.areaError) }
func (ts trials) worstError() float64  { return ts.quantile(1, trial.areaError) }

func (ts trials) worst() trial {
	bySize := func(a, b trial) int { return cmp.Compare(math.Abs(a.areaError()), math.Abs(b.areaError())) }
	return slices.MaxFunc(ts, bySize)
}

func (ts trials) wrongFlops() trials {
	return slices.DeleteFunc(slices.Clone(ts), func(t trial) bool { return t.flops == t.measured.Flops })
}

// spearman says how well the estimated delays rank the designs: 1 is perfectly.
func (ts trials) spearman() float64 {
	estimated, measured := ts.each(func(t trial) float64 { return t.delay }), ts.each(trial.measuredDelay)
	return stat.Correlation(ranks(estimated), ranks(measured), nil)
}

// ranks gives equal values the mean of their places.
func ranks(values []float64) []float64 {
	sorted, places := slices.Sorted(slices.Values(values)), make([]float64, len(values))
	for i, value := range values {
		first, _ := slices.BinarySearch(sorted, value)
		end, _ := slices.BinarySearch(sorted, math.Nextafter(value, math.Inf(1)))
		places[i] = float64(first+end-1) / 2
	}
	return places
}

func (ts trials) checkTargets() error {
	areaIsNear := ts.medianError() <= maxMedianError && ts.worstError() <= maxWorstError
	if len(ts.wrongFlops()) == 0 && areaIsNear && ts.spearman() >= minSpearman {
		return nil
	}
	return fmt.Errorf("%w: equal flip-flops, a median error of %.0f%%, a worst of %.0f%% and a Spearman of %.1f",
		errMissed, 100*maxMedianError, 100*maxWorstError, minSpearman)
}
