package widths

import (
	"context"
	"math"

	"github.com/wayout/wayout/internal/harness"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb"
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
				s.advance(0, r.Accesses)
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
	h, err := harness.New(config, quickMemory)
	if err != nil {
		return err
	}
	meters := map[string]int{}
	for _, param := range s.params {
		meters[param] = addMeter(h.Netlist, param)
	}
	if err := s.start(h, nil); err != nil {
		return err
	}
	defer h.Sim.Close()

	j := judge{config: config, trace: trace, label: s.recordings[trace].label}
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
				Trace: j.trace, Access: j.accesses + uint64(i) + 1,
				Set:     j.config.SetOf(accesses[i].Address),
				Evicted: j.label(outcome.Evicted), ReferenceEvicted: j.label(j.expected[i].address),
			}
		}
	}
	j.accesses += uint64(len(outcomes))
	j.expected = append(j.expected[:0], j.expected[len(outcomes):]...)
	return nil
}

// score sums up a finished trial, with the saturations of the given parameters.
func (s *study) score(t *trial, params ...string) Score {
	score := Score{
		Policy: t.config.Policy.String(), Loss: math.Inf(-1),
		StateBits: t.cost.PolicyTotal, AreaUM2: t.cost.Unit.AreaUM2,
	}
	var accesses uint64
	for i, r := range t.runs {
		accesses += r.accesses
		score.Hits += r.hits
		score.Loss = max(score.Loss, (float64(s.recordings[i].Hits)-float64(r.hits))/float64(max(1, r.accesses)))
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
