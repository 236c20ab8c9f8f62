package sim

import (
	"maps"
	"slices"

	"github.com/wayout/wayout/rtl/internal/fold"
	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/rtl/sim/internal/wasm"
)

// emitter writes one function: a loop that runs a cycle each time round. It
// takes a limit on the cycles and returns what is left of it.
type emitter struct {
	*wasm.Func
	graph  *fold.Graph
	layout *layout

	computed map[netlist.ID]wasm.Local // on the path to the code being written
	rows     map[row]wasm.Local        // in the version being written
	depth    int                       // blocks open inside the loop
	record   wasm.Local                // where this cycle's probes go, from the first record
}

const cyclesLeft wasm.Local = 0

func emitLoop(name string, graph *fold.Graph, l *layout, p plan) *wasm.Func {
	e := &emitter{
		Func: &wasm.Func{Name: name}, graph: graph, layout: l,
		computed: map[netlist.ID]wasm.Local{}, rows: map[row]wasm.Local{},
	}
	e.record = e.NewLocal(wasm.I32)
	e.Loop()
	e.Get(cyclesLeft)
	e.Apply(wasm.I32, wasm.IsZero)
	e.returnIf()
	for _, stop := range p.stops {
		e.push(stop)
		e.returnIf()
	}
	e.Get(cyclesLeft)
	e.ApplyConst(wasm.I32, wasm.Sub, 1)
	e.Set(cyclesLeft)
	e.Block() // a rare cycle leaves this block for the plain version after it
	e.version(p, 1)
	e.Do(wasm.End)
	if slices.ContainsFunc(p.branches, func(b Branch) bool { return b.Rare }) {
		p.branches = nil
		e.version(p, 0)
	}
	e.Do(wasm.End)
	e.Do(wasm.Trap) // never reached, but a function must end in a result or a trap
	return e.Func
}

func (e *emitter) returnIf() {
	e.If()
	e.Get(cyclesLeft)
	e.Do(wasm.Return)
	e.Do(wasm.End)
}

// branch writes one version of the cycle for each value of the plan's next
// branch signal. Every version ends by going round the loop.
func (e *emitter) branch(p plan) {
	if len(p.branches) == 0 {
		e.finishCycle(p)
		return
	}
	signal, rare := p.branches[0].Node, p.branches[0].Rare
	p.branches = p.branches[1:]
	if _, fixed := e.graph.Constant(signal); fixed {
		e.branch(p)
		return
	}
	e.compute(signal)
	if e.graph.Nodes[signal].Width > 1 {
		e.branchTable(p, signal)
		return
	}
	e.push(signal)
	e.If()
	if rare {
		e.Branch(e.depth)
	} else {
		e.version(p.assuming(e.graph, signal, 1), 1)
	}
	e.Do(wasm.End)
	e.branch(p.assuming(e.graph, signal, 0))
}

func (e *emitter) branchTable(p plan, signal netlist.ID) {
	versions := 1 << e.graph.Nodes[signal].Width
	for range versions {
		e.Block()
	}
	e.push(signal)
	e.BranchTable(versions)
	for value := range versions {
		e.Do(wasm.End)
		e.version(p.assuming(e.graph, signal, uint64(value)), versions-1-value)
	}
}

// version writes a plan inside more open blocks. What it computes is not
// there for the other versions.
func (e *emitter) version(p plan, openBlocks int) {
	inner := *e
	inner.computed = maps.Clone(e.computed)
	inner.rows = map[row]wasm.Local{} // wazero forgets its bounds checks at a branch table
	inner.depth += openBlocks
	inner.branch(p)
}

func (e *emitter) finishCycle(p plan) {
	// The last probe first, so that one bounds check covers the record.
	for i := len(p.probes) - 1; i >= 0; i-- {
		e.compute(p.probes[i])
		e.Get(e.record)
		e.pushAs(p.probes[i], wasm.I64)
		e.Store(8, e.layout.size+8*i)
	}
	if len(p.probes) > 0 {
		e.Get(e.record)
		e.ApplyConst(wasm.I32, wasm.Add, uint64(8*len(p.probes)))
		e.Set(e.record)
	}

	reads := e.readsOf(p.updates)
	for _, u := range p.updates {
		e.compute(u.next)
		register := e.graph.Nodes[u.q].Value
		// Later updates must see the register as it was before the clock edge.
		for _, read := range reads[register] {
			e.compute(read)
		}
		slot := e.layout.registers[register]
		e.Get(e.rowOf(slot.table, e.graph.Nodes[u.q].Args))
		e.push(u.next)
		e.Store(slot.size, slot.at(0))
	}
	e.Branch(e.depth)
}

// readsOf finds the Read nodes that the updates still need, by register.
func (e *emitter) readsOf(updates []update) map[uint64][]netlist.ID {
	reads := map[uint64][]netlist.ID{}
	seen := map[netlist.ID]bool{}
	var visit func(ids ...netlist.ID)
	visit = func(ids ...netlist.ID) {
		for _, id := range ids {
			if _, done := e.computed[id]; done || seen[id] {
				continue
			}
			seen[id] = true
			node := &e.graph.Nodes[id]
			if node.Op == netlist.Read {
				reads[node.Value] = append(reads[node.Value], id)
			}
			visit(node.Args...)
		}
	}
	for _, u := range updates {
		visit(u.next)
		visit(e.graph.Nodes[u.q].Args...)
	}
	return reads
}
