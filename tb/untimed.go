package tb

import (
	"context"
	"slices"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb/golden"
	"github.com/wayout/wayout/tb/internal/harness"
	"github.com/wayout/wayout/traces"
)

// untimed runs the policy's golden model.
type untimed struct {
	cache      *golden.Cache
	offsetBits int
	outcomes   []harness.Outcome
	held       [][]traces.Access // the whole trace, for a policy that must see the future
}

func newUntimed(c sets.Config) (*untimed, error) {
	cache, err := golden.New(golden.Config{
		Policy: c.Policy.Name(), Params: c.Policy, Sets: c.Sets, Ways: c.Ways,
		WriteThrough: c.WriteThrough, NoWriteAllocate: c.NoWriteAllocate,
	})
	return &untimed{cache: cache, offsetBits: c.OffsetBits()}, err
}

func (u *untimed) feed(accesses []traces.Access, sink harness.Sink) error {
	if u.cache.NeedsFuture() {
		u.held = append(u.held, accesses)
		return nil
	}
	return sink(accesses, u.decide(accesses))
}

func (u *untimed) finish(ctx context.Context, sink harness.Sink) error {
	if !u.cache.NeedsFuture() {
		return nil
	}
	blocks := make([]uint64, 0, len(u.held)*harness.Batch)
	for _, accesses := range u.held {
		for _, access := range accesses {
			blocks = append(blocks, access.Address>>u.offsetBits)
		}
	}
	u.cache.Foresee(blocks)
	for _, accesses := range u.held {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := sink(accesses, u.decide(accesses)); err != nil {
			return err
		}
	}
	return nil
}

func (u *untimed) decide(accesses []traces.Access) []harness.Outcome {
	u.outcomes = slices.Grow(u.outcomes[:0], len(accesses))
	for _, access := range accesses {
		o := u.cache.Access(access.Address>>u.offsetBits, access.Write)
		outcome := harness.Outcome{Way: o.Way, Hit: o.Hit, Evicts: o.Evicts, Writeback: o.Writeback}
		if o.Evicts {
			outcome.Evicted = o.Evicted << u.offsetBits
		}
		u.outcomes = append(u.outcomes, outcome)
	}
	return u.outcomes
}

func (u *untimed) close() {}
