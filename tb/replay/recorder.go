package replay

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb"
	"github.com/wayout/wayout/tb/internal/batches"
	"github.com/wayout/wayout/tb/internal/harness"
	"github.com/wayout/wayout/traces"
)

// recorder watches the cycles of the chosen accesses, and lets all others run unseen.
type recorder struct {
	*selection
	harness *harness.Harness
	probes  *probes
	why     *explainer

	latest  *State
	scratch State

	// Of the access being watched:
	step     *Step // nil if there is none
	cycle    uint64
	answered bool
}

func checkCircuit(config sets.Config, engine string) error {
	if err := config.CheckCircuit(); err != nil {
		return fmt.Errorf("there are no registers to show: %w", err)
	}
	if err := harness.CheckEngine(engine); err != nil {
		return fmt.Errorf("%w, which have registers to show", err)
	}
	return nil
}

func recordCircuit(ctx context.Context, s *selection, trace *traces.Reader) error {
	latency := cmp.Or(s.options.MemLatency, tb.DefaultMemLatency)
	h, err := harness.New(s.config, harness.Options{Engine: s.options.Engine, MemLatency: latency})
	if err != nil {
		return err
	}
	defer h.Close()
	notes, err := sets.NotesOf(s.config)
	if err != nil {
		return err
	}
	p := findProbes(h.Netlist)
	s.Registers, s.Signals = p.describe(notes.InUse), slices.Clone(handshakes)
	r := &recorder{
		selection: s, harness: h, probes: p, why: newExplainer(p, s.config, notes),
		scratch: State{Lines: make([]Line, s.config.Ways), Values: make([]uint64, len(p.policy))},
	}
	h.Probes = p.list // with those that the explainer has added
	if err := h.Start(); err != nil {
		return err
	}
	if err := batches.Ahead(ctx, trace, func(batch []traces.Access) error { return r.feed(ctx, batch) }); err != nil {
		return err
	}
	if err := h.Drain(r.score); err != nil {
		return err
	}
	return r.endStep()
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
		if chosen && r.hasRoom() {
			r.beginStep(r.config.SetOf(accesses[count-1].Address))
		}
		accesses = accesses[count:]
	}
	return ctx.Err()
}

func (r *recorder) beginStep(set int) {
	r.startCache(r.peek)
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
	return r.keep(*step)
}

func (r *recorder) score(accesses []traces.Access, outcomes []harness.Outcome) error {
	for i, outcome := range outcomes {
		r.count(outcome.Hit)
		if step := r.step; step != nil && step.Access == r.Accesses {
			step.Write, step.RawAddress = accesses[i].Write, accesses[i].Address
			step.Address = r.label(step.RawAddress)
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
