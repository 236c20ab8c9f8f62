package tb

import (
	"fmt"
	"reflect"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
	"github.com/wayout/wayout/tb/internal/golden"
	"github.com/wayout/wayout/traces"
)

// HasGolden reports whether a policy has the name and the parameters of a
// golden model, so that [Options.Verify] can score it against that.
func HasGolden(p sets.Policy) bool {
	builtIn, err := policy.Find(p.Name)
	return err == nil && golden.Has(p.Name) && reflect.DeepEqual(builtIn.Params, p.Params)
}

// goldenStandsIn reports whether a golden model may run in place of a level's policy.
// A name is not enough: a user's own circuit can take that of a built-in policy.
func goldenStandsIn(level sets.Config) bool {
	builtIn, err := policy.Parse(level.Policy.String())
	switch {
	case err != nil || !HasGolden(level.Policy.Policy()):
		return false
	case builtIn.SharesPolicy(level.Policy):
		return true
	case !builtIn.HasCircuit():
		return !level.Policy.HasCircuit()
	}
	// It is a copy, as policy.Find hands out, so see whether it still builds the same circuit.
	level.Ways = min(level.Ways, sets.MaxCircuitWays)
	own, ownErr := sets.UnitCircuit(level)
	level.Policy = builtIn
	original, err := sets.UnitCircuit(level)
	return ownErr == nil && err == nil && reflect.DeepEqual(own, original)
}

// newGolden returns the golden model of a cache's first level.
func newGolden(c sets.Config) (*golden.Cache, error) {
	return golden.New(golden.Config{
		Policy: c.Policy.Name(), Params: c.Policy, Sets: c.Sets, Ways: c.Ways,
		WriteThrough: c.WriteThrough, NoWriteAllocate: c.NoWriteAllocate,
		Processes: c.Processes, ProcessShift: c.AddressBits() - c.ProcessBits() - c.OffsetBits(),
	})
}

// foresee shows a golden model all its accesses beforehand, if it needs the future.
func foresee(cache *golden.Cache, c sets.Config, batches ...[]traces.Access) {
	if !cache.NeedsFuture() {
		return
	}
	count := 0
	for _, accesses := range batches {
		count += len(accesses)
	}
	blocks := make([]uint64, 0, count)
	for _, accesses := range batches {
		for _, access := range accesses {
			blocks = append(blocks, access.Address>>c.OffsetBits())
		}
	}
	cache.Foresee(blocks)
}

// Decision is what a cache did with one access.
type Decision struct {
	Evicted   uint64 // the block that went, if Evicts: its address divided by the line size
	Way       int32  // the way hit or filled; -1 for a write miss without allocation
	Hit       bool
	Evicts    bool
	Writeback bool // the block that went was dirty
}

// Decide returns what the golden model of a cache's first level does with each access,
// without prefetching. It builds no circuit, so it suits a search through many short traces.
func Decide(c sets.Config, accesses []traces.Access) ([]Decision, error) {
	if err := c.Check(); err != nil {
		return nil, err
	}
	if !goldenStandsIn(c) {
		return nil, fmt.Errorf("policy %q has no golden model", c.Policy.Name())
	}
	cache, err := newGolden(c)
	if err != nil {
		return nil, err
	}
	foresee(cache, c, accesses)
	decisions := make([]Decision, len(accesses))
	for i, access := range accesses {
		decisions[i] = Decision(cache.Access(access.Address>>c.OffsetBits(), access.Write))
	}
	return decisions, nil
}
