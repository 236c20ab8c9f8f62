package replay

import (
	"context"
	"slices"

	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb/internal/harness"
	"github.com/wayout/wayout/traces"
)

const maxBytes = 256 << 20

// recorder watches the cycles of the chosen accesses, and lets all others run unseen.
type recorder struct {
	*Recording
	harness *harness.Harness
	config  sets.Config
	options Options
	label   func(address uint64) string
	probes  *probes
	why     *explainer

	fed    uint64 // accesses
	bytes  int    // that the recording takes, roughly
	latest *State

	// Of the access being watched:
	step     *Step // nil if there is none
	cycle    uint64
	answered bool
}

func newRecorder(h *harness.Harness, config sets.Config, trace *traces.Reader, options Options) *recorder {
	p := findProbes(h.Netlist)
	recording := &Recording{Set: options.Set, Registers: p.describe(), Signals: slices.Clone(handshakes)}
	label := trace.Label
	recording.block = func(tag uint64) string {
		return label((tag<<config.SetBits() | uint64(recording.Set)) << config.OffsetBits())
	}
	return &recorder{
		Recording: recording, harness: h, config: config, options: options, label: label,
		probes: p, why: newExplainer(p, config.Ways),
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
		r.fed, accesses = r.fed+uint64(count), accesses[count:]
		r.endStep()
		if chosen {
			r.beginStep()
		}
	}
	return ctx.Err()
}

func (r *recorder) drain() error {
	r.Set = max(r.Set, 0) // an empty trace has no busiest set
	err := r.harness.Drain(r.score)
	r.endStep()
	return err
}

// nextChosen counts the accesses up to and including the next to record, or else all.
func (r *recorder) nextChosen(accesses []traces.Access) (count int, chosen bool) {
	if r.Cut || r.fed >= r.options.Last || r.fed+uint64(len(accesses)) < r.options.First {
		return len(accesses), false
	}
	skip := int(max(r.options.First-1, r.fed) - r.fed)
	window := accesses[skip:min(uint64(len(accesses)), r.options.Last-r.fed)]
	if r.Set == Busiest {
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

func (r *recorder) beginStep() {
	if r.Cut = len(r.Steps) == r.options.Limit || r.bytes > maxBytes; r.Cut {
		return
	}
	r.step, r.cycle, r.answered = &Step{Access: r.fed}, r.harness.Cycle(), false
	r.harness.Watch = r.watch
}

func (r *recorder) endStep() {
	if r.step == nil {
		return
	}
	r.harness.Watch = nil
	if len(r.step.Cycles) > 0 {
		r.step.Before, r.step.After = r.step.Cycles[0].State, r.state(r.peek)
		r.Steps = append(r.Steps, *r.step)
	}
	r.step = nil
}

func (r *recorder) peek(register int) uint64 {
	var value [1]uint64
	r.harness.Sim.Peek(register, min(r.Set, r.harness.Netlist.Registers[register].Depth-1), value[:])
	return value[0]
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
		Number: r.cycle, Count: 1, Candidate: -1, State: r.state(register),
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

// state reads the set, and returns the last State again if nothing has changed.
func (r *recorder) state(read func(register int) uint64) *State {
	p := r.probes
	s := &State{Lines: make([]Line, r.config.Ways), Values: make([]uint64, len(p.policy))}
	for i, register := range p.policy {
		s.Values[i] = read(register)
	}
	for way := range s.Lines {
		if read(p.valid)>>way&1 == 0 {
			continue
		}
		line := &s.Lines[way]
		line.Valid, line.Dirty = true, p.dirty >= 0 && read(p.dirty)>>way&1 == 1
		if len(p.tags) > 0 { // a cache as large as the address space has none
			line.Tag = read(p.tags[way])
		}
		if r.latest != nil && r.latest.Lines[way].Valid && r.latest.Lines[way].Tag == line.Tag {
			line.Block = r.latest.Lines[way].Block
		} else {
			line.Block = r.block(line.Tag)
		}
	}
	if r.latest == nil || !slices.Equal(s.Lines, r.latest.Lines) || !slices.Equal(s.Values, r.latest.Values) {
		r.latest = s
		r.bytes += 32*len(s.Lines) + 8*len(s.Values)
	}
	return r.latest
}
