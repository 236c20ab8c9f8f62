package tb

import (
	"fmt"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb/internal/golden"
	"github.com/wayout/wayout/tb/internal/harness"
	"github.com/wayout/wayout/traces"
)

// newClassifier returns a listener that finds each miss's cause, by running a
// fully associative LRU cache of the same size alongside.
func newClassifier(c sets.Config, causes *Causes) (harness.Sink, error) {
	lines := c.Sets * c.Ways
	ideal, err := golden.New(golden.Config{Policy: "lru", Sets: 1, Ways: lines, NoWriteAllocate: c.NoWriteAllocate})
	if err != nil {
		return nil, fmt.Errorf("classifying misses needs a fully associative cache of the same size: %w", err)
	}
	seen := map[uint64]bool{}
	return func(accesses []traces.Access, outcomes []harness.Outcome) error {
		for i, access := range accesses {
			line := access.Address >> c.OffsetBits()
			idealHits := ideal.Access(line, access.Write).Hit
			switch {
			case outcomes[i].Hit:
			case idealHits:
				causes.Conflict++
			case seen[line]:
				causes.Capacity++
			default:
				causes.Compulsory++
			}
			if !idealHits {
				seen[line] = true
			}
		}
		return nil
	}, nil
}
