package areamodel

import (
	"github.com/wayout/wayout/rtl/internal/gates"
	"github.com/wayout/wayout/rtl/netlist"
)

// logic is one clock cycle of a circuit, in gates. A memory appears once, as
// the entry that its address picks, so the size does not grow with its depth.
type logic struct {
	graph   *gates.Graph
	outputs []gates.Lit
	state   []stateBit
	cores   cores
}

// stateBit is one bit of a register, or one column of a memory.
type stateBit struct {
	q            gates.Lit
	enable, data gates.Lit
	next         gates.Lit // `enable ? data : q`
	address      gates.Word
	addressNode  netlist.ID
	depth        int
}

// lower turns a circuit into gates, without the state that synthesis removes:
// bits that are constant, that copy another bit, or that reach no output.
func lower(circuit *netlist.Netlist) logic {
	l := lowering{circuit: circuit, standIn: map[place]place{}}
	for l.lowerOnce(); l.findStandIns(); {
		l.lowerOnce() // without those bits, others may turn out to be needless
	}
	return l.liveLogic()
}

// place names a bit of a register or, with constants for its register, 0 or 1.
type place struct{ register, bit int }

const constants = -1

type lowering struct {
	circuit *netlist.Netlist
	standIn map[place]place // for each needless bit, a constant or an earlier bit

	graph *gates.Graph
	words []gates.Word // of each node
	bits  [][]stateBit // of each register
}

func (l *lowering) lowerOnce() {
	l.graph, l.bits = gates.New(), make([][]stateBit, len(l.circuit.Registers))
	stored := make([]gates.Word, len(l.circuit.Registers))
	for r, reg := range l.circuit.Registers {
		stored[r] = l.graph.Inputs(reg.Width)
		for bit := range stored[r] {
			if other, ok := l.standIn[place{r, bit}]; ok && other.register == constants {
				stored[r][bit] = gates.Lit(other.bit)
			} else if ok {
				stored[r][bit] = stored[other.register][other.bit]
			}
		}
	}
	l.words = make([]gates.Word, len(l.circuit.Nodes))
	for _, id := range l.circuit.Order {
		switch node := &l.circuit.Nodes[id]; node.Op {
		case netlist.Read:
			l.words[id] = stored[node.Value]
		case netlist.Input:
			l.words[id] = l.graph.Inputs(node.Width)
		default:
			l.words[id] = apply(l.graph, node, l.words)
		}
	}
	for r := range l.circuit.Registers {
		l.bits[r] = l.lowerWrites(&l.circuit.Registers[r])
	}
}

func (l *lowering) lowerWrites(reg *netlist.Register) []stateBit {
	bits := make([]stateBit, reg.Width)
	for i := range bits {
		b := stateBit{q: l.words[reg.Q][i], next: l.words[reg.Next][i], addressNode: reg.Address, depth: reg.Depth}
		if reg.Address != netlist.None {
			b.address = l.words[reg.Address]
		}
		for _, write := range reg.Writes {
			when, value := l.words[write.When][0], l.words[write.Value][i]
			if b.enable == gates.False {
				b.data = value
			}
			b.enable, b.data = l.graph.Or(b.enable, when), mux(l.graph, when, value, b.data)
		}
		bits[i] = b
	}
	return bits
}

// findStandIns reports whether it found more bits that are constants or copies.
func (l *lowering) findStandIns() bool {
	type inputs struct {
		enable, data gates.Lit
		address      netlist.ID
	}
	before, first := len(l.standIn), map[inputs]place{}
	for r, bits := range l.bits {
		for i, b := range bits {
			here, key := place{r, i}, inputs{b.enable, b.data, b.addressNode}
			if _, gone := l.standIn[here]; gone {
				continue
			}
			if value, ok := l.onlyValue(here); ok {
				l.standIn[here] = place{constants, int(value)}
			} else if twin, ok := first[key]; ok {
				l.standIn[here] = twin
			} else {
				first[key] = here
			}
		}
	}
	return len(l.standIn) > before
}

// onlyValue finds a constant that is all that is ever written to a bit, besides the bit itself.
func (l *lowering) onlyValue(p place) (value gates.Lit, ok bool) {
	var written [2]bool
	for _, write := range l.circuit.Registers[p.register].Writes {
		switch value := l.words[write.Value][p.bit]; {
		case l.words[write.When][0] == gates.False || value == l.bits[p.register][p.bit].q:
		case value == gates.False || value == gates.True:
			written[value] = true
		default:
			return 0, false
		}
	}
	if written[gates.True] {
		return gates.True, !written[gates.False]
	}
	return gates.False, true
}

// liveLogic walks back from the outputs, through gates and registers.
func (l *lowering) liveLogic() logic {
	live := logic{graph: l.graph}
	for _, id := range outputsOf(l.circuit) {
		live.outputs = append(live.outputs, l.words[id]...)
	}
	bitAt := map[int]*stateBit{}
	for r, bits := range l.bits {
		for i := range bits {
			if _, gone := l.standIn[place{r, i}]; !gone {
				bitAt[bits[i].q.Node()] = &bits[i]
			}
		}
	}
	seen := make([]bool, l.graph.Len())
	for todo := append([]gates.Lit{}, live.outputs...); len(todo) > 0; {
		node := todo[len(todo)-1].Node()
		if todo = todo[:len(todo)-1]; seen[node] {
			continue
		}
		seen[node] = true
		if a, b, isAnd := l.graph.Operands(node); isAnd {
			todo = append(todo, a, b)
		} else if b := bitAt[node]; b != nil {
			live.state = append(live.state, *b)
			todo = append(append(todo, b.enable, b.data), b.address...)
		}
	}
	live.cores = countCores(l.circuit, l.words, seen)
	return live
}

func outputsOf(circuit *netlist.Netlist) (outputs []netlist.ID) {
	for _, port := range circuit.Modules[0].Ports {
		if port.Output {
			outputs = append(outputs, port.Node)
		}
	}
	return outputs
}
