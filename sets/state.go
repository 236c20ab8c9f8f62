package sets

import (
	"fmt"
	"strings"

	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/rtl/netlist"
)

// Width is the width of a policy's register, and where that comes from.
type Width struct {
	bits  int
	param string
}

// Bits is a fixed width. A register of 0 bits is a constant 0 and costs nothing.
func Bits(n int) Width { return Width{bits: n} }

// Width is the width that a parameter sets.
func (u *Unit) Width(param string) Width { return Width{u.Int(param), param} }

// WayBits is the width of a way's number, ⌈log2 W⌉.
func (u *Unit) WayBits() Width { return Bits(u.config.wayBits()) }

// TagBits is the width of a tag.
func (u *Unit) TagBits() Width { return Bits(u.config.TagBits()) }

// PerWay declares a register for each way of each set. Like all of a policy's
// registers, it resets to 0 unless ResetTo says otherwise.
func (u *Unit) PerWay(name string, width Width) []*rtl.Register {
	return u.perSlot("way", u.Ways(), name, width)
}

// PerSlot is PerWay for count things that are not ways, such as ghost entries.
// Waveforms group its registers by slot: ghost0, ghost1 and so on.
func (u *Unit) PerSlot(slot string, count int, name string, width Width) []*rtl.Register {
	// Tools read a register's slot and number back from a group such as way3.
	if slot == "way" || strings.TrimRight(slot, "0123456789") != slot {
		panic(fmt.Sprintf("found the slot %q, expected a name other than way that ends in no digit", slot))
	}
	return u.perSlot(slot, count, name, width)
}

func (u *Unit) perSlot(slot string, count int, name string, width Width) []*rtl.Register {
	registers := make([]*rtl.Register, count)
	for i := range registers {
		about := netlist.About{Role: RolePolicy, Field: name, Group: fmt.Sprint(slot, i), Param: width.param}
		registers[i] = u.array.cleared(width.bits, about)
	}
	return registers
}

// PerSet declares one register for each set.
func (u *Unit) PerSet(name string, width Width) *rtl.Register {
	return u.array.cleared(width.bits, netlist.About{Role: RolePolicy, Field: name, Param: width.param})
}

// Shared declares one register for the whole cache.
func (u *Unit) Shared(name string, width Width) *rtl.Register {
	about := netlist.About{Role: RoleShared, Field: name, Param: width.param}
	return u.module.Register(name, width.bits).Describe(about)
}

// Counters declares a counter for each way. They saturate, unless the policy
// has [OverflowParam] and it says wrap.
func (u *Unit) Counters(name string, width Width) []counters.Counter {
	kind := counters.Saturating
	if u.config.Policy.index("overflow") >= 0 && u.Word("overflow") == "wrap" {
		kind = counters.Wrapping
	}
	var each []counters.Counter
	for _, r := range u.PerWay(name, width) {
		each = append(each, kind(r))
	}
	return each
}

// Ranks declares a recency rank for each way.
func (u *Unit) Ranks(name string) counters.Ranks {
	return counters.NewRanks(u.PerWay(name, u.WayBits()))
}
