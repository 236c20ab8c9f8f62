package policy

//	set 0, 32, …   fills as srrip; each miss adds 1 to psel
//	set 1, 33, …   fills as brrip; each miss takes 1 off
//	the others     follow whichever misses less: psel's top bit
//
// Each way has an rrpv, as in srrip. All sets share psel, and brrip's count of fills.

import (
	"fmt"

	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/sets"
)

func init() {
	register(sets.Policy{
		Name:    "drrip",
		Summary: "a few sets duel as srrip and as brrip, and the others follow the winner",
		Params:  append(rripParams(), sets.WidthParam("psel", 10, "bits of the shared policy selector")),
		Circuit: drrip,
		Check: func(c sets.Config) error {
			if c.Sets < 4 {
				return fmt.Errorf("needs at least 4 sets, two to duel and others to follow, but found %d", c.Sets)
			}
			return nil
		},
	})
}

func drrip(u *sets.Unit) {
	place := u.SetIndex().Truncate(min(u.SetIndex().Width(), 5))
	leadsSRRIP, leadsBRRIP := place.Is(0).Named("leads_srrip"), place.Is(1).Named("leads_brrip")

	topBit := u.Int("psel") - 1
	psel := counters.Saturating(u.Shared("psel", u.Width("psel")).ResetTo(1<<topBit - 1))
	psel.Increment(u.Fill().And(leadsSRRIP))
	psel.Decrement(u.Fill().And(leadsBRRIP))

	bimodal := leadsBRRIP.Or(leadsSRRIP.Not().And(psel.Q.Bit(topBit))).Named("bimodal")
	rrip(u, bimodal.And(allButEvery32nd(u, u.Fill().And(bimodal))))
}
