package policy

// Dynamic insertion (Qureshi, Jaleel, Patt, Steely and Emer, 2007).
//
//	set 0, 32, …   fills as lru; each miss adds 1 to psel
//	set 1, 33, …   fills as bip; each miss takes 1 off
//	the others     follow whichever misses less: psel's top bit
//
// Each way has a rank, as in lru: W·⌈log2 W⌉ bits a set. All sets share psel, and
// bip's count of fills: psel + ⌈log2 every⌉ bits.

import "github.com/wayout/wayout/sets"

func init() {
	register(sets.Policy{
		Name:    "dip",
		Summary: "a few sets duel as lru and as bip, and the others follow the winner",
		Params:  []sets.Param{everyParam, pselParam},
		Circuit: dip,
		Check:   checkDuel,
	})
}

func dip(u *sets.Unit) {
	rank := u.Ranks("rank")
	bimodal := duel(u, "lru", "bip").Named("bimodal")
	asNewest := bimodal.Not().Or(isNthFill(u, u.Fill().And(bimodal), u.Int("every"))).Named("fill_as_newest")
	rank.Touch(u.Hit().Or(u.Fill().And(asNewest)), u.Way())
	u.Evict(rank.Oldest("oldest"))
}
