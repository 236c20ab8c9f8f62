package widths

import (
	"context"
	"errors"
	"io"

	"github.com/wayout/wayout/rtl/sim"
	"github.com/wayout/wayout/tb/internal/harness"
	"github.com/wayout/wayout/traces"
)

// Victims do not depend on memory's latency, so the shortest will do.
var quickMemory = harness.Options{MemLatency: 1}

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
	h, err := harness.New(s.reference, quickMemory)
	if err != nil {
		return err
	}
	w := newWatcher(h.Netlist, s.params)
	if err := s.start(h, w.probes); err != nil {
		return err
	}
	defer h.Sim.Close()
	if len(w.probes) > 0 {
		h.Watch = w.watch
	}

	batches := make(chan batch, 8)
	go readAhead(ctx, trace, batches)
	for err == nil {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case next := <-batches:
			if err = next.err; err == nil {
				err = h.Feed(next.accesses, r.add)
				s.advance(uint64(len(next.accesses)), 0)
			}
		}
	}
	if !errors.Is(err, io.EOF) {
		return err
	}
	r.Records = trace.Records()
	err = h.Drain(r.add)
	s.census.add(w.tallies)
	return err
}

// batch is the next accesses, or how the trace ended.
type batch struct {
	accesses []traces.Access
	err      error
}

// readAhead parses on another core, and keeps a silent pipe from blocking Ctrl-C.
func readAhead(ctx context.Context, trace *traces.Reader, batches chan<- batch) {
	for {
		accesses := make([]traces.Access, harness.Batch)
		count, err := trace.Read(accesses)
		select {
		case batches <- batch{accesses[:count], err}:
		case <-ctx.Done():
			return
		}
		if err != nil {
			return
		}
	}
}

// start puts a circuit on the engine and resets it.
func (s *study) start(h *harness.Harness, probes []sim.Probe) error {
	err := sim.ErrNoCompiler
	if s.Engine != "interp" {
		err = h.Start(sim.Compile, probes)
	}
	if errors.Is(err, sim.ErrNoCompiler) {
		err = h.Start(sim.Interpret, probes)
	}
	if err == nil {
		h.Reset()
	}
	return err
}
