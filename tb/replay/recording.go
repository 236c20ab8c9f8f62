package replay

import (
	"fmt"
	"strconv"
	"strings"
)

// Recording is what one set did during a part of a trace.
type Recording struct {
	Set       int        // or AllSets
	Registers []Register // the policy's, in the order that it declares them
	Signals   []string   // the one-bit ports in Cycle.Signals, such as "mem_valid"
	Steps     []Step
	// Cut is true if the window has more accesses to the set than were recorded.
	Cut bool
	// Accesses is of the whole trace, in all sets. The first Warmup of them are not counted.
	Accesses, Warmup uint64
	// Hits is of all that are counted.
	Hits uint64

	block func(set int, tag uint64) string
}

// Counted is the number of accesses after the warm-up.
func (r *Recording) Counted() uint64 { return r.Accesses - r.Warmup }

// Register describes one of the policy's registers.
type Register struct {
	Name  string // unique, as in a waveform: "way3_rank", "hand"
	Field string // what it shares with the rest of its array: "rank", "hand"
	// Slot is "way", or the policy's own word such as "ghost", and Index says
	// which. Slot is empty for a register of the whole set, or a shared one.
	Slot  string
	Index int

	Width    int
	Labels   []string // names for its values, from 0 up; may be nil
	Binary   bool     // its bits are flags or a history, and no count
	Shared   bool     // all sets share it
	HoldsTag bool     // it remembers a block, as a ghost does

	initial    uint64
	slotsInUse *int // the index of the register that counts them, if the policy names one
}

// Step is one access to the set.
type Step struct {
	Access uint64 // its number in the whole trace, from 1
	Set    int
	Write  bool
	Warmup bool // it is not counted
	// Address is spelled as in the trace. With several processes it starts, like
	// every block's name, with the number of its own: "p1:0x40".
	Address string
	// RawAddress is what the cache was given.
	RawAddress uint64

	Hit       bool
	Way       int    // that was hit or filled, or -1
	Evicted   string // the block that went, or empty
	Writeback bool
	// Why gives the reason for an eviction, such as "way 2 has the largest
	// rank (3)". It speaks of the last cycle of the search.
	Why          string
	SearchCycles int // 0 without an eviction

	Before, After *State
	Cycles        []Cycle // from the lookup to the response
	// Cache has every set after the step, in a recording of AllSets of a cache
	// that is small enough to draw whole: at most 32 lines. Otherwise it is nil.
	Cache []*State
}

// State is all that the set holds. Steps and cycles share one while it is unchanged.
type State struct {
	Set    int
	Lines  []Line   // by way
	Values []uint64 // by index in Recording.Registers
}

// Line is one way's entry in the tag array. It is the zero value until it is valid.
type Line struct {
	Valid, Dirty bool
	Tag          uint64
	Block        string // its first byte, spelled as in the trace
}

// Cycle is one clock cycle, or Count in a row that are alike, as in a wait for memory.
type Cycle struct {
	Number     uint64 // of the first; cycles count as in a log
	Count      int
	Controller string // its state, such as "LOOKUP"
	Signals    []bool // by index in Recording.Signals
	Candidate  int    // during a search, the way that the policy names; otherwise -1
	State      *State // during the cycle: what it writes shows in the next
}

// TextIn spells a register's value in a state: as its label, its block or a number.
// It gives "-" for a tag that has never been written, which would pass for block 0,
// and for all that is left in a slot which the policy says is not in use.
func (r *Recording) TextIn(s *State, register int) string {
	reg, value := &r.Registers[register], s.Values[register]
	switch {
	case reg.slotsInUse != nil && uint64(reg.Index) >= s.Values[*reg.slotsInUse]:
		return "-"
	case reg.HoldsTag && reg.slotsInUse != nil:
		return r.block(s.Set, value)
	case reg.HoldsTag:
		return r.blockIn(s, reg, value)
	case reg.Binary:
		return binary(value, reg.Width)
	}
	return spell(value, reg.Labels)
}

func (r *Recording) blockIn(s *State, reg *Register, value uint64) string {
	for i := range r.Registers {
		// A slot says that it is in use by leaving the label that it had at reset.
		if other := &r.Registers[i]; value == 0 && other.Labels != nil && s.Values[i] == other.initial &&
			other.Slot == reg.Slot && other.Index == reg.Index {
			return "-"
		}
	}
	return r.block(s.Set, value)
}

func binary(value uint64, width int) string { return fmt.Sprintf("%0*b", width, value) }

func spell(value uint64, labels []string) string {
	if value < uint64(len(labels)) {
		return labels[value]
	}
	return strconv.FormatUint(value, 10)
}

// splitGroup splits "ghost3" into "ghost" and 3.
func splitGroup(group string) (slot string, index int) {
	slot = strings.TrimRight(group, "0123456789")
	index, _ = strconv.Atoi(group[len(slot):]) // without a number it is 0
	return slot, index
}
