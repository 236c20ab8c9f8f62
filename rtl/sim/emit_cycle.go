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

// record writes down this cycle, as the recorder will read it.
func (e *emitter) record(r *recorder, flat func(netlist.ID) netlist.ID) {
	e.checkBounds(nextRecord, r.size)
	for _, node := range r.nodes {
		e.compute(flat(node.id))
		e.Get(nextRecord)
		e.push(flat(node.id))
		e.Store(node.size, node.offset)
	}
	base := e.rowOf(e.layout.fixed, nil)
	for _, t := range r.tables {
		last, start := e.NewLocal(wasm.I32), e.NewLocal(wasm.I32)
		e.Get(base)
		e.Load(4, t.lastOffset)
		e.Set(last)
		e.Get(base)
		e.push(flat(t.address))
		e.Store(4, t.lastOffset)
		e.Get(nextRecord)
		e.Get(last)
		e.Store(4, t.offset)

		e.Get(last)
		e.ApplyConst(wasm.I32, wasm.Mul, uint64(t.rowBytes))
		e.Set(start)
		e.checkBounds(start, t.start+t.rowBytes+wasm.VectorBytes)
		for at := 0; at < t.rowBytes; at += wasm.VectorBytes {
			e.Get(nextRecord)
			e.Get(start)
			e.LoadVector(t.start + at)
			e.StoreVector(t.offset + 8 + at)
		}
	}
	e.Get(nextRecord)
	e.ApplyConst(wasm.I32, wasm.Add, uint64(r.size))
	e.Set(nextRecord)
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
