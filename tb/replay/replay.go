// Package replay records what one set of a cache does, access by access and
// cycle by cycle, and says why each block was evicted.
//
// Every value is read from the running circuit, and every reason from its
// netlist, so it serves a policy of your own too.
package replay

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb"
	"github.com/wayout/wayout/tb/internal/batches"
	"github.com/wayout/wayout/tb/internal/harness"
	"github.com/wayout/wayout/traces"
)

// Options says what to record. The zero value records the start of set 0.
type Options struct {
	// Set is the set to follow, or AllSets.
	Set int
	// First and Last bound the window, in accesses of the whole trace counted
	// from 1. 0 means no bound.
	First, Last uint64
	// Limit is the most steps to record; 0 means DefaultLimit. A recording
	// also ends once it takes about 256 MiB.
	Limit int
	// Each, if it is not nil, takes every step as it ends. The recording then
	// keeps none and has no limit. An error from Each ends Record.
	Each func(*Recording, Step) error

	// Warmup is how many accesses at the start are recorded, but not counted.
	Warmup uint64

	// Engine is "rtl", which empty means too, or "interp".
	Engine string
	// MemLatency is in cycles; 0 means tb.DefaultMemLatency.
	MemLatency int
}

const (
	// AllSets records every access, each with the set that it uses.
	AllSets = -1
	// DefaultLimit is the most steps in a recording, unless Options says otherwise.
	DefaultLimit = 1000
)

// Record drives a whole trace, which must not have been read yet, through a
// cache's circuit. If ctx ends first, Record returns its error, and a read of
// the trace may still be waiting for input.
func Record(ctx context.Context, config sets.Config, trace *traces.Reader, options Options) (*Recording, error) {
	h, err := options.harness(config)
	if err != nil {
		return nil, err
	}
	if err := harness.Fit(trace, config); err != nil {
		return nil, err
	}
	r := newRecorder(h, newSelection(config, trace, options))
	if err := h.Start(); err != nil {
		return nil, err
	}
	defer h.Close()

	if err := batches.Ahead(ctx, trace, func(batch []traces.Access) error { return r.feed(ctx, batch) }); err != nil {
		return nil, err
	}
	if err := r.drain(); err != nil {
		return nil, err
	}
	return r.finish()
}

// Check says why Record would refuse these options for a cache, without reading a trace.
func (o Options) Check(config sets.Config) error {
	if err := o.checkWindow(config); err != nil {
		return err
	}
	if err := config.CheckCircuit(); err != nil {
		return fmt.Errorf("there are no registers to show: %w", err)
	}
	if err := harness.CheckEngine(o.Engine); err != nil {
		return fmt.Errorf("%w, which have registers to show", err)
	}
	return nil
}

// checkWindow is the part of Check that needs no circuit.
func (o Options) checkWindow(config sets.Config) error {
	switch err := config.Check(); {
	case err != nil:
		return err
	case config.Prefetch > 0:
		return errors.New("cannot replay with --prefetch, since prefetches change sets between accesses; `wayout view` shows them")
	case o.Set < AllSets || o.Set >= config.Sets:
		return fmt.Errorf("found set %d to show, expected 0 to %d", o.Set, config.Sets-1)
	case o.Last > 0 && o.First > o.Last:
		return fmt.Errorf("found accesses %d to %d to show, expected the lower number first", o.First, o.Last)
	case o.Limit < 0:
		return fmt.Errorf("found a limit of %d steps, expected at least 1", o.Limit)
	}
	return harness.CheckLatency(o.MemLatency)
}

func (o Options) harness(config sets.Config) (*harness.Harness, error) {
	if err := o.Check(config); err != nil {
		return nil, err
	}
	latency := cmp.Or(o.MemLatency, tb.DefaultMemLatency)
	return harness.New(config, harness.Options{Engine: o.Engine, MemLatency: latency})
}
