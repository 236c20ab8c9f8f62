package sets

import (
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/rtl/netlist"
)

// The roles that a cache's registers have in [netlist.About]. The rest are control.
const (
	RolePolicy = "policy" // the policy's state, one copy a set
	RoleShared = "shared" // the policy's state, one copy in all
	RoleTag    = "tag"    // one way's tag
	RoleFlags  = "flags"  // valid or dirty, one bit a way
)

// array declares storage with one copy a set, and the two ports that address it.
type array struct {
	module          *rtl.Module
	sets            int
	clear, setIndex rtl.Signal
}

func newArray(m *rtl.Module, c Config) array {
	return array{m, c.Sets, m.Input("clear", 1), input(m, "set_index", c.SetBits())}
}

// uncleared declares storage that is unknown until it is written.
func (a array) uncleared(width int, about netlist.About) *rtl.Register {
	name := about.Field
	if about.Group != "" {
		name = about.Group + "_" + about.Field
	}
	if a.sets == 1 {
		return a.module.Register(name, width).NoReset().Describe(about)
	}
	return a.module.Memory(name, width, a.setIndex).Describe(about)
}

// cleared declares storage that the controller resets, one set a cycle.
func (a array) cleared(width int, about netlist.About) *rtl.Register {
	return a.uncleared(width, about).ResetOn(a.clear)
}

// input declares a port for a field that may have no bits, as the way's number
// in a cache of one way. Such a port is one bit wide and is ignored.
func input(m *rtl.Module, name string, bits int) rtl.Signal {
	port := m.Input(name, max(1, bits))
	if bits == 0 {
		return port.Const(0)
	}
	return port
}
