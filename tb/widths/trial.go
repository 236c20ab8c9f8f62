package widths

import (
	"context"
	"math"
	"slices"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb"
	"github.com/wayout/wayout/tb/internal/harness"
	"github.com/wayout/wayout/traces"
)

// trial is one spec on all the traces.
type trial struct {
	config   sets.Config
	proved   bool // to do as the reference does, so that it need not run
	finished bool
	runs     []run // one a trace
	cost     tb.Cost
}

// run is one spec on one trace.
type run struct {
	accesses, hits, changed uint64
	first                   *Change
	lost                    map[string]uint64 // increments, by parameter
}

// plan asks for a trial of a cache that can be built. runPlanned fills it in.
func (s *study) plan(config sets.Config) *trial {
	spec := config.Policy.String()
	if s.trials[spec] == nil {
		s.trials[spec] = &trial{config: config, runs: make([]run, len(s.recordings))}
	}
	return s.trials[spec]
}

func (s *study) runPlanned(ctx context.Context) error {
	var pending []*trial
	for _, t := range s.trials {
		if t.finished {
			continue
		}
		t.finished, pending = true, append(pending, t)
		for i, r := range s.recordings {
			if t.proved {
				t.runs[i] = run{accesses: r.Accesses, hits: r.Hits}
			} else {
				s.advance(0, r.warmup+r.Accesses)
			}
		}
	}

	group, running := onEveryCore(ctx)
	for _, t := range pending {
		for i := 0; i < len(t.runs) && !t.proved; i++ {
			group.Go(func() error { return s.replay(running, t.config, i, &t.runs[i]) })
		}
		group.Go(func() (err error) {
			if err = running.Err(); err == nil {
				t.cost, err = tb.CostOf(t.config)
			}
			return err
		})
	}
	return group.Wait()
}

// replay runs a cache on one of the recorded traces.
func (s *study) replay(ctx context.Context, config sets.Config, trace int, into *run) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	h, err := s.newHarness(config)
	if err != nil {
		return err
	}
	meters := map[string]int{}
	for _, param := range s.params {
		meters[param] = addMeter(h.Netlist, param)
	}
	if err := h.Start(); err != nil {
		return err
	}
	defer h.Close()

	j := judge{config: config, trace: trace, label: s.recordings[trace].label}
	h.AfterWarmup(s.Warmup, func() {
		j.run = run{first: j.first}
		for _, meter := range meters {
			h.Sim.Poke(meter, 0, 0)
		}
	})
	err = s.recordings[trace].replay(func(accesses []traces.Access, victims []victim) error {
		if err := ctx.Err(); err != nil {
			return err
		}
		s.advance(uint64(len(accesses)), 0)
		j.expected = append(j.expected, victims...)
		return h.Feed(accesses, j.compare)
	})
	if err == nil {
		err = h.Drain(j.compare)
	}
	j.lost = map[string]uint64{}
	for param, meter := range meters {
		var count [1]uint64
		h.Sim.Peek(meter, 0, count[:])
		j.lost[param] = count[0]
	}
	*into = j.run
	return err
}

// judge compares a run's victims with the reference's.
type judge struct {
	run
	config   sets.Config
	trace    int
	seen     uint64 // accesses, with those of the warm-up
	label    func(address uint64) string
	expected []victim // for the accesses whose outcomes are yet to come
}

// compare looks at blocks, not ways: after one change, a block may sit in
// different ways of the two caches.
func (j *judge) compare(accesses []traces.Access, outcomes []harness.Outcome) error {
	for i := range outcomes {
		outcome := &outcomes[i]
		if outcome.Hit {
			j.hits++
		}
		if !outcome.Evicts || j.expected[i] == (victim{true, outcome.Evicted}) {
			continue
		}
		if j.changed++; j.first == nil {
			j.first = &Change{
				Trace: j.trace, Access: j.seen + uint64(i) + 1,
				Set:     j.config.SetOf(accesses[i].Address),
				Evicted: j.label(outcome.Evicted), ReferenceEvicted: j.label(j.expected[i].address),
			}
		}
	}
	j.seen += uint64(len(outcomes))
	j.accesses += uint64(len(outcomes))
	j.expected = append(j.expected[:0], j.expected[len(outcomes):]...)
	return nil
}

// lostHits is how many more misses than the reference a finished trial has on one trace.
func (s *study) lostHits(t *trial, trace int) float64 {
	return float64(s.recordings[trace].Hits) - float64(t.runs[trace].hits)
}

// isExact reports whether a finished trial evicts just as the reference does.
func (t *trial) isExact() bool {
	return !slices.ContainsFunc(t.runs, func(r run) bool { return r.first != nil })
}

// tolerates reports whether a finished trial is within the tolerances on every trace.
func (s *study) tolerates(t *trial) bool {
	const rounding = 1 + 1e-12 // or 29% of 100 misses would be a little under 29
	for i, r := range s.recordings {
		if s.MissTolerance != nil && s.lostHits(t, i) > *s.MissTolerance*float64(r.Misses)*rounding {
			return false
		}
	}
	return s.score(t).Loss <= s.Tolerance
}

// score sums up a finished trial, with the saturations of the given parameters.
func (s *study) score(t *trial, params ...string) Score {
	score := Score{
		Policy: t.config.Policy.String(), Loss: math.Inf(-1), MissIncrease: math.Inf(-1),
		StateBits: t.cost.PolicyTotal, AreaUM2: t.cost.Unit.AreaUM2,
	}
	var accesses uint64
	for i, r := range t.runs {
		accesses += r.accesses
		score.Hits += r.hits
		score.Misses += r.accesses - r.hits
		score.Loss = max(score.Loss, s.lostHits(t, i)/float64(max(1, r.accesses)))
		score.MissIncrease = max(score.MissIncrease, s.lostHits(t, i)/float64(max(1, s.recordings[i].Misses)))
		score.ChangedVictims += r.changed
		if score.FirstChange == nil {
			score.FirstChange = r.first
		}
		for _, param := range params {
			score.Saturations += r.lost[param]
		}
	}
	score.HitRatio = float64(score.Hits) / float64(max(1, accesses))
	return score
}
