package replay

import (
	"context"
	"fmt"
	"slices"

	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb/internal/harness"
	"github.com/wayout/wayout/traces"
)

const (
	maxBytes      = 256 << 20
	maxWholeLines = 32 // see Step.Cache
)

// recorder watches the cycles of the chosen accesses, and lets all others run unseen.
type recorder struct {
	*Recording
	harness *harness.Harness
	config  sets.Config
	options Options
	label   func(address uint64) string
	probes  *probes
	why     *explainer

	fed     uint64 // accesses
	bytes   int    // that the recording takes, roughly
	latest  *State
	scratch State
	cache   []*State // see Step.Cache

	// Of the access being watched:
	step     *Step // nil if there is none
	cycle    uint64
	answered bool
}

func newRecorder(h *harness.Harness, config sets.Config, trace *traces.Reader, options Options) *recorder {
	p := findProbes(h.Netlist)
	recording := &Recording{Set: options.Set, Registers: p.describe(), Signals: slices.Clone(handshakes)}
	label := trace.Label
	if config.Processes > 1 {
		label = func(address uint64) string {
			return fmt.Sprintf("p%d:%s", harness.ProcessOf(config, address), trace.Label(address))
		}
	}
	recording.block = func(set int, tag uint64) string {
		return label((tag<<config.SetBits() | uint64(set)) << config.OffsetBits())
	}
	return &recorder{
		Recording: recording, harness: h, config: config, options: options, label: label,
		probes: p, why: newExplainer(p, config.Ways),
		scratch: State{Lines: make([]Line, config.Ways), Values: make([]uint64, len(p.policy))},
	}
}

// feed relies on the cache accepting each request in the cycle that ends the
// last one: feeding one more access runs exactly the cycles of the one before.
func (r *recorder) feed(ctx context.Context, accesses []traces.Access) error {
	for len(accesses) > 0 && ctx.Err() == nil {
		count, chosen := r.nextChosen(accesses)
		if r.step != nil {
			count, chosen = 1, chosen && count == 1
		}
		if err := r.harness.Feed(accesses[:count], r.score); err != nil {
			return err
		}
		r.fed += uint64(count)
		if err := r.endStep(); err != nil {
			return err
		}
		if chosen {
			r.beginStep(setOf(r.config, accesses[count-1].Address))
		}
		accesses = accesses[count:]
	}
	return ctx.Err()
}

func (r *recorder) drain() error {
	if r.Set == Busiest { // an empty trace has none
		r.Set = 0
	}
	if err := r.harness.Drain(r.score); err != nil {
		return err
	}
	return r.endStep()
}

// nextChosen counts the accesses up to and including the next to record, or else all.
func (r *recorder) nextChosen(accesses []traces.Access) (count int, chosen bool) {
	if r.Cut || r.fed >= r.options.Last || r.fed+uint64(len(accesses)) < r.options.First {
		return len(accesses), false
	}
	skip := int(max(r.options.First-1, r.fed) - r.fed)
	window := accesses[skip:min(uint64(len(accesses)), r.options.Last-r.fed)]
	switch r.Set {
	case AllSets:
		return skip + 1, true
	case Busiest:
		r.Set = r.busiest(window)
	}
	if i := slices.IndexFunc(window, func(a traces.Access) bool { return setOf(r.config, a.Address) == r.Set }); i >= 0 {
		return skip + i + 1, true
	}
	return len(accesses), false
}

func (r *recorder) busiest(accesses []traces.Access) int {
	uses, best := map[int]int{}, 0
	for _, access := range accesses {
		set := setOf(r.config, access.Address)
		if uses[set]++; uses[set] > uses[best] {
			best = set
		}
	}
	return best
}

func (r *recorder) beginStep(set int) {
	if r.Cut = r.options.Each == nil && (len(r.Steps) == r.options.Limit || r.bytes > maxBytes); r.Cut {
		return
	}
	if r.cache == nil && r.Set == AllSets && r.config.Sets*r.config.Ways <= maxWholeLines {
		for each := range r.config.Sets {
			r.cache = append(r.cache, r.peek(each))
		}
	}
	r.step, r.cycle, r.answered = &Step{Access: r.fed, Set: set}, r.harness.Cycle(), false
	r.harness.Watch = r.watch
}

func (r *recorder) endStep() error {
	step := r.step
	if step == nil {
		return nil
	}
	r.step, r.harness.Watch = nil, nil
	step.Before, step.After = step.Cycles[0].State, r.peek(step.Set)
	if r.cache != nil {
		r.cache[step.Set] = step.After
		step.Cache = slices.Clone(r.cache)
	}
	if r.options.Each != nil {
		return r.options.Each(r.Recording, *step)
	}
	r.Steps = append(r.Steps, *step)
	return nil
}

func (r *recorder) score(accesses []traces.Access, outcomes []harness.Outcome) error {
	for i, outcome := range outcomes {
		r.Accesses++
		if outcome.Hit {
			r.Hits++
		}
		if step := r.step; step != nil && step.Access == r.Accesses {
			step.Write, step.Address = accesses[i].Write, r.label(accesses[i].Address)
			step.Hit, step.Way, step.Writeback = outcome.Hit, int(outcome.Way), outcome.Writeback
			if outcome.Evicts {
				step.Evicted = r.label(outcome.Evicted)
			}
		}
	}
	return nil
}

func (r *recorder) watch(row []uint64) {
	if r.answered {
		return
	}
	p := r.probes
	node := func(id netlist.ID) uint64 { return row[p.column[id]] }
	register := func(index int) uint64 { return node(p.circuit.Registers[index].Q) }

	cycle := Cycle{
		Number: r.cycle, Count: 1, Candidate: -1, State: r.state(r.step.Set, register),
		Controller: spell(register(p.state), p.circuit.Registers[p.state].Labels),
	}
	for _, id := range p.signals {
		cycle.Signals = append(cycle.Signals, node(id) == 1)
	}
	if node(p.asks) == 1 {
		cycle.Candidate = int(node(p.victim))
		r.step.SearchCycles++
		r.step.Why = r.why.observe(node)
	}
	r.add(cycle)
	r.cycle++
	r.answered = node(p.responds) == 1
}

func (r *recorder) add(cycle Cycle) {
	if n := len(r.step.Cycles); n > 0 {
		last := &r.step.Cycles[n-1]
		if last.Controller == cycle.Controller && last.Candidate == cycle.Candidate &&
			last.State == cycle.State && slices.Equal(last.Signals, cycle.Signals) {
			last.Count++
			return
		}
	}
	r.step.Cycles = append(r.step.Cycles, cycle)
	r.bytes += 256
}
