package policy

// Belady's optimal policy needs the future, so it has no circuit and no state
// to draw: only a golden model, as the bound that no other policy can beat.

import (
	"errors"

	"github.com/wayout/wayout/sets"
)

func init() {
	register(sets.Policy{
		Name:    "opt",
		Summary: "Belady's optimum: the block next used farthest ahead goes; no hardware",
		Check: func(c sets.Config) error {
			if c.Prefetch > 0 {
				return errors.New("it cannot foresee prefetches, which depend on its own choices")
			}
			return nil
		},
	})
}
