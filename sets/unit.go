package sets

import (
	"fmt"

	"github.com/wayout/wayout/rtl"
)

// Unit is what a policy sees of the cache while it describes its circuit.
//
// In any cycle at most one of Hit, Fill and Searching is 1, and the policy's
// registers may change only then. The registers and inputs that it sees are
// those of the set being accessed.
//
// New inputs arrive as new methods, so a policy keeps working.
type Unit struct {
	config Config
	module *rtl.Module
	array  array
	notes  Notes

	hit, fill, touch, searching rtl.Signal
	way, valid, dirty           rtl.Signal
	isWrite, tag, wayTag        rtl.Signal
	hasVictim                   bool
}

// describeUnit fills an empty module with the replacement unit: the policy's
// logic, and its state for all sets. docs/architecture.md explains the ports.
func describeUnit(m *rtl.Module, c Config) { c.Policy.policy.Circuit(newUnit(m, c)) }

func newUnit(m *rtl.Module, c Config) *Unit {
	u := &Unit{config: c, module: m, array: newArray(m, c)}
	u.hit = m.Input("hit", 1)
	u.fill = m.Input("fill", 1)
	u.way = input(m, "way", c.wayBits())
	u.searching = m.Input("victim_req", 1)
	u.valid = m.Input("valid", c.Ways)
	u.dirty = m.Input("dirty", c.Ways)
	u.isWrite = m.Input("is_write", 1)
	u.tag = input(m, "req_tag", c.TagBits())
	u.wayTag = input(m, "way_tag", c.TagBits())
	u.touch = u.hit.Or(u.fill).Named("touch")
	return u
}

// Int returns the value of a number parameter.
func (u *Unit) Int(param string) int { return u.config.Policy.Int(param) }

// Ints returns the value of a parameter of several numbers.
func (u *Unit) Ints(param string) []int { return u.config.Policy.Ints(param) }

// Word returns the value of a word parameter.
func (u *Unit) Word(param string) string { return u.config.Policy.Word(param) }

// Given is false for a parameter whose default is [Param.Auto] and that was not set.
func (u *Unit) Given(param string) bool { return u.config.Policy.Given(param) }

// Ways returns the number of ways in a set.
func (u *Unit) Ways() int { return u.config.Ways }

// Sets returns the number of sets.
func (u *Unit) Sets() int { return u.config.Sets }

// Processes returns the number of processes that share the cache.
func (u *Unit) Processes() int { return max(1, u.config.Processes) }

// Const returns a constant, which must fit the width.
func (u *Unit) Const(width, value int) rtl.Signal { return u.module.Const(width, 0).Const(value) }

// Hit is 1 in the cycle in which Way is hit.
func (u *Unit) Hit() rtl.Signal { return u.hit }

// Fill is 1 in the cycle in which Way, empty or the victim, gets a new block.
func (u *Unit) Fill() rtl.Signal { return u.fill }

// Touch is 1 on a hit or a fill.
func (u *Unit) Touch() rtl.Signal { return u.touch }

// Way is the way that is hit or filled, in ⌈log2 W⌉ bits and at least one.
func (u *Unit) Way() rtl.Signal { return u.way }

// HitIn is 1 when the given way is hit.
func (u *Unit) HitIn(way int) rtl.Signal { return u.hit.And(u.way.Is(way)) }

// FillIn is 1 when the given way is filled.
func (u *Unit) FillIn(way int) rtl.Signal { return u.fill.And(u.way.Is(way)) }

// TouchIn is 1 when the given way is hit or filled.
func (u *Unit) TouchIn(way int) rtl.Signal { return u.touch.And(u.way.Is(way)) }

// Searching is 1 while a miss in a full set waits for its victim, up to and
// including the cycle in which it is found. The next event is that way's fill.
func (u *Unit) Searching() rtl.Signal { return u.searching }

// Valid has one bit a way: 1 if it holds a block. A fill shows a cycle later.
func (u *Unit) Valid() rtl.Signal { return u.valid }

// Dirty has one bit a way: 1 if its block must be written back.
func (u *Unit) Dirty() rtl.Signal { return u.dirty }

// IsWrite is 1 if the access is a write.
func (u *Unit) IsWrite() rtl.Signal { return u.isWrite }

// SetIndex is the number of the set.
func (u *Unit) SetIndex() rtl.Signal { return u.array.setIndex }

// Tag is the tag of the requested block.
func (u *Unit) Tag() rtl.Signal { return u.tag }

// Process is the number of the process that makes the access: the top bits of Tag.
func (u *Unit) Process() rtl.Signal {
	if u.Processes() == 1 {
		return u.Const(1, 0)
	}
	return u.tag.Slice(u.tag.Width()-1, u.tag.Width()-u.config.ProcessBits())
}

// EvictedTag is, during a fill of a full set, the tag of the block that goes.
func (u *Unit) EvictedTag() rtl.Signal { return u.wayTag }

// Evict names the victim, which is ready in the first cycle of a search. It is
// as wide as Way. A policy calls Evict or EvictWhen exactly once.
func (u *Unit) Evict(way rtl.Signal) { u.EvictWhen(u.Const(1, 1), way) }

// EvictWhen names the victim of a search that goes on until found is 1.
func (u *Unit) EvictWhen(found, way rtl.Signal) {
	if u.hasVictim {
		panic("a policy calls Evict or EvictWhen once")
	}
	if found.Width() != 1 {
		panic(fmt.Sprintf("the condition of EvictWhen must be 1 bit wide, not %d", found.Width()))
	}
	u.hasVictim = true
	u.module.Output("victim_valid", u.searching.And(found))
	victim := u.module.Wire("victim_way", u.way.Width())
	victim.Drive(way)
	u.module.Output("victim_way", victim)
}
