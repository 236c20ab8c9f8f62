// Package replay records what one set of a cache does, access by access and
// cycle by cycle, and says why each block was evicted.
//
// Every value is read from the running circuit, and every reason from its
// netlist and its [sets.Notes], so it serves a policy of your own too.
//
// [Record] makes a [Recording]. [Scan] finds the accesses that are worth one.
package replay

import (
	"context"
	"errors"
	"fmt"

	"github.com/wayout/wayout/sets"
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
	// Limit is the most steps to record; 0 means 1000. A recording
	// also ends once it takes about 256 MiB.
	Limit int
	// Each, if it is not nil, takes every step as it ends. The recording then
	// keeps none and has no limit. An error from Each ends Record.
	Each func(*Recording, Step) error

	// Warmup is how many accesses at the start are recorded, but not counted.
	Warmup uint64

	// Engine is "rtl" or "interp", or "golden" for opt. Empty means the fastest that can run.
	Engine string
	// MemLatency is in cycles; 0 means tb.DefaultMemLatency.
	MemLatency int
}

// AllSets records every access, each with the set that it uses.
const AllSets = -1

// Record drives a whole trace, which must not have been read yet, through a
// cache's circuit. If ctx ends first, Record returns its error, and a read of
// the trace may still be waiting for input.
//
// Opt has no circuit, since it must see the future, so for opt Record holds the whole
// trace. Its steps have no registers and no cycles, and a reason says when the blocks are next used.
func Record(ctx context.Context, config sets.Config, trace *traces.Reader, options Options) (*Recording, error) {
	if err := options.Check(config); err != nil {
		return nil, err
	}
	if err := harness.Fit(trace, config); err != nil {
		return nil, err
	}
	s, record := newSelection(config, trace, options), recordCircuit
	if !config.Policy.HasCircuit() {
		record = recordFuture
	}
	if err := record(ctx, s, trace); err != nil {
		return nil, err
	}
	if options.First > max(1, s.Accesses) {
		return nil, fmt.Errorf("found access %d as the first to show, but the trace has only %d",
			options.First, s.Accesses)
	}
	return s.Recording, nil
}

// Check says why Record would refuse these options for a cache, without reading a trace.
func (o Options) Check(config sets.Config) error {
	switch err := config.Check(); {
	case err != nil:
		return err
	case config.Prefetch > 0:
		return errors.New("cannot replay with --prefetch, since prefetches change sets between accesses; " +
			"`wayout view` shows them")
	case o.Set < AllSets || o.Set >= config.Sets:
		return fmt.Errorf("found set %d to show, expected 0 to %d", o.Set, config.Sets-1)
	case o.Last > 0 && o.First > o.Last:
		return fmt.Errorf("found accesses %d to %d to show, expected the lower number first", o.First, o.Last)
	case o.Limit < 0:
		return fmt.Errorf("found a limit of %d steps, expected at least 1", o.Limit)
	}
	if err := harness.CheckLatency(o.MemLatency); err != nil {
		return err
	}
	if !config.Policy.HasCircuit() {
		return checkFuture(config, o.Engine)
	}
	return checkCircuit(config, o.Engine)
}
