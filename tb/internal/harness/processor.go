package harness

import (
	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/rtl/sim"
)

// issue offers the batch to L1, one request after another.
func (c *circuit) issue(goes rtl.Signal) {
	m, l1 := c.m, c.levels[0]
	c.offering, c.stopIssued = m.Input("offering", 1), m.Input("stop_issued", slotBits)
	c.branches = append([]sim.Branch{{Node: c.offering.Not().Or(m.Reset()).ID(), Rare: true}}, c.branches...)
	c.issued = m.Register("issued", slotBits)
	c.address = m.Memory("address", l1.AddressBits(), c.issued.Q)
	c.write = m.Memory("write", 1, c.issued.Q)
	never := c.always.Not() // Go fills these two
	c.address.SetTo(never, 0)
	c.write.SetTo(never, 0)

	valid := c.offering
	if goes != c.always {
		// A request, once offered, stays until it is taken.
		offered := m.Register("offered", 1)
		valid = valid.And(goes.Or(offered.Q))
		offered.Set(c.always, valid.And(l1.reqReady.Not()))
	}
	offer := request{valid, c.write.Q, c.address.Q, never}
	if l1.Prefetch > 0 {
		offer = c.prefetch(offer)
	}
	l1.ask(offer)
	// With nothing to offer, it counts once the cache is done, so one stop serves both.
	counters.Wrapping(c.issued).Increment(rtl.All(offer.valid.Or(c.offering.Not()), l1.reqReady, offer.prefetch.Not()))
	c.stop = c.issued.Q.Eq(c.stopIssued).ID()
}

// prefetch slips requests for the next lines in ahead of the processor's,
// whenever one of those has filled a line.
func (c *circuit) prefetch(demand request) request {
	m, l1 := c.m, c.levels[0]
	address := m.Register("last_address", l1.AddressBits())
	wasWrite, wasPrefetch := m.Register("last_write", 1), m.Register("last_prefetch", 1)
	l1.serving = &request{write: wasWrite.Q, address: address.Q, prefetch: wasPrefetch.Q}

	left := m.Register("prefetches_left", rtl.IndexBits(l1.Prefetch+1))
	wanted := rtl.Mux(l1.respFill.And(wasPrefetch.Q.Not()), left.Q.Const(l1.Prefetch), left.Q)
	lastByte := address.Q.Or(address.Q.Const(l1.Line - 1))
	endOfSpace := lastByte.Truncate(l1.AddressBits() - l1.ProcessBits()).IsMax()
	now := wanted.Exceeds(0).And(endOfSpace.Not())

	offer := request{
		valid:    demand.valid.Or(now),
		write:    demand.write.And(now.Not()),
		address:  rtl.Mux(now, lastByte.Add(lastByte.Const(1)), demand.address),
		prefetch: now,
	}
	taken := offer.valid.And(l1.reqReady)
	address.Set(taken, offer.address)
	wasWrite.Set(taken, offer.write)
	wasPrefetch.Set(taken, now)
	left.Set(taken, rtl.Mux(now, wanted.Sub(wanted.Const(1)), wanted.Const(0)))
	return offer
}
