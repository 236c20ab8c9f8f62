package modelcheck

import (
	"context"
	"fmt"
	"slices"

	"github.com/wayout/wayout/rtl/internal/gates"
	"github.com/wayout/wayout/rtl/netlist"
)

const maxGates = 1 << 23

// machine is a problem as gates, without the registers that cannot matter.
// Its graph starts with the bits of the state, and then those of the inputs.
type machine struct {
	*problem
	graph *gates.Graph

	registers     []register
	state, next   gates.Word
	initial       []bool // by bit of the state
	inputs        gates.Word
	ones          [][]int // for each move, the input nodes that it sets to 1
	bad, warming  gates.Lit
	guards, split gates.Word
}

// register is a register of the circuit and its place in the state.
type register struct {
	*netlist.Register
	offset int
	isName bool
}

// newMachine returns nil, and no error, if ctx ends first.
func newMachine(ctx context.Context, p *problem) (*machine, error) {
	whole, words, err := lower(ctx, p)
	if words == nil {
		return nil, err
	}
	roots := gates.Word{words[p.failure][0], words[p.Warming][0]}
	for _, guard := range p.Guards {
		roots = append(roots, words[guard][0])
	}
	roots = append(roots, words[p.Split]...)
	m := &machine{problem: p, graph: gates.New()}
	var leaves gates.Word
	for i, isLive := range liveRegisters(whole, p.circuit, words, roots) {
		if reg := &p.circuit.Registers[i]; isLive {
			m.registers = append(m.registers, register{reg, len(leaves), slices.Contains(p.Names, i)})
			leaves, roots = append(leaves, words[reg.Q]...), append(roots, words[reg.Next]...)
			for bit := range reg.Width {
				m.initial = append(m.initial, reg.Initial>>bit&1 == 1)
			}
		}
	}
	m.state = m.graph.Inputs(len(leaves))
	m.ones = make([][]int, len(p.Moves))
	for i, id := range p.ports {
		for bit, leaf := range words[id] {
			input := m.graph.Input()
			leaves, m.inputs = append(leaves, leaf), append(m.inputs, input)
			for move, values := range p.Moves {
				if values[i]>>bit&1 == 1 {
					m.ones[move] = append(m.ones[move], input.Node())
				}
			}
		}
	}
	m.setRoots(transfer(m.graph, whole, leaves, slices.Concat(m.state, m.inputs), roots))
	return m, nil
}

func (m *machine) setRoots(roots gates.Word) {
	split, next := 2+len(m.Guards), len(roots)-len(m.state)
	m.bad, m.warming, m.guards, m.split, m.next = roots[0], roots[1], roots[2:split], roots[split:next], roots[next:]
}

// lower returns the bits of every node, within limits of time and size.
func lower(ctx context.Context, p *problem) (*gates.Graph, []gates.Word, error) {
	g, words := gates.New(), make([]gates.Word, len(p.circuit.Nodes))
	for _, id := range p.circuit.Order {
		switch node := &p.circuit.Nodes[id]; {
		case g.Len() > maxGates:
			return nil, nil, fmt.Errorf("the circuit to prove is past the limit of %d gates", maxGates)
		case ctx.Err() != nil:
			return nil, nil, nil //nolint:nilerr // out of time is an answer
		case id == netlist.Reset:
			words[id] = gates.Constant(1, 0)
		case node.Op == netlist.Read || node.Op == netlist.Input:
			words[id] = g.Inputs(node.Width)
		default:
			words[id] = g.Apply(node, gates.Args(node, words))
		}
	}
	return g, words, nil
}

// liveRegisters marks the registers that can reach a root in any number of steps.
func liveRegisters(g *gates.Graph, circuit *netlist.Netlist, words []gates.Word, roots gates.Word) []bool {
	live := make([]bool, len(circuit.Registers))
	for len(roots) > 0 {
		cone := g.Cone(roots...)
		roots = nil
		for i, reg := range circuit.Registers {
			if !live[i] && slices.ContainsFunc(words[reg.Q], func(l gates.Lit) bool { return cone[l.Node()] }) {
				live[i], roots = true, append(roots, words[reg.Next]...)
			}
		}
	}
	return live
}

// transfer copies the logic of some roots into another graph, where values
// stand in for its leaves. A leaf may be a gate; of two for one node, the last counts.
func transfer(into, from *gates.Graph, leaves, values, roots gates.Word) gates.Word {
	copies, isLeaf := make(gates.Word, from.Len()), make([]bool, from.Len())
	for i, leaf := range leaves {
		copies[leaf.Node()], isLeaf[leaf.Node()] = flip(values[i], leaf.Inverted()), true
	}
	copies[0] = gates.False
	copyOf := func(l gates.Lit) gates.Lit { return flip(copies[l.Node()], l.Inverted()) }
	for node, needed := range from.Cone(roots...) {
		if a, b, isAnd := from.Operands(node); isAnd && needed && !isLeaf[node] {
			copies[node] = into.And(copyOf(a), copyOf(b))
		}
	}
	result := make(gates.Word, len(roots))
	for i, root := range roots {
		result[i] = copyOf(root)
	}
	return result
}

func flip(l gates.Lit, when bool) gates.Lit {
	if when {
		return l.Not()
	}
	return l
}

// clone returns a machine to whose graph gates may be added.
func (m *machine) clone() *machine {
	c := *m
	c.graph = gates.New()
	leaves := c.graph.Inputs(len(m.state) + len(m.inputs))
	roots := slices.Concat(gates.Word{m.bad, m.warming}, m.guards, m.split, m.next)
	c.setRoots(transfer(c.graph, m.graph, leaves, leaves, roots))
	return &c
}

func (m *machine) bits(r register) gates.Word { return m.state[r.offset:][:r.Width] }
