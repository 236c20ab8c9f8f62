package counters

import "github.com/wayout/wayout/rtl"

// Ranks keeps n things in order of recency, in n registers of ⌈log2 n⌉ bits.
// The newest has rank 0 and the oldest n − 1. Make one with [NewRanks].
//
// One order also holds any number of queues, if each thing is in one at a time.
// Keep a register that says which. [Ranks.Touch] then joins a queue at its
// newest end, [Ranks.OldestAmong] finds its oldest, and [CountOnes] its length.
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

// OldestAmong returns, under the given name, the index of the oldest whose bit
// in members is 1, or of the oldest of all if there is none.
func (r Ranks) OldestAmong(name string, members rtl.Signal) rtl.Signal {
	return OldestAmong(name, members, r.Values())
}

// NextNewer returns, under the given name, the index that comes after the
// given one in the order. After the newest comes the oldest.
func (r Ranks) NextNewer(name string, index rtl.Signal) rtl.Signal {
	from := rtl.Select(index, r.Values()...)
	wanted := rtl.Mux(from.Is(0), from.Const(len(r.registers)-1), from.Sub(from.Const(1))).Named(name + "_rank")
	isNext := make([]rtl.Signal, len(r.registers))
	for i, rank := range r.Values() {
		isNext[i] = rank.Eq(wanted)
	}
	return Encode(rtl.Pack(isNext).Named("is_" + name)).Named(name)
}

// OldestAmong is [Ranks.OldestAmong] for an order that is not stored, such as one from [Promote].
func OldestAmong(name string, members rtl.Signal, ranks []rtl.Signal) rtl.Signal {
	keys := make([]rtl.Signal, len(ranks))
	for i, rank := range ranks {
		keys[i] = rtl.Concat(members.Bit(i), rank)
	}
	return ArgMax(name, keys)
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
