package counters

//	set 0, 32, …   lead the first rule; each miss adds 1 to psel
//	set 1, 33, …   lead the second; each miss takes 1 off
//	the others     follow whichever misses less: psel's top bit

import "github.com/wayout/wayout/rtl"

// Duel lets a few sets try each of two rules, and the others follow the winner.
// It returns 1 if the set uses the second rule. All sets share the register
// psel, and the rules' names are for the waveform. With fewer than 4 sets,
// none follows.
func Duel(psel *rtl.Register, setIndex, miss rtl.Signal, first, second string) rtl.Signal {
	const spacingBits = 5
	place := setIndex.Truncate(min(setIndex.Width(), spacingBits))
	leadsFirst, leadsSecond := place.Is(0).Named("leads_"+first), place.Is(1).Named("leads_"+second)

	topBit := psel.Q.Width() - 1
	score := Saturating(psel.ResetTo(1<<topBit - 1))
	score.Increment(miss.And(leadsFirst))
	score.Decrement(miss.And(leadsSecond))
	return leadsSecond.Or(leadsFirst.Not().And(psel.Q.Bit(topBit)))
}
