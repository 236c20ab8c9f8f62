package policy

import (
	"fmt"

	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/sets"
)

var pselParam = sets.WidthParam("psel", 10, "bits of the shared policy selector")

// duel declares psel, and is 1 if this set fills by the second of two rules.
func duel(u *sets.Unit, first, second string) rtl.Signal {
	return counters.Duel(u.Shared("psel", u.Width("psel")), u.SetIndex(), u.Fill(), first, second)
}

func checkDuel(c sets.Config) error {
	if c.Sets < 4 {
		return fmt.Errorf("needs at least 4 sets, two to duel and others to follow, but found %d", c.Sets)
	}
	return nil
}
