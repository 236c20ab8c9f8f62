package tb

import (
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb/internal/golden"
	"github.com/wayout/wayout/tb/internal/setup"
	"github.com/wayout/wayout/traces"
)

// HasGolden reports whether a policy has a golden model.
func HasGolden(p sets.Policy) bool { return golden.Has(p.Name) }

// Flags spells a cache's first level, without its policy, as the command line takes it.
func Flags(c sets.Config) string { return setup.Flags(c) }

// Decision is what a cache did with one access.
type Decision = golden.Outcome

// Decide runs a short trace through the golden model of a cache's first level.
func Decide(c sets.Config, accesses []traces.Access) ([]Decision, error) {
	model, err := setup.Golden(c)
	if err != nil {
		return nil, err
	}
	var blocks []uint64
	for _, access := range accesses {
		blocks = append(blocks, access.Address>>c.OffsetBits())
	}
	if model.NeedsFuture() {
		model.Foresee(blocks)
	}
	var decisions []Decision
	for i, access := range accesses {
		decisions = append(decisions, model.Access(blocks[i], access.Write))
	}
	return decisions, nil
}
