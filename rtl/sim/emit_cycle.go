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

	top, rareCycle wasm.Label // of the loop, and of the plain version
	machine        *machine   // or nil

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
}

func emit(circuit *netlist.Netlist, options Options, l *layout, r *recorder) *program {
	p := &program{Func: &wasm.Func{}, graph: &fold.Graph{}, layout: l, arrays: map[string]*array{}}
	p.tablesStart = r.end()
	e := &emitter{
		program:  p,
		computed: map[netlist.ID]wasm.Local{}, vectors: map[vector]wasm.Local{}, rows: map[row]wasm.Local{},
	}
	flat := flatten(circuit, e.graph)

	done := e.Block()
	e.top = e.Loop()
	e.rowOf(l.fixed, nil) // one bounds check for every version
	e.jumpIfZero(cyclesLeft, done)
	for _, stop := range options.Stop {
		e.jumpIfIs(flat(stop), 1, done)
	}
	if len(options.Probes) > 0 {
		e.record(r, flat)
		e.keepBase()
	} else {
		e.machine = findMachine(circuit, options, flat)
	}
	e.versions(newPlan(circuit, options.Branch, flat))
	e.End()
	e.End()
	if len(options.Probes) > 0 {
		e.compareRecords(r)
	}
	e.Get(cyclesLeft)
	return e.program
}

func (e *emitter) jumpIfIs(id netlist.ID, value uint64, to wasm.Label) {
	e.JumpIf(to, func() {
		if e.push(id); e.graph.Nodes[id].Width > 1 || value == 0 {
			e.ApplyConst(wasm.I32, wasm.Eq, value)
		}
	})
}

func (e *emitter) jumpIfZero(local wasm.Local, to wasm.Label) {
	e.JumpIf(to, func() {
		e.Get(local)
		e.ApplyConst(wasm.I32, wasm.Eq, 0)
	})
}

// keepBase follows a place where paths meet. Without it, wazero takes the fixed
// table's address for a new one, and checks its bounds again.
func (e *emitter) keepBase() {
	base := e.rowOf(e.layout.fixed, nil)
	e.Get(base)
	e.Set(base)
}

func (e *emitter) addTo(local wasm.Local, step int) {
	e.Get(local)
	e.ApplyConst(wasm.I32, wasm.Add, uint64(step))
	e.Set(local)
}

// fork returns an emitter for a side path. What that computes is not there for the code after it.
func (e *emitter) fork() *emitter {
	return &emitter{e.program, maps.Clone(e.computed), maps.Clone(e.vectors), maps.Clone(e.rows)}
}

// versions writes the cycle once for each case that the plan branches on, and
// then plainly for the rare ones. Every version ends in a jump.
func (e *emitter) versions(p plan) {
	e.rareCycle = e.Block()
	e.fork().branch(p)
	e.End()
	if slices.ContainsFunc(p.branches, func(b Branch) bool { return b.Rare }) {
		e.keepBase()
		e.finishCycle(p.updates)
		e.Jump(e.top)
	}
}

func (e *emitter) branch(p plan) {
	if len(p.branches) == 0 {
		next := e.nextState(p.updates)
		e.finishCycle(p.updates)
		e.goOn(next)
		return
	}
	signal, rare := p.branches[0].Node, p.branches[0].Rare
	p.branches = p.branches[1:]
	switch _, fixed := e.graph.Constant(signal); {
	case fixed:
		e.branch(p)
	case rare:
		e.jumpIfIs(signal, 1, e.rareCycle)
		e.branch(p.assuming(e.graph, signal, 0))
	default:
		e.eachValue(p, signal)
	}
}

// eachValue writes a version for each value of a signal, from 0 up.
func (e *emitter) eachValue(p plan, signal netlist.ID) {
	starts := make([]wasm.Label, 1<<e.graph.Nodes[signal].Width)
	for value := range slices.Backward(starts) {
		starts[value] = e.Block()
	}
	// Processors predict these tests better than one jump through a table.
	for value := 1; value < len(starts); value++ {
		e.jumpIfIs(signal, uint64(value), starts[value])
	}

	isState := e.machine != nil && signal == e.machine.state
	for value := range starts {
		e.End()
		version := e.fork()
		if isState {
			version.enterState(starts, value)
		}
		version.branch(p.assuming(e.graph, signal, uint64(value)))
	}
}
