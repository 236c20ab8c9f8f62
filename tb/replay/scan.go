package replay

import (
	"context"
	"errors"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb/internal/batches"
	"github.com/wayout/wayout/tb/internal/harness"
	"github.com/wayout/wayout/traces"
)

// ScanOptions says what to scan for.
type ScanOptions struct {
	// Policies each take the place of the cache's own.
	Policies []sets.Spec
	// Engine is as in Options.
	Engine string
	// Visit is called for each eviction, until it returns false.
	Visit func(Eviction) (more bool)
}

// Eviction is an access on which any of the scanned policies evicts.
type Eviction struct {
	Access  uint64 // counted from 1
	Set     int
	Differs bool // not all evict the same block
}

var errEnough = errors.New("seen enough")

// Scan finds the accesses that are worth recording, at the speed of a plain run.
// It drives an unread trace through a cache under each of several policies.
func Scan(ctx context.Context, cache sets.Config, trace *traces.Reader, options ScanOptions) error {
	if len(options.Policies) == 0 {
		return errors.New("found no policy, expected at least one")
	}
	var harnesses []*harness.Harness
	for _, cache.Policy = range options.Policies {
		h, err := Options{Engine: options.Engine}.harness(cache)
		if err == nil {
			err = h.Start()
		}
		if err != nil {
			return err
		}
		defer h.Close()
		harnesses = append(harnesses, h)
	}
	if err := harness.Fit(trace, cache); err != nil {
		return err
	}

	var done uint64
	var answered []traces.Access
	outcomes := make([][]harness.Outcome, len(harnesses))
	advance := func(run func(*harness.Harness, harness.Sink) error) error {
		for i, h := range harnesses {
			answered, outcomes[i] = answered[:0], outcomes[i][:0]
			err := run(h, func(accesses []traces.Access, more []harness.Outcome) error {
				answered, outcomes[i] = append(answered, accesses...), append(outcomes[i], more...)
				return nil
			})
			if err != nil {
				return err
			}
		}
		for i, access := range answered {
			done++
			if evicts, differs := compareAt(outcomes, i); evicts && !options.Visit(Eviction{done, cache.SetOf(access.Address), differs}) {
				return errEnough
			}
		}
		return nil
	}

	err := batches.Ahead(ctx, trace, func(batch []traces.Access) error {
		return advance(func(h *harness.Harness, sink harness.Sink) error { return h.Feed(batch, sink) })
	})
	if err == nil {
		err = advance((*harness.Harness).Drain)
	}
	if errors.Is(err, errEnough) {
		return nil
	}
	return err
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
