package widths

import (
	"context"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb/internal/batches"
	"github.com/wayout/wayout/tb/internal/harness"
	"github.com/wayout/wayout/traces"
)

// runReference reads each trace through the reference. That records its
// victims, and takes a census of its counters' values.
func (s *study) runReference(ctx context.Context, readers []*traces.Reader) error {
	for _, trace := range readers {
		if err := harness.Fit(trace, s.given); err != nil {
			return err
		}
		r, err := newRecording(trace)
		if err != nil {
			return err
		}
		s.recordings = append(s.recordings, r)
	}
	s.census = &census{tallies: make([]tally, len(s.params))}
	group, ctx := onEveryCore(ctx)
	for i, trace := range readers {
		group.Go(func() error { return s.record(ctx, trace, s.recordings[i]) })
	}
	err := group.Wait()
	s.done = 0
	return err
}

func (s *study) record(ctx context.Context, trace *traces.Reader, r *recording) error {
	h, err := s.newHarness(s.reference)
	if err != nil {
		return err
	}
	w := newWatcher(h.Netlist, s.params)
	h.Probes = w.probes
	if err := h.Start(); err != nil {
		return err
	}
	defer h.Close()
	if len(w.probes) > 0 {
		h.Watch = w.watch
	}
	h.AfterWarmup(s.Warmup, func() {
		r.endWarmup()
		w.endWarmup()
	})

	err = batches.Ahead(ctx, trace, func(accesses []traces.Access) error {
		defer s.advance(uint64(len(accesses)), 0)
		return h.Feed(accesses, r.add)
	})
	if err != nil {
		return err
	}
	r.Records = trace.Records()
	err = h.Drain(r.add)
	r.Misses = r.Accesses - r.Hits
	s.census.add(w.tallies)
	return err
}

// newHarness takes the quickest memory, since victims do not depend on its latency.
func (s *study) newHarness(config sets.Config) (*harness.Harness, error) {
	return harness.New(config, harness.Options{Engine: s.Engine, MemLatency: 1, Waits: harness.CountAllWaits})
}
