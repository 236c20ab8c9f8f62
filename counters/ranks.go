package counters

import "github.com/wayout/wayout/rtl"

// Ranks keeps n things in order of recency, in n registers of ⌈log2 n⌉ bits.
// The newest has rank 0 and the oldest n − 1. Make one with [NewRanks].
type Ranks struct {
	registers []*rtl.Register
}

// NewRanks puts the registers in order. After a reset, index 0 is the oldest.
func NewRanks(registers []*rtl.Register) Ranks {
	for i, r := range registers {
		r.ResetTo(len(registers) - 1 - i)
	}
	return Ranks{registers}
}

// Values returns each rank.
func (r Ranks) Values() []rtl.Signal { return rtl.Values(r.registers) }

// Touch makes index the newest at the next clock edge if when is 1.
func (r Ranks) Touch(when, index rtl.Signal) {
	r.Set(when, Promote("touched_"+r.registers[0].Name(), r.Values(), index))
}

// Set stores a new order at the next clock edge if when is 1.
func (r Ranks) Set(when rtl.Signal, ranks []rtl.Signal) {
	for i, register := range r.registers {
		register.Set(when, ranks[i])
	}
}

// Oldest returns the index of the oldest, under the given name.
func (r Ranks) Oldest(name string) rtl.Signal {
	isOldest := make([]rtl.Signal, len(r.registers))
	for i, rank := range r.Values() {
		isOldest[i] = rank.Is(len(r.registers) - 1)
	}
	oldest := Encode(rtl.Pack(isOldest).Named("is_" + name)).Named(name)
	oldest.Explain("largest", r.Values())
	return oldest
}

// Promote returns the order in which index is the newest: all that were newer
// than it age by one. The name is for the rank that it had.
func Promote(name string, ranks []rtl.Signal, index rtl.Signal) []rtl.Signal {
	had := rtl.Select(index, ranks...).Named(name)
	next := make([]rtl.Signal, len(ranks))
	for i, rank := range ranks {
		aged := rank.Add(rank.Lt(had).Extend(rank.Width()))
		next[i] = rtl.Mux(index.Is(i), rank.Const(0), aged)
	}
	return next
}
