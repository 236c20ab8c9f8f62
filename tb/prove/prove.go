// Package prove decides whether two policies pick the same victims on every
// trace of reads and writes. It reads only their netlists, so it serves any policy.
package prove

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"time"

	"github.com/wayout/wayout/rtl/prove"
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
	// "random search" or, for Unknown, "none".
	Method string

	// AnySets says that Same holds for every number of sets that both policies
	// take, since each set decides alike and on its own.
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
	Block      uint64
	Write, Hit bool
	Ways       [2]int // that each policy hit or filled; -1 for a write that fills no line
}

// maxModelNodes limits how far a search of many cycles is unrolled.
const maxModelNodes = 1 << 19

// Compare compares the policy of config with another in the same cache. It
// works until it has an answer or ctx ends, and the verdict is then Unknown.
//
// Traces are of 64-bit block numbers: the line size and the address width are ignored.
func Compare(ctx context.Context, config sets.Config, other sets.Spec) (Result, error) {
	config.Line, config.AddrBits = 1, 0
	units, err := newUnits(config, other)
	if err != nil {
		return Result{}, err
	}
	r := Result{Verdict: Same, Method: "identical circuits"}
	if !reflect.DeepEqual(units[0].Netlist, units[1].Netlist) {
		r, err = check(ctx, units)
	}
	if err != nil && errors.Is(err, ctx.Err()) {
		return r, nil
	}
	r.AnySets = r.Verdict == Same && holdsForAnySets(ctx, units)
	return r, err
}

func newUnits(config sets.Config, other sets.Spec) (units [2]*unit, err error) {
	if units[0], err = newUnit(config); err == nil {
		config.Policy = other
		units[1], err = newUnit(config)
	}
	return units, err
}

func check(ctx context.Context, units [2]*unit) (Result, error) {
	// The searches stop a little early, to leave time for a replay.
	searching := ctx
	if deadline, ok := ctx.Deadline(); ok {
		var stop context.CancelFunc
		searching, stop = context.WithDeadline(ctx, deadline.Add(-time.Until(deadline)/16))
		defer stop()
	}
	for {
		m := newModel(units)
		problem := m.problem()
		found, err := prove.Check(searching, problem)
		r := Result{
			Verdict: Unknown, Method: "none",
			Depth: m.config.Ways + found.Depth, States: found.States, Random: found.Walked, Facts: found.Facts,
		}
		if found.Proved {
			r.Verdict, r.Method = Same, string(found.Method)
		}
		if found.Run == nil {
			return r, err
		}
		trace, err := m.trace(ctx, problem.Moves, found.Run)
		if err == nil {
			trace, err = replay(ctx, [2]sets.Config{units[0].config, units[1].config}, trace)
		}
		switch {
		case err != nil:
			return r, err
		case len(trace) == len(found.Run):
			r.Verdict, r.Method, r.Trace, r.Shortest = Differs, string(found.Method), trace, found.Shortest
			return r, nil
		case len(trace) > 0 || !units[0].mayWait() && !units[1].mayWait():
			return r, errors.New("a counterexample did not replay on the simulator, which is a bug in prove")
		}
		// The caches agree, so a search only ran out of room in the model.
		if err := allowLongerSearches(units); err != nil {
			return r, err
		}
	}
}

func allowLongerSearches(units [2]*unit) error {
	for _, u := range units {
		if !u.mayWait() {
			continue
		}
		if 2*u.cycles*len(u.Nodes) > maxModelNodes {
			return fmt.Errorf("a search for a victim takes more than %d cycles, which is past the limit for %s", u.cycles, u.config.Policy.Name())
		}
		u.cycles *= 2
	}
	return nil
}

// holdsForAnySets reports whether every number of sets gives the very model
// that was proved. A policy may build other logic for a larger cache, so it
// takes a look at each.
func holdsForAnySets(ctx context.Context, proved [2]*unit) bool {
	// One cycle of a search shows all its logic.
	modelOf := func(units [2]*unit) *model {
		units[0].cycles, units[1].cycles = 1, 1
		return newModel(units)
	}
	want := modelOf(proved)
	a, b := proved[0].config, proved[1].config
	for a.Sets = 1; a.CheckGeometry() == nil; a.Sets *= 2 {
		if b.Sets = a.Sets; a.Check() != nil || b.Check() != nil {
			continue
		}
		units, err := newUnits(a, b.Policy)
		if err != nil || ctx.Err() != nil || !units[0].isLocal() || !units[1].isLocal() || !reflect.DeepEqual(modelOf(units).Netlist, want.Netlist) {
			return false
		}
	}
	return true
}
