package tb

import (
	"context"
	"errors"
	"slices"

	"github.com/wayout/wayout/internal/golden"
	"github.com/wayout/wayout/internal/harness"
	"github.com/wayout/wayout/internal/setup"
	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/traces"
)

// untimed runs one level on its golden model, and passes on what that asks of the next.
type untimed struct {
	config sets.Config
	cache  *golden.Cache
	sink   harness.Sink
	next   *untimed // nil for memory

	accesses []traces.Access // of the last batch, with prefetches
	outcomes []harness.Outcome
	held     [][]traces.Access // the whole trace, for a policy that must see the future
}

// newUntimed builds a level for each sink. With none, there is one level that only decides.
func newUntimed(c sets.Config, sinks []harness.Sink) (*untimed, error) {
	cache, err := setup.Golden(c)
	if err != nil {
		return nil, err
	}
	u := &untimed{config: c, cache: cache}
	if len(sinks) > 0 {
		u.sink = sinks[0]
	}
	if len(sinks) > 1 {
		u.next, err = newUntimed(*c.Next, sinks[1:])
	}
	return u, err
}

func (u *untimed) feed(accesses []traces.Access) error {
	if u.cache.NeedsFuture() {
		u.held = append(u.held, slices.Clone(accesses))
		return nil
	}
	return u.run(accesses)
}

func (u *untimed) finish(ctx context.Context) error {
	if u.cache.NeedsFuture() {
		count := 0
		for _, accesses := range u.held {
			count += len(accesses)
		}
		blocks := make([]uint64, 0, count)
		for _, accesses := range u.held {
			for _, access := range accesses {
				blocks = append(blocks, access.Address>>u.config.OffsetBits())
			}
		}
		u.cache.Foresee(blocks)
	}
	for _, accesses := range u.held {
		if err := errors.Join(ctx.Err(), u.run(accesses)); err != nil {
			return err
		}
	}
	if u.next == nil {
		return nil
	}
	return u.next.finish(ctx)
}

func (u *untimed) run(demands []traces.Access) error {
	accesses, outcomes := u.decide(demands)
	if err := u.sink(accesses, outcomes); err != nil || u.next == nil {
		return err
	}
	// A dirty victim goes first, then the fetch, and then a write that passes through.
	var passed []traces.Access
	for i, outcome := range outcomes {
		line := accesses[i].Address &^ uint64(u.config.Line-1)
		if outcome.Writeback {
			passed = append(passed, traces.Access{Address: outcome.Evicted, Write: true})
		}
		if !outcome.Hit && outcome.Way >= 0 {
			passed = append(passed, traces.Access{Address: line})
		}
		if accesses[i].Write && (u.config.WriteThrough || outcome.Way < 0) {
			passed = append(passed, traces.Access{Address: line, Write: true})
		}
	}
	return u.next.feed(passed)
}

// decide returns the accesses, each followed by its prefetches, and their outcomes.
func (u *untimed) decide(demands []traces.Access) ([]traces.Access, []harness.Outcome) {
	u.accesses, u.outcomes = u.accesses[:0], u.outcomes[:0]
	offsetBits := u.config.OffsetBits()
	lastLine := netlist.Mask(u.config.AddressBits()-u.config.ProcessBits()) >> offsetBits
	for _, access := range demands {
		block := access.Address >> offsetBits
		o := u.cache.Access(block, access.Write)
		u.note(access, o, offsetBits, false)
		for n := 0; n < u.config.Prefetch && !o.Hit && o.Way >= 0 && block&lastLine != lastLine; n++ {
			block++
			fetched := golden.Outcome{Hit: true}
			if way, held := u.cache.Find(block); held {
				fetched.Way = int32(way)
			} else {
				fetched = u.cache.Access(block, false)
			}
			u.note(traces.Access{Address: block << offsetBits}, fetched, offsetBits, true)
		}
	}
	return u.accesses, u.outcomes
}

func (u *untimed) note(access traces.Access, o golden.Outcome, offsetBits int, prefetch bool) {
	u.accesses = append(u.accesses, access)
	u.outcomes = append(u.outcomes, harness.Outcome{
		Way: o.Way, Hit: o.Hit, Evicts: o.Evicts, Evicted: o.Evicted << offsetBits, Writeback: o.Writeback, Prefetch: prefetch,
	})
}

func (u *untimed) close() {}
