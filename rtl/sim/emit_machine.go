package sim

import (
	"maps"
	"slices"

	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/rtl/sim/internal/wasm"
)

// machine is a state register that the code branches on. The version for one
// state jumps straight to that for the next, past the tests at the top of the
// loop, if it has changed nothing that they read. WebAssembly allows that only
// forward, which is to a higher state.
type machine struct {
	state    netlist.ID
	register uint64
	tested   map[uint64]bool // the registers that the top of the loop reads

	now    uint64 // the state whose version is being written
	starts []wasm.Label
}

// findMachine returns nil unless the first branch that is not rare is on a plain register.
func findMachine(circuit *netlist.Netlist, options Options, flat func(netlist.ID) netlist.ID) *machine {
	first := slices.IndexFunc(options.Branch, func(b Branch) bool { return !b.Rare })
	if first < 0 {
		return nil
	}
	state := circuit.Driver(options.Branch[first].Node)
	if node := &circuit.Nodes[state]; node.Op != netlist.Read || len(node.Args) > 0 {
		return nil
	}
	tests := slices.Clone(options.Stop)
	for _, rare := range options.Branch[:first] {
		tests = append(tests, rare.Node)
	}
	m := &machine{state: flat(state), register: circuit.Nodes[state].Value, tested: map[uint64]bool{}}
	for id, isTested := range circuit.Cone(tests...) {
		if node := &circuit.Nodes[id]; isTested && node.Op == netlist.Read {
			m.tested[node.Value] = true
		}
	}
	return m
}

// enterState forgets all that the top of the loop computed, since the cycle may not come from there.
func (e *emitter) enterState(starts []wasm.Label, state int) {
	e.machine.starts, e.machine.now = starts, uint64(state)
	clear(e.computed)
	clear(e.vectors)
	maps.DeleteFunc(e.rows, func(r row, _ wasm.Local) bool { return r.table != e.layout.fixed })
	e.keepBase()
}

// goOn jumps to the next cycle, given what nextState returned.
func (e *emitter) goOn(next netlist.ID) {
	if next != netlist.None {
		e.jumpIfZero(cyclesLeft, e.top)
		if state, ok := e.graph.Constant(next); ok && state > e.machine.now {
			e.Jump(e.machine.starts[state])
			return
		}
		for _, state := range e.constantChoices(next) {
			if state > e.machine.now {
				e.jumpIfIs(next, state, e.machine.starts[state])
			}
		}
	}
	e.Jump(e.top)
}

// nextState computes the state after these updates. It returns None if the
// next cycle must start at the top of the loop.
func (e *emitter) nextState(updates []update) netlist.ID {
	if e.machine == nil || e.machine.starts == nil {
		return netlist.None
	}
	next := netlist.None
	for _, u := range updates {
		switch register := e.graph.Nodes[u.q].Value; {
		case e.machine.tested[register]:
			return netlist.None
		case register == e.machine.register:
			next = u.next
			e.compute(next)
		}
	}
	return next
}

// constantChoices lists the constants among which multiplexers choose a node's value.
func (p *program) constantChoices(id netlist.ID) (values []uint64) {
	seen := map[netlist.ID]bool{}
	for todo := []netlist.ID{id}; len(todo) > 0; todo = todo[1:] {
		switch node := &p.graph.Nodes[todo[0]]; {
		case seen[todo[0]]:
		case node.Op == netlist.Const:
			values = append(values, node.Value)
		case node.Op == netlist.Select:
			todo = append(todo, node.Args[1:]...)
		}
		seen[todo[0]] = true
	}
	return values
}
