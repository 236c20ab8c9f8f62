package modelcheck

import "github.com/wayout/wayout/rtl/internal/gates"

const laneCount = 64

// lanes simulates 64 runs of a machine at once, one in each bit of a word.
type lanes struct {
	gates.Values
	m        *machine
	operands [][2]gates.Lit // of each node after the state and the inputs
	latched  []uint64
}

// start returns lanes that are all in the initial state.
func (m *machine) start() *lanes {
	l := &lanes{Values: make(gates.Values, m.graph.Len()), m: m, latched: make([]uint64, len(m.state))}
	for node := 1 + len(m.state) + len(m.inputs); node < m.graph.Len(); node++ {
		a, b, _ := m.graph.Operands(node)
		l.operands = append(l.operands, [2]gates.Lit{a, b})
	}
	l.load(m.initial)
	return l
}

// state has a word for each bit of the state.
func (l *lanes) state() []uint64 { return l.Values[1:][:len(l.m.state)] }

// load gives all lanes the same state and, if there are bits left, the same inputs.
func (l *lanes) load(bits []bool) {
	for i, isOne := range bits {
		l.Values[1+i] = 0
		if isOne {
			l.Values[1+i] = ^uint64(0)
		}
	}
}

// step makes a move in each lane, and computes every gate.
func (l *lanes) step(move func(lane int) int) {
	clear(l.Values[1+len(l.m.state):][:len(l.m.inputs)])
	for lane := range laneCount {
		for _, node := range l.m.ones[move(lane)] {
			l.Values[node] |= 1 << lane
		}
	}
	l.settle()
}

func (l *lanes) settle() {
	values := l.Values
	outputs := values[len(values)-len(l.operands):]
	for i, pair := range l.operands {
		outputs[i] = values.Of(pair[0]) & values.Of(pair[1])
	}
}

// clock moves on to the next state.
func (l *lanes) clock() {
	for i, next := range l.m.next {
		l.latched[i] = l.Of(next)
	}
	copy(l.state(), l.latched)
}

// work is the cost of a step: its gates, and choosing the moves.
func (l *lanes) work() int64 { return int64(len(l.Values)) + 16*laneCount }

// transpose turns 64 bits of 64 lanes into 64 lanes of 64 bits, or back. It
// swaps the off-diagonal halves of the square, then of its quarters, and so on.
func transpose(square *[laneCount]uint64) {
	mask := uint64(1<<32 - 1)
	for size := 32; size > 0; size, mask = size/2, mask^mask<<(size/2) {
		for row := 0; row < laneCount; row = (row + size + 1) &^ size {
			swapped := (square[row]>>size ^ square[row+size]) & mask
			square[row] ^= swapped << size
			square[row+size] ^= swapped
		}
	}
}
