package tb

import (
	"context"
	"errors"
	"slices"

	"github.com/wayout/wayout/rtl/sim"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb/internal/harness"
	"github.com/wayout/wayout/traces"
)

// clocked runs the cache's circuit.
type clocked struct {
	*harness.Harness
	bench *bench
	sink  harness.Sink // of L1

	countOnly bool
}

func newClocked(ctx context.Context, b *bench, config sets.Config, options Options) (*clocked, error) {
	countOnly := b.result.Engine == "rtl" && !slices.ContainsFunc(b.scores, (*score).needsOutcomes)
	waits := harness.CountAllWaits
	switch {
	case b.result.Engine == "interp": // the reference takes no shortcuts
		waits = harness.RunAllWaits
	case options.Waves != nil:
		waits = harness.RunWatchedWaits
	}
	h, err := harness.New(config, harness.Options{MemLatency: b.memLatency, Waits: waits, CountOnly: countOnly, Labelled: options.Waves != nil})
	if err != nil {
		return nil, err
	}
	h.Interrupted = ctx.Err
	for _, s := range b.scores[1:] {
		h.Lower = append(h.Lower, s.add)
	}
	c := &clocked{h, b, b.scores[0].add, countOnly}
	h.AfterWarmup(options.Warmup, c.endWarmup)
	if options.Waves != nil {
		b.dump, err = newDump(h, config, b.trace, *options.Waves)
	}
	return c, err
}

// start waits for the first accesses, since they decide what a dump watches.
func (c *clocked) start(first []traces.Access) error {
	if c.Sim != nil {
		return nil
	}
	var probes []sim.Probe
	if dump := c.bench.dump; dump != nil {
		probes = dump.begin(first)
	}
	err := sim.ErrNoCompiler
	if c.bench.result.Engine == "rtl" {
		if err = c.Start(sim.Compile, probes); errors.Is(err, sim.ErrNoCompiler) {
			c.bench.result.Engine = "interp"
			c.bench.note("%v, so this ran on the slower interp engine", err)
		}
	}
	if c.bench.result.Engine == "interp" {
		err = c.Start(sim.Interpret, probes)
	}
	if err == nil {
		c.Reset()
	}
	return err
}

func (c *clocked) feed(accesses []traces.Access) error {
	if err := c.start(accesses); err != nil {
		return err
	}
	if dump := c.bench.dump; dump != nil {
		return dump.feed(accesses, c.sink)
	}
	return c.Feed(accesses, c.sink)
}

func (c *clocked) endWarmup() {
	for level, s := range c.bench.scores {
		if c.countOnly {
			s.setTotals(c.Totals(level))
			c.ClearTotals(level)
		}
		s.endWarmup()
	}
}

func (c *clocked) finish(context.Context) error {
	if err := c.start(nil); err != nil {
		return err
	}
	if err := c.Drain(c.sink); err != nil || !c.countOnly {
		return err
	}
	for level, s := range c.bench.scores {
		s.setTotals(c.Totals(level))
	}
	return nil
}

func (c *clocked) close() {
	if c.Sim != nil {
		c.Sim.Close()
	}
}
