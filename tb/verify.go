package tb

import (
	"fmt"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb/internal/harness"
	"github.com/wayout/wayout/traces"
)

// newVerifier returns a listener that scores a circuit's outcomes against the golden model's.
func newVerifier(config sets.Config, label func(uint64) string) (harness.Sink, error) {
	reference, err := newUntimed(config)
	count := 0
	return func(accesses []traces.Access, outcomes []harness.Outcome) error {
		for i, want := range reference.decide(accesses) {
			count++
			got := outcomes[i]
			if want.Cycle = got.Cycle; got != want {
				return fmt.Errorf("%w at access %d, a %s of %s: the circuit %s, but the golden model %s", ErrMismatch,
					count, operation(accesses[i]), label(accesses[i].Address), tell(got, label), tell(want, label))
			}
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

func setOf(config sets.Config, address uint64) int {
	return int(address >> config.OffsetBits() & uint64(config.Sets-1))
}
