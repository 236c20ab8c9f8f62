package harness

import (
	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/sets"
)

const (
	slotBits    = 13 // of an index into a batch
	latencyBits = 20
)

// Bits of the result word, above which is the way.
const (
	flagHit = 1 << iota
	flagFill
	flagEvict
	flagEvictDirty
	flagBits = iota
)

// circuit is the hardware around the cache: a processor that plays a batch of
// requests and logs the responses, and a memory that answers late. Being a
// circuit too, it lets an engine run a whole batch in one call.
type circuit struct {
	m, cache *rtl.Module
	always   rtl.Signal

	loaded, stopIssued, stopAnswered rtl.Signal // inputs: positions in the batch
	wait, skipped                    rtl.Signal // inputs: the latency that is run, and the rest
	now                              rtl.Signal // the number of this cycle

	issued, answered, cycle  *rtl.Register
	address, write           *rtl.Register // the requests
	result, evicted, endedAt *rtl.Register // the responses

	stops, branches []rtl.Signal
}

func (c *circuit) describe(m *rtl.Module, config sets.Config, stallSeed int) {
	c.m, c.always = m, m.Const(1, 1)
	c.cache = m.Child("cache", "cache")
	c.branches = append([]rtl.Signal{m.Reset()}, sets.DescribeCache(c.cache, config)...)

	processorGoes, memoryGoes := c.always, c.always
	if stallSeed != 0 {
		random := counters.NewLFSR(m.Register("random", counters.LFSRBits), stallSeed)
		random.Step(c.always)
		processorGoes, memoryGoes = random.Q.Slice(1, 0).Exceeds(0), random.Q.Bit(2)
	}
	c.issue(config, processorGoes)
	c.answerAsMemory(memoryGoes)
	c.logResponses(config)
}

func (c *circuit) issue(config sets.Config, goes rtl.Signal) {
	m := c.m
	c.loaded, c.stopIssued = m.Input("loaded", slotBits), m.Input("stop_issued", slotBits)
	c.issued = m.Register("issued", slotBits)
	c.address = m.Memory("address", config.AddressBits(), c.issued.Q)
	c.write = m.Memory("write", 1, c.issued.Q)
	never := c.always.Not() // Go fills these two
	c.address.SetTo(never, 0)
	c.write.SetTo(never, 0)

	valid, ready := c.issued.Q.Lt(c.loaded), c.cache.Port("req_ready")
	if goes != c.always {
		// A request, once offered, stays until it is taken.
		offered := m.Register("offered", 1)
		valid = valid.And(goes.Or(offered.Q))
		offered.Set(c.always, valid.And(ready.Not()))
	}
	counters.Wrapping(c.issued).Increment(valid.And(ready))

	c.cache.Connect("req_valid", valid)
	c.cache.Connect("req_addr", rtl.Mux(valid, c.address.Q, c.address.Q.Const(0)))
	c.cache.Connect("req_write", valid.And(c.write.Q))
	c.stops = append(c.stops, c.issued.Q.Eq(c.stopIssued))
}

// answerAsMemory raises mem_ready `wait` cycles after mem_valid. Nothing in the
// cache changes meanwhile, so those cycles may be counted instead of run.
func (c *circuit) answerAsMemory(goes rtl.Signal) {
	m := c.m
	c.wait, c.skipped = m.Input("wait", latencyBits), m.Input("skipped", latencyBits)
	waited := m.Register("waited", latencyBits)
	valid, due := c.cache.Port("mem_valid"), waited.Q.Eq(c.wait)
	ready := rtl.All(valid, due, goes)
	counters.Wrapping(waited).Increment(valid.And(due.Not()))
	waited.SetTo(ready, 0)
	c.cache.Connect("mem_ready", ready)

	c.cycle = m.Register("cycle", 64)
	c.now = c.cycle.Q.Add(rtl.Mux(ready, c.skipped, c.skipped.Const(0)).Extend(64))
	c.cycle.Set(c.always, c.now.Add(c.now.Const(1)))
}

func (c *circuit) logResponses(config sets.Config) {
	m, port := c.m, c.cache.Port
	c.stopAnswered = m.Input("stop_answered", slotBits)
	c.answered = m.Register("answered", slotBits)
	valid, evict := port("resp_valid"), port("resp_evict")
	result := rtl.Concat(port("resp_way"), port("resp_evict_dirty"), evict, port("resp_fill"), port("resp_hit"))

	c.result = m.Memory("result", result.Width(), c.answered.Q)
	c.evicted = m.Memory("evicted", config.AddressBits(), c.answered.Q)
	c.endedAt = m.Memory("ended_at", 64, c.answered.Q)
	c.result.Set(valid, result)
	c.evicted.Set(evict, port("resp_evict_addr"))
	c.endedAt.Set(valid, c.now)
	counters.Wrapping(c.answered).Increment(valid)
	c.stops = append(c.stops, c.answered.Q.Eq(c.stopAnswered))
}
