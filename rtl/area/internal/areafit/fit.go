package main

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// terms holds an amount, or a weight, for each name of areamodel.Tally.Terms.
type terms map[string]float64

func (t terms) names() []string { return slices.Sorted(maps.Keys(t)) }

func (t terms) weigh(amounts terms) (sum float64) {
	for _, name := range t.names() {
		sum += t[name] * amounts[name]
	}
	return sum
}

// model is the weights for area, in NAND2, and for delay, in nanoseconds.
type model struct{ area, delay terms }

// A flip-flop's area is in the library, so it is not fitted.
const flopTerm, flopNAND2 = "flop", 96 / 24

func fit(samples []sample) (m model, err error) {
	areaOf := func(s sample) (terms, float64) { return s.areaTerms, s.measured.NAND2 }
	delayOf := func(s sample) (terms, float64) { return s.delayTerms, s.measuredDelay() }
	if m.area, err = fitWeights(samples, terms{flopTerm: flopNAND2}, areaOf); err == nil {
		m.delay, err = fitWeights(samples, terms{}, delayOf)
	}
	return m, err
}

// fitWeights adds to the known weights those that give the least squares of
// relative errors, so that a small design counts as much as a large one.
func fitWeights(samples []sample, known terms, of func(sample) (amounts terms, total float64)) (terms, error) {
	first, _ := of(samples[0])
	names := slices.DeleteFunc(first.names(), func(name string) bool { return known[name] != 0 })
	a, b := mat.NewDense(len(samples), len(names), nil), mat.NewVecDense(len(samples), nil)
	for row, s := range samples {
		amounts, total := of(s)
		for column, name := range names {
			a.Set(row, column, amounts[name]/total)
		}
		b.SetVec(row, 1-known.weigh(amounts)/total)
	}
	var solution mat.VecDense
	if err := solution.SolveVec(a, b); err != nil {
		return nil, fmt.Errorf("cannot fit the weights: %w", err)
	}
	weights := maps.Clone(known)
	for column, name := range names {
		weights[name] = math.Round(1000*solution.AtVec(column)) / 1000
	}
	return weights, nil
}

func (m model) try(samples []sample) (tried trials) {
	for _, s := range samples {
		flops := int64(s.areaTerms[flopTerm])
		tried = append(tried, trial{s, flops, m.area.weigh(s.areaTerms), m.delay.weigh(s.delayTerms)})
	}
	return tried
}

// leaveEachPolicyOut estimates each design with weights fitted on the other
// policies alone, which is how a user's own policy is estimated.
func leaveEachPolicyOut(samples []sample) (tried trials, err error) {
	byPolicy := map[string][]sample{}
	for _, s := range samples {
		byPolicy[s.policy] = append(byPolicy[s.policy], s)
	}
	for _, policy := range slices.Sorted(maps.Keys(byPolicy)) {
		m, err := fit(slices.DeleteFunc(slices.Clone(samples), func(s sample) bool { return s.policy == policy }))
		if err != nil {
			return nil, err
		}
		tried = append(tried, m.try(byPolicy[policy])...)
	}
	return tried, nil
}
