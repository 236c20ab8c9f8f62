package tb

import (
	"fmt"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb/internal/harness"
	"github.com/wayout/wayout/traces"
)

// newVerifier returns a listener that scores a circuit's outcomes in one level
// against the golden model's.
func newVerifier(config sets.Config, level int, label func(uint64) string) (harness.Sink, error) {
	reference, err := newUntimed(config, nil, 0)
	count := 0
	var demands []traces.Access
	return func(accesses []traces.Access, outcomes []harness.Outcome) error {
		demands = demands[:0]
		for i, access := range accesses {
			if !outcomes[i].Prefetch {
				demands = append(demands, access)
			}
		}
		wantAccesses, wanted := reference.decide(demands)
		for i, want := range wanted {
			kind := "prefetch"
			if !want.Prefetch {
				count, kind = count+1, operation(wantAccesses[i])
			}
			circuit := "did something else"
			if i < len(outcomes) && accesses[i] == wantAccesses[i] {
				if want.Cycle = outcomes[i].Cycle; want == outcomes[i] {
					continue
				}
				circuit = tell(outcomes[i], label)
			}
			unit := []string{"access", "L2's access", "L3's access"}[level-1]
			return fmt.Errorf("%w at %s %d, a %s of %s: the circuit %s, but the golden model %s",
				ErrMismatch, unit, count, kind, label(wantAccesses[i].Address), circuit, tell(want, label))
		}
		if len(outcomes) > len(wanted) {
			return fmt.Errorf("%w after access %d: the circuit prefetched more than the golden model",
				ErrMismatch, count)
		}
		return nil
	}, err
}

func tell(o harness.Outcome, label func(uint64) string) string {
	switch {
	case o.Hit:
		return fmt.Sprintf("hit way %d", o.Way)
	case o.Way < 0:
		return "filled no way"
	case o.Writeback:
		return fmt.Sprintf("evicted the dirty %s from way %d", label(o.Evicted), o.Way)
	case o.Evicts:
		return fmt.Sprintf("evicted %s from way %d", label(o.Evicted), o.Way)
	}
	return fmt.Sprintf("filled the empty way %d", o.Way)
}

func operation(access traces.Access) string {
	if access.Write {
		return "write"
	}
	return "read"
}
