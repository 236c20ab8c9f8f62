package replay

import (
	"cmp"
	"context"
	"errors"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb"
	"github.com/wayout/wayout/tb/internal/batches"
	"github.com/wayout/wayout/tb/internal/harness"
	"github.com/wayout/wayout/traces"
)

// Eviction is an access on which any of the scanned policies evicts.
type Eviction struct {
	Access  uint64 // counted from 1
	Set     int
	Differs bool // not all evict the same block
}

var errEnough = errors.New("seen enough")

// Scan finds the accesses that are worth recording, at the speed of a plain run. It drives
// an unread trace through a cache under each of several policies, which take the place of its
// own, and calls visit for each eviction until that returns false. The engine is as in [Options].
func Scan(
	ctx context.Context, cache sets.Config, policies []sets.Spec, trace *traces.Reader,
	engine string, visit func(Eviction) (more bool),
) error {
	if len(policies) == 0 {
		return errors.New("found no policy, expected at least one")
	}
	s := scanner{cache: cache, visit: visit, outcomes: make([][]harness.Outcome, len(policies))}
	for _, cache.Policy = range policies {
		if err := cmp.Or(Options{Engine: engine}.Check(cache), checkCircuit(cache, engine)); err != nil {
			return err
		}
		h, err := harness.New(cache, harness.Options{Engine: engine, MemLatency: tb.DefaultMemLatency})
		if err != nil {
			return err
		}
		defer h.Close()
		if err := h.Start(); err != nil {
			return err
		}
		s.harnesses = append(s.harnesses, h)
	}
	if err := harness.Fit(trace, cache); err != nil {
		return err
	}
	err := batches.Ahead(ctx, trace, func(batch []traces.Access) error {
		return s.advance(func(h *harness.Harness, sink harness.Sink) error { return h.Feed(batch, sink) })
	})
	if err == nil {
		err = s.advance((*harness.Harness).Drain)
	}
	if errors.Is(err, errEnough) {
		return nil
	}
	return err
}

// scanner keeps a harness for each policy in step.
type scanner struct {
	cache     sets.Config
	visit     func(Eviction) bool
	harnesses []*harness.Harness

	done     uint64 // accesses
	answered []traces.Access
	outcomes [][]harness.Outcome // of those, by harness
}

// advance runs each harness, and visits the evictions among the accesses that they answer.
func (s *scanner) advance(run func(*harness.Harness, harness.Sink) error) error {
	for i, h := range s.harnesses {
		s.answered, s.outcomes[i] = s.answered[:0], s.outcomes[i][:0]
		err := run(h, func(accesses []traces.Access, more []harness.Outcome) error {
			s.answered, s.outcomes[i] = append(s.answered, accesses...), append(s.outcomes[i], more...)
			return nil
		})
		if err != nil {
			return err
		}
	}
	for i, access := range s.answered {
		s.done++
		evicts, differs := compareAt(s.outcomes, i)
		if evicts && !s.visit(Eviction{s.done, s.cache.SetOf(access.Address), differs}) {
			return errEnough
		}
	}
	return nil
}

func compareAt(outcomes [][]harness.Outcome, i int) (evicts, differs bool) {
	first := &outcomes[0][i]
	for _, list := range outcomes {
		other := &list[i]
		evicts = evicts || other.Evicts
		differs = differs || other.Evicts != first.Evicts || other.Evicts && other.Evicted != first.Evicted
	}
	return evicts, differs
}
