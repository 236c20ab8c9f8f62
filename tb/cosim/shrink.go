package cosim

import (
	"context"
	"slices"
)

// shrinkBudget bounds the search for a short sequence, in simulated steps. Starting
// the simulator counts as runCost of them.
const shrinkBudget, runCost = 400_000, 150

// shrinker keeps the shortest steps so far that end in one kind of fault.
type shrinker struct {
	*checker
	ctx    context.Context
	fault  string
	best   []Step
	budget int
	err    error
}

func (k *checker) shrink(ctx context.Context, steps []Step, fault string) ([]Step, error) {
	s := &shrinker{checker: k, ctx: ctx, fault: fault, best: steps, budget: shrinkBudget}
	line := func(step Step) uint64 { return step.Address >> k.config.OffsetBits() }

	faultySet := k.config.SetOf(steps[len(steps)-1].Address)
	s.tryWithout(func(step Step) bool { return k.config.SetOf(step.Address) != faultySet })
	// A fault seldom needs the distant past.
	for tail := 2 * k.config.Ways; tail < len(s.best); tail *= 2 {
		s.try(s.best[len(s.best)-tail:])
	}
	for before := len(s.best) + 1; len(s.best) < before; {
		before = len(s.best)
		s.dropRuns()
		for i := 0; i < len(s.best); i++ {
			block := line(s.best[i])
			s.tryWithout(func(step Step) bool { return line(step) == block })
		}
	}
	s.simplify(func(step *Step) { step.Write = false })
	s.simplify(func(step *Step) { step.Idle, step.latency = 0, 0 })
	s.simplify(func(step *Step) { step.Reset = false })
	s.simplify(func(step *Step) { step.Address = line(*step) << k.config.OffsetBits() })
	return s.best, s.err
}

func (s *shrinker) tryWithout(drop func(Step) bool) {
	s.try(slices.DeleteFunc(slices.Clone(s.best), drop))
}

// dropRuns tries to do without each half, then each quarter, and so on.
func (s *shrinker) dropRuns() {
	for length := (len(s.best) + 1) / 2; length > 0; length /= 2 {
		for at := 0; at < len(s.best); {
			if !s.try(slices.Concat(s.best[:at], s.best[min(at+length, len(s.best)):])) {
				at += length
			}
		}
	}
}

// simplify changes all steps or, failing that, as many as it can.
func (s *shrinker) simplify(change func(*Step)) {
	all := slices.Clone(s.best)
	for i := range all {
		change(&all[i])
	}
	s.try(all)
	for i := 0; i < len(s.best); i++ {
		one := slices.Clone(s.best)
		change(&one[i])
		s.try(one)
	}
}

// try keeps the steps, up to the fault, if they still show it.
func (s *shrinker) try(steps []Step) bool {
	if len(steps) == 0 || s.budget <= 0 || s.err != nil || slices.Equal(steps, s.best) {
		return false
	}
	steps = slices.Clone(steps)
	s.budget -= runCost + len(steps) + s.config.Sets/4
	if s.fault == "silent" {
		s.budget -= maxSearchCycles / 4
	}
	var found finding
	if found, s.err = s.run(s.ctx, steps, false); s.err != nil || found.word != s.fault {
		if found.word == "stuck" {
			s.budget = 0 // each such run takes all our patience
		}
		return false
	}
	s.best = steps[:found.access]
	return true
}
