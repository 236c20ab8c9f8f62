package replay

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb"
	"github.com/wayout/wayout/tb/internal/batches"
	"github.com/wayout/wayout/traces"
)

func checkFuture(config sets.Config, engine string) error {
	switch {
	case engine != "" && engine != "golden":
		return fmt.Errorf("found the engine %q, but %s runs only on golden", engine, config.Policy.Name())
	case config.Ways > sets.MaxCircuitWays:
		return fmt.Errorf("found %d ways to show, expected at most %d", config.Ways, sets.MaxCircuitWays)
	}
	return nil
}

// recordFuture records a policy that has no circuit because it must see the future.
func recordFuture(ctx context.Context, s *selection, trace *traces.Reader) error {
	var accesses []traces.Access
	err := batches.Ahead(ctx, trace, func(batch []traces.Access) error {
		accesses = append(accesses, batch...)
		return nil
	})
	if err != nil {
		return err
	}
	f := &future{selection: s, ways: map[int][]held{}}
	return f.play(ctx, accesses)
}

// future follows a golden model from outside, by the outcome of each access.
type future struct {
	*selection
	ways map[int][]held // by set
}

// held is a block in a way.
type held struct {
	valid, dirty bool
	block        uint64
	next         int // the access that next uses it, or 0 if none does
}

func (f *future) play(ctx context.Context, accesses []traces.Access) error {
	decisions, err := tb.Decide(f.config, accesses)
	if err != nil {
		return err
	}
	next, seen := make([]int, len(accesses)), map[uint64]int{}
	for i, access := range slices.Backward(accesses) {
		block := access.Address >> f.config.OffsetBits()
		next[i], seen[block] = seen[block], i+1
	}
	for len(accesses) > 0 && ctx.Err() == nil {
		count, chosen := f.nextChosen(accesses)
		for i, access := range accesses[:count] {
			record := chosen && i == count-1 && f.hasRoom()
			if err := f.access(access, decisions[f.fed], next[f.fed], record); err != nil {
				return err
			}
		}
		accesses = accesses[count:]
	}
	return ctx.Err()
}

func (f *future) access(access traces.Access, o tb.Decision, next int, record bool) error {
	block, set := access.Address>>f.config.OffsetBits(), f.config.SetOf(access.Address)
	f.fed++
	f.count(o.Hit)
	if f.ways[set] == nil {
		f.ways[set] = make([]held, f.config.Ways)
	}
	step := Step{Access: f.fed, Set: set, Write: access.Write, Hit: o.Hit, Way: int(o.Way), Writeback: o.Writeback}
	if record {
		f.startCache(f.state)
		step.RawAddress, step.Address, step.Before = access.Address, f.label(access.Address), f.state(set)
		if o.Evicts {
			step.Evicted, step.Why = step.Before.Lines[o.Way].Block, sayNextUses(f.ways[set], step.Before, step.Way)
		}
	}
	if o.Way >= 0 {
		way := &f.ways[set][o.Way]
		*way = held{true, o.Hit && way.dirty || access.Write && !f.config.WriteThrough, block, next}
	}
	if !record {
		return nil
	}
	step.After = f.state(set)
	return f.keep(step)
}

func (f *future) state(set int) *State {
	s := &State{Set: set, Lines: make([]Line, f.config.Ways)}
	for way, h := range f.ways[set] {
		if tag := h.block >> f.config.SetBits(); h.valid {
			s.Lines[way] = Line{Valid: true, Dirty: h.dirty, Tag: tag, Block: f.block(set, tag)}
		}
	}
	f.bytes += s.size()
	return s
}

func sayNextUses(ways []held, state *State, victim int) string {
	text := "it is never used again"
	if ways[victim].next > 0 {
		text = fmt.Sprint("it is next used at access ", ways[victim].next)
	}
	var others []string
	for way, h := range ways {
		switch {
		case way == victim:
		case h.next == 0:
			others = append(others, state.Lines[way].Block+" never")
		default:
			others = append(others, fmt.Sprint(state.Lines[way].Block, " at access ", h.next))
		}
	}
	if others == nil {
		return text
	}
	return text + " (the others: " + strings.Join(atMost(others), ", ") + ")"
}
