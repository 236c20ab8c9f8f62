package tb

import (
	"context"
	"slices"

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
	wanted := harness.Options{Engine: options.Engine, MemLatency: b.memLatency, Labelled: options.Waves != nil}
	switch {
	case options.Engine == "interp": // the reference takes no shortcuts
		wanted.Waits = harness.RunAllWaits
	case options.Waves == nil:
		wanted.Waits = harness.CountAllWaits
	}
	wanted.CountOnly = options.Engine != "interp" && !slices.ContainsFunc(b.scores, (*score).needsOutcomes)
	h, err := harness.New(config, wanted)
	if err != nil {
		return nil, err
	}
	b.setEngine(h.Engine())
	h.Interrupted = ctx.Err
	for _, s := range b.scores[1:] {
		h.Lower = append(h.Lower, s.add)
	}
	c := &clocked{h, b, b.scores[0].add, wanted.CountOnly}
	h.AfterWarmup(options.Warmup, c.endWarmup)
	if options.Waves != nil {
		b.dump, err = newWatcher(h, config, b.trace, *options.Waves)
	}
	return c, err
}

// start waits for the first accesses, since they decide what a dump watches.
func (c *clocked) start(first []traces.Access) error {
	if c.Sim != nil {
		return nil
	}
	if dump := c.bench.dump; dump != nil {
		c.Probes = dump.Begin(first)
	}
	return c.Start()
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
