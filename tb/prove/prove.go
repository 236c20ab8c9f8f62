// Package prove decides whether two policies pick the same victims on every
// trace of reads and writes. It reads only their netlists, so it serves any policy.
package prove

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"time"

	"github.com/wayout/wayout/rtl/modelcheck"
	"github.com/wayout/wayout/sets"
)

// Verdict is the answer.
type Verdict string

// The verdicts.
const (
	Same    Verdict = "same"    // proved for every trace
	Differs Verdict = "differs" // shown by a trace that was replayed on both caches
	Unknown Verdict = "unknown" // time ran out
)

// Result is a verdict and what stands behind it.
type Result struct {
	Verdict Verdict
	// Method is "identical circuits", "breadth-first search", "induction",
	// "random search", "bounded search" or, for Unknown, "none".
	Method string

	// Sets is the number of sets that the verdict is about.
	Sets int
	// AnySets says that Same holds for every number of sets that both policies
	// take, and not only for the one that was given.
	AnySets bool
	// Trace is, for Differs, a trace on whose last access the two fill different ways.
	Trace    []Access
	Shortest bool // no shorter trace tells them apart

	Depth  int   // no trace of up to so many accesses tells them apart
	States int   // pairs of states that the breadth-first search reached
	Random int64 // random accesses that were tried
	Facts  int   // in the invariant, if induction found one
}

// Access is one step of a counterexample.
type Access struct {
	Block      uint64 // its address, divided by the line size
	Process    int
	Write, Hit bool
	Ways       [2]int // that each policy hit or filled; -1 for a write that fills no line
}

// maxModelNodes limits how far a search of many cycles is unrolled.
const maxModelNodes = 1 << 19

// Compare compares the policy of config with another in the same cache. It
// works until it has an answer or ctx ends, and the verdict is then Unknown.
//
// If config.Sets is 0, it takes the fewest sets that both policies accept. Should
// they agree there but perhaps not in more, it also looks briefly in 64 sets, and
// a difference there becomes the answer.
//
// Prefetching and further levels are ignored: to a policy they are only other traces.
func Compare(ctx context.Context, config sets.Config, other sets.Spec) (Result, error) {
	config.Prefetch, config.Next = 0, nil
	if config.Sets == 0 {
		return compareInFewAndMany(ctx, config, other)
	}
	r, err := compare(ctx, config, other)
	r.Sets = config.Sets
	return r, err
}

func compare(ctx context.Context, config sets.Config, other sets.Spec) (Result, error) {
	units, err := newUnits(config, other)
	if err != nil {
		return Result{}, err
	}
	if areIdentical(units) {
		anySets := atEverySetCount(ctx, units, areIdentical)
		return Result{Verdict: Same, Method: "identical circuits", AnySets: anySets}, nil
	}
	r, err := check(ctx, units)
	if ctx.Err() != nil && errors.Is(err, ctx.Err()) {
		return r, nil
	}
	if err != nil {
		return Result{}, err
	}
	r.AnySets = r.Verdict == Same && holdsForAnySets(ctx, units)
	return r, nil
}

func areIdentical(units [2]*unit) bool { return reflect.DeepEqual(units[0].Netlist, units[1].Netlist) }

func newUnits(config sets.Config, other sets.Spec) (units [2]*unit, err error) {
	if units[0], err = newUnit(config); err == nil {
		config.Policy = other
		units[1], err = newUnit(config)
	}
	return units, err
}

func check(ctx context.Context, units [2]*unit) (Result, error) {
	for _, u := range units {
		if err := u.prepare(); err != nil {
			return Result{}, err
		}
	}
	// The searches stop a little early, to leave time for a replay.
	searching := ctx
	if deadline, ok := ctx.Deadline(); ok {
		var stop context.CancelFunc
		searching, stop = context.WithDeadline(ctx, deadline.Add(-time.Until(deadline)/16))
		defer stop()
	}
	for {
		m, err := newModel(searching, units)
		if err != nil {
			return Result{}, err
		}
		found, err := modelcheck.Check(searching, &m.Netlist, m.bad, m.hints())
		r := Result{
			Verdict: Unknown, Method: "none",
			Depth: found.Depth, States: found.States, Random: found.Walked, Facts: found.Facts,
		}
		if found.Proved {
			r.Verdict, r.Method = Same, found.Method
		}
		if found.Run == nil {
			return r, err
		}
		f, err := m.follow(ctx, found.Run)
		if err == nil {
			err = errors.Join(units[0].recoverFrom(f, 0), units[1].recoverFrom(f, 1))
		}
		if err == nil && (f.stuck[0] || f.stuck[1]) {
			continue
		}
		if err == nil {
			err = replay(ctx, units, f.trace)
		}
		if err == nil {
			r.Verdict, r.Method, r.Trace, r.Shortest = Differs, found.Method, f.trace, found.Shortest
		}
		return r, err
	}
}

// recoverFrom makes more room if the unit's search ran out of it, and refuses
// a unit that breaks the contract.
func (u *unit) recoverFrom(f failure, side int) error {
	switch {
	case f.stuck[side] && 2*u.cycles*len(u.Nodes) > maxModelNodes:
		return fmt.Errorf("%s names no victim within %d cycles, which is the limit for a circuit of its size",
			u.config.Policy, u.cycles)
	case f.stuck[side]:
		u.cycles *= 2
	case f.victims[side] >= u.config.Ways:
		return fmt.Errorf("%s can name way %d as its victim, expected 0 to %d",
			u.config.Policy, f.victims[side], u.config.Ways-1)
	}
	return nil
}
