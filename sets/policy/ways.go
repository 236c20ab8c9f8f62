package policy

import (
	"fmt"

	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/sets"
)

// needWays refuses a cache that has too few ways for a policy's rule, and says why.
func needWays(c sets.Config, least int, why string) error {
	if c.Ways < least {
		return fmt.Errorf("found %s, expected at least %d, %s", words.Count(c.Ways, "way"), least, why)
	}
	return nil
}
