package harness

import (
	"fmt"

	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/rtl/sim"
	"github.com/wayout/wayout/sets"
)

const (
	slotBits    = 13 // of an index into a batch, with room for twice batches.Size
	latencyBits = 20
)

// circuit is the hardware around the caches: a processor that plays a batch of
// requests, a log of each cache's responses, and a memory that answers late.
// Being a circuit too, it lets an engine run a whole batch in one call.
type circuit struct {
	m      *rtl.Module
	always rtl.Signal
	levels []*level

	offering, stopIssued, cleared rtl.Signal    // inputs
	address, write                *rtl.Register // the batch
	issued                        *rtl.Register // how many of those L1 has taken
	cycle                         *rtl.Register
	now                           rtl.Signal // the number of this cycle

	labels   Labels
	stop     netlist.ID
	branches []sim.Branch
}

// level is one cache, and the way to what is behind it.
type level struct {
	sets.Config
	cache *rtl.Module

	reqReady, respValid, respFill, memValid rtl.Signal

	delay         int        // of a request to what is behind it; a cache there takes one more cycle to answer
	wait, skipped rtl.Signal // inputs: the delay that is run, and the rest
	serving       *request   // nil if the batch says what it is
	offered       request    // what it is offered in this cycle
	responseLog
	tally
}

// request is what a cache is asked.
type request struct {
	valid, write, address, prefetch rtl.Signal
}

func (c *circuit) describe(m *rtl.Module, configs []sets.Config, options Options) {
	c.m, c.always = m, m.Const(1, 1)
	for i, config := range configs {
		delay := options.MemLatency
		if i+1 < len(configs) {
			delay = configs[i+1].Latency - 1
		}
		c.addCache(config, delay)
	}
	processorGoes, memoryGoes := c.always, c.always
	if options.StallSeed != 0 {
		random := counters.NewLFSR(m.Register("random", counters.LFSRBits), options.StallSeed)
		random.Step(c.always)
		processorGoes, memoryGoes = random.Q.Slice(1, 0).Exceeds(0), random.Q.Bit(2)
	}
	c.issue(processorGoes)

	c.cycle, c.cleared = m.Register("cycle", 64), m.Input("cleared", 1)
	c.now = c.cycle.Q
	for i := range c.levels {
		c.link(i, memoryGoes, options.Waits)
	}
	c.cycle.Set(c.always, c.now.Add(c.now.Const(1)))

	for i := range c.levels {
		if options.CountOnly {
			c.countResponses(i)
		} else {
			c.logResponses(i)
		}
	}
	if options.Labelled {
		c.label()
	}
}

func (c *circuit) addCache(config sets.Config, delay int) {
	name := "cache"
	if len(c.levels) > 0 {
		name = fmt.Sprint("l", len(c.levels)+1)
	}
	l := &level{Config: config, delay: delay, cache: c.m.Child(name, "cache")}
	control := sets.DescribeCache(l.cache, config)
	port := l.cache.Port
	l.reqReady, l.memValid = port("req_ready"), port("mem_valid")
	l.respValid, l.respFill = port("resp_valid"), port("resp_fill")

	if len(c.levels) > 0 {
		// A lower level works only while the one above waits. Knowing that, the
		// engine leaves it out of all other cycles.
		l.cache.Output("idle", control.Idle)
		unasked := port("idle").Not().And(c.levels[len(c.levels)-1].memValid.Not())
		c.branches = append(c.branches, sim.Branch{Node: unasked.ID(), Rare: true})
	}
	c.branches = append(c.branches, sim.Branch{Node: control.State.ID()}, sim.Branch{Node: control.Hit.ID()})
	c.levels = append(c.levels, l)
}

func (l *level) ask(r request) {
	l.offered = r
	l.cache.Connect("req_valid", r.valid)
	l.cache.Connect("req_addr", rtl.Mux(r.valid, r.address, r.address.Const(0)))
	l.cache.Connect("req_write", r.valid.And(r.write))
	if l.Prefetch > 0 {
		l.cache.Connect("req_prefetch", r.prefetch)
	}
}

// link answers a level's memory port, from the next level or as memory itself,
// once `wait` cycles have passed. Nothing in the caches changes meanwhile, so
// those cycles may be counted instead of run.
func (c *circuit) link(i int, goes rtl.Signal, waits Waits) {
	m, l := c.m, c.levels[i]
	name := func(base string) string { return fmt.Sprint(base, i+1) }
	l.wait, l.skipped = m.Input(name("wait"), latencyBits), m.Input(name("skipped"), latencyBits)
	var waited *rtl.Register
	due := c.always
	if waits != CountAllWaits {
		waited = m.Register(name("waited"), latencyBits)
		due = waited.Q.Eq(l.wait)
		counters.Wrapping(waited).Increment(l.memValid.And(due.Not()))
	}

	arrives := rtl.All(l.memValid, due, goes)
	ready := arrives
	if i+1 < len(c.levels) {
		next, sent := c.levels[i+1], m.Register(name("sent"), 1)
		arrives, ready = arrives.And(sent.Q.Not()), l.memValid.And(next.respValid)
		sent.SetTo(arrives, 1)
		sent.SetTo(ready, 0)
		next.serving = &request{arrives, l.cache.Port("mem_write"), l.cache.Port("mem_addr"), c.always.Not()}
		next.ask(*next.serving)
	}
	if waited != nil {
		waited.SetTo(ready, 0)
	}
	l.cache.Connect("mem_ready", ready)
	c.now = c.now.Add(rtl.Mux(arrives, l.skipped, l.skipped.Const(0)).Extend(64))
}
