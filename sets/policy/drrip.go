package policy

//	set 0, 32, …   fills as srrip; each miss adds 1 to psel
//	set 1, 33, …   fills as brrip; each miss takes 1 off
//	the others     follow whichever misses less: psel's top bit
//
// Each way has an rrpv, as in srrip. All sets share psel, and brrip's count of fills.

import "github.com/wayout/wayout/sets"

func init() {
	register(sets.Policy{
		Name:    "drrip",
		Summary: "a few sets duel as srrip and as brrip, and the others follow the winner",
		Params:  append(rripParams(), pselParam),
		Circuit: drrip,
		Check:   checkDuel,
	})
}

func drrip(u *sets.Unit) {
	bimodal := duel(u, "srrip", "brrip").Named("bimodal")
	rrip(u, bimodal.And(allButEvery32nd(u, u.Fill().And(bimodal))))
}
