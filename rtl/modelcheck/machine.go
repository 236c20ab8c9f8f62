package modelcheck

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/wayout/wayout/rtl/internal/gates"
	"github.com/wayout/wayout/rtl/netlist"
)

const (
	maxGates     = 1 << 23
	maxSplitBits = 8
)

// machine is a problem as gates, without the registers that cannot matter.
// Its graph starts with the bits of the state, and then those of the inputs.
type machine struct {
	*Problem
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
func newMachine(ctx context.Context, p *Problem) (*machine, error) {
	if len(p.Moves) == 0 || p.Walk == nil {
		return nil, errors.New("the problem needs Moves and a Walk")
	}
	if slices.ContainsFunc(p.Circuit.Registers, func(r netlist.Register) bool { return r.Address != netlist.None }) {
		return nil, errors.New("the circuit has a memory, expected only registers")
	}
	if width := p.Circuit.Nodes[p.Split].Width; width > maxSplitBits {
		return nil, fmt.Errorf("found a Split of %d bits, expected at most %d", width, maxSplitBits)
	}
	whole, words, err := lower(ctx, p)
	if words == nil {
		return nil, err
	}
	roots := gates.Word{words[p.Bad][0], words[p.Warming][0]}
	for _, guard := range p.Guards {
		roots = append(roots, words[guard][0])
	}
	roots = append(roots, words[p.Split]...)
	m := &machine{Problem: p, graph: gates.New()}
	var leaves gates.Word
	for i, isLive := range liveRegisters(whole, p.Circuit, words, roots) {
		if reg := &p.Circuit.Registers[i]; isLive {
			m.registers = append(m.registers, register{reg, len(leaves), slices.Contains(p.Names, i)})
			leaves, roots = append(leaves, words[reg.Q]...), append(roots, words[reg.Next]...)
			for bit := range reg.Width {
				m.initial = append(m.initial, reg.Initial>>bit&1 == 1)
			}
		}
	}
	m.state = m.graph.Inputs(len(leaves))
	m.ones = make([][]int, len(p.Moves))
	for i, id := range p.Inputs {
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

// lower is gates.Graph.Lower within limits of time and size, with the inputs that no run drives at 0.
func lower(ctx context.Context, p *Problem) (*gates.Graph, []gates.Word, error) {
	g, words := gates.New(), make([]gates.Word, len(p.Circuit.Nodes))
	for _, id := range p.Circuit.Order {
		switch node := &p.Circuit.Nodes[id]; {
		case g.Len() > maxGates:
			return nil, nil, fmt.Errorf("the circuit to prove is past the limit of %d gates", maxGates)
		case ctx.Err() != nil:
			return nil, nil, nil //nolint:nilerr // out of time is an answer
		case node.Op == netlist.Read || slices.Contains(p.Inputs, id):
			words[id] = g.Inputs(node.Width)
		case node.Op == netlist.Input:
			words[id] = gates.Constant(node.Width, 0)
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
	c.setRoots(transfer(c.graph, m.graph, leaves, leaves, slices.Concat(gates.Word{m.bad, m.warming}, m.guards, m.split, m.next)))
	return &c
}

func (m *machine) bits(r register) gates.Word { return m.state[r.offset:][:r.Width] }
