package tb

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb/internal/golden"
	"github.com/wayout/wayout/tb/internal/harness"
	"github.com/wayout/wayout/traces"
)

// untimed runs one level on its golden model, and passes on what that asks of the next.
type untimed struct {
	config sets.Config
	cache  *golden.Cache
	score  *score
	next   *untimed // nil for memory

	accesses []traces.Access // of the last batch, with prefetches
	outcomes []harness.Outcome
	held     [][]traces.Access // the whole trace, for a policy that must see the future

	fed, ran uint64 // accesses; those between the two are held
	warmup   uint64 // how many of this level's accesses belong to the warm-up
	warming  bool
}

// untilTold is the warm-up of a lower level until the level above has ended its own.
const untilTold = math.MaxUint64

// newUntimed builds a level for each score. With none, there is one level that only decides.
func newUntimed(c sets.Config, scores []*score, warmup uint64) (*untimed, error) {
	cache, err := newGolden(c)
	if err != nil {
		return nil, err
	}
	u := &untimed{config: c, cache: cache, warmup: warmup, warming: warmup > 0}
	if len(scores) > 0 {
		u.score = scores[0]
	}
	if len(scores) > 1 {
		if u.warming {
			warmup = untilTold
		}
		u.next, err = newUntimed(*c.Next, scores[1:], warmup)
	}
	return u, err
}

func (u *untimed) feed(accesses []traces.Access) error {
	u.fed += uint64(len(accesses))
	if u.cache.NeedsFuture() {
		u.held = append(u.held, slices.Clone(accesses))
		return nil
	}
	return u.run(accesses)
}

func (u *untimed) finish(ctx context.Context) error {
	foresee(u.cache, u.config, u.held...)
	for _, accesses := range u.held {
		if err := errors.Join(ctx.Err(), u.run(accesses)); err != nil {
			return err
		}
	}
	if u.warming {
		u.endWarmup()
	}
	if u.next == nil {
		return nil
	}
	return u.next.finish(ctx)
}

// run serves the demands, and ends the warm-up between the right two.
func (u *untimed) run(demands []traces.Access) error {
	if left := u.warmup - u.ran; u.warming && left < uint64(len(demands)) {
		if err := u.serve(demands[:left]); err != nil {
			return err
		}
		u.endWarmup()
		demands = demands[left:]
	}
	return u.serve(demands)
}

func (u *untimed) endWarmup() {
	u.warming = false
	u.score.endWarmup()
	if u.next != nil {
		u.next.warmup = u.next.fed
	}
}

func (u *untimed) serve(demands []traces.Access) error {
	u.ran += uint64(len(demands))
	accesses, outcomes := u.decide(demands)
	if err := u.score.add(accesses, outcomes); err != nil || u.next == nil {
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
		Way: o.Way, Hit: o.Hit, Prefetch: prefetch,
		Evicts: o.Evicts, Evicted: o.Evicted << offsetBits, Writeback: o.Writeback,
	})
}

func (u *untimed) Close() {}
