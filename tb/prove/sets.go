package prove

import (
	"context"
	"reflect"
	"time"

	"github.com/wayout/wayout/sets"
)

const (
	mostSetsTried = 1 << 12 // for a number that both policies take
	manySets      = 64
	briefLook     = 3 * time.Second // in many sets, if there is no deadline to take a tenth of
)

// compareInFewAndMany is for a caller who named no number of sets. Policies that
// agree in one set may not in many, and such a caller would want to hear of that.
func compareInFewAndMany(ctx context.Context, config sets.Config, other sets.Spec) (Result, error) {
	look := briefLook
	if deadline, ok := ctx.Deadline(); ok {
		look = time.Until(deadline) / 10
	}
	config.Sets = fewestSets(config, config.Policy, other)
	few, err := Compare(ctx, config, other)
	if few.Verdict != Same || few.AnySets || config.Sets >= manySets {
		return few, err
	}

	briefly, cancel := context.WithTimeout(ctx, look)
	defer cancel()
	config.Sets = manySets
	if many, err := Compare(briefly, config, other); err == nil && many.Verdict == Differs {
		return many, nil
	}
	return few, nil
}

// fewestSets returns the fewest sets that all the policies take. If there is
// no such number, it returns one at which too few sets are not the complaint.
func fewestSets(config sets.Config, specs ...sets.Spec) int {
	config.Sets = 1
	for _, config.Policy = range specs {
		for config.Check() != nil && config.Sets < mostSetsTried && config.Ways <= sets.MaxCircuitWays {
			config.Sets *= 2
		}
	}
	return config.Sets
}

// holdsForAnySets reports whether every number of sets gives the very model that was proved.
func holdsForAnySets(ctx context.Context, proved [2]*unit) bool {
	// One cycle of a search shows all its logic.
	modelOf := func(units [2]*unit) (*model, error) {
		units[0].cycles, units[1].cycles = 1, 1
		return newModel(ctx, units)
	}
	want, err := modelOf(proved)
	return err == nil && atEverySetCount(ctx, proved, func(units [2]*unit) bool {
		for _, u := range units {
			if !u.isLocal() || u.prepare() != nil {
				return false
			}
		}
		got, err := modelOf(units)
		return err == nil && reflect.DeepEqual(got.Netlist, want.Netlist)
	})
}

// atEverySetCount builds the units for each number of sets that both take,
// since a policy may have other logic in a larger cache.
func atEverySetCount(ctx context.Context, like [2]*unit, holds func([2]*unit) bool) bool {
	a, b := like[0].config, like[1].config
	for a.Sets = 1; a.CheckGeometry() == nil; a.Sets *= 2 {
		if b.Sets = a.Sets; a.Check() != nil || b.Check() != nil {
			continue
		}
		units, err := newUnits(a, b.Policy)
		if err != nil || ctx.Err() != nil || !holds(units) {
			return false
		}
	}
	return true
}
