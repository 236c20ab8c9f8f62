package sim

import (
	"maps"
	"slices"

	"github.com/wayout/wayout/rtl/internal/fold"
	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/rtl/sim/internal/wasm"
)

// program is one function: a loop that runs a cycle each time round. It takes
// a limit on the cycles and returns what is left of it.
type program struct {
	*wasm.Func
	graph  *fold.Graph
	layout *layout
	arrays map[string]*array

	tables      []byte // constants that the code looks up
	tablesStart int
}

// The function's parameters.
const (
	cyclesLeft wasm.Local = iota
	nextRecord            // 0 if nothing is recorded
)

// emitter writes one path through the function, and knows what is in locals there.
type emitter struct {
	*program
	computed map[netlist.ID]wasm.Local
	vectors  map[vector]wasm.Local
	rows     map[row]wasm.Local
	depth    int // blocks open inside the loop
}

func emit(circuit *netlist.Netlist, options Options, l *layout, r *recorder) *program {
	e := &emitter{
		program:  &program{Func: &wasm.Func{}, graph: &fold.Graph{}, layout: l, arrays: map[string]*array{}, tablesStart: r.end()},
		computed: map[netlist.ID]wasm.Local{}, vectors: map[vector]wasm.Local{}, rows: map[row]wasm.Local{},
	}
	flat := flatten(circuit, e.graph)

	e.Loop()
	e.rowOf(l.fixed, nil) // one bounds check for every version
	e.Get(cyclesLeft)
	e.Apply(wasm.I32, wasm.IsZero)
	e.returnIf()
	for _, stop := range options.Stop {
		e.push(flat(stop))
		e.returnIf()
	}
	e.Get(cyclesLeft)
	e.ApplyConst(wasm.I32, wasm.Sub, 1)
	e.Set(cyclesLeft)
	if len(options.Probes) > 0 {
		e.Get(nextRecord)
		e.If()
		e.inside(1).record(r, flat)
		e.Do(wasm.End)
	}

	p := newPlan(circuit, options.Branch, flat)
	e.Block() // a rare cycle leaves this block for the plain version after it
	e.inside(1).branch(p)
	e.Do(wasm.End)
	if slices.ContainsFunc(p.branches, func(b Branch) bool { return b.Rare }) {
		e.finishCycle(p.updates)
	}
	e.Do(wasm.End)
	e.Do(wasm.Trap) // never reached, but a function must end in a result or a trap
	return e.program
}

func (e *emitter) returnIf() {
	e.If()
	e.Get(cyclesLeft)
	e.Do(wasm.Return)
	e.Do(wasm.End)
}

// inside returns an emitter for code in more open blocks. What that computes
// is not there for the code after them.
func (e *emitter) inside(blocks int) *emitter {
	return &emitter{e.program, maps.Clone(e.computed), maps.Clone(e.vectors), maps.Clone(e.rows), e.depth + blocks}
}

// branch writes one version of the cycle for each value of the plan's next
// branch signal. Every version ends by going round the loop.
func (e *emitter) branch(p plan) {
	if len(p.branches) == 0 {
		e.finishCycle(p.updates)
		return
	}
	signal, rare := p.branches[0].Node, p.branches[0].Rare
	p.branches = p.branches[1:]
	switch _, fixed := e.graph.Constant(signal); {
	case fixed:
		e.branch(p)
	case rare:
		e.push(signal)
		e.If()
		e.Branch(e.depth)
		e.Do(wasm.End)
		e.branch(p.assuming(e.graph, signal, 0))
	default:
		e.bisect(p, signal, 0, 1<<e.graph.Nodes[signal].Width)
	}
}

// bisect writes the versions for count values from low up. Processors predict
// these tests better than one jump through a table.
func (e *emitter) bisect(p plan, signal netlist.ID, low, count uint64) {
	if count == 1 {
		e.branch(p.assuming(e.graph, signal, low))
		return
	}
	half := count / 2
	if e.push(signal); low+half > 1 {
		e.ApplyConst(wasm.I32, wasm.GtOrEq, low+half)
	}
	e.If()
	e.inside(1).bisect(p, signal, low+half, half)
	e.Do(wasm.End)
	e.bisect(p, signal, low, half)
}
