package harness

import (
	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/rtl/netlist"
)

// Labels are the nodes that match a waveform with the log.
type Labels struct {
	Access, Address netlist.ID // of the last access that L1 took, counted from 1
	Cycle           netlist.ID // 0 until the sets are cleared
}

// Labels needs Options.Labelled.
func (h *Harness) Labels() Labels { return h.circuit.labels }

func (c *circuit) label() {
	l1 := c.levels[0]
	taken := rtl.All(l1.offered.valid, l1.reqReady, l1.offered.prefetch.Not())
	access, address := c.m.Register("access", 64), c.m.Register("access_addr", l1.AddressBits())
	counters.Wrapping(access).Increment(taken)
	address.Set(taken, l1.offered.address)
	c.labels = Labels{access.Q.ID(), address.Q.ID(), rtl.Mux(c.cleared, c.cycle.Q, c.cycle.Q.Const(0)).ID()}
}
