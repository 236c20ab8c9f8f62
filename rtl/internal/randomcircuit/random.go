// Package randomcircuit makes random circuits for testing the readers of a netlist.
package randomcircuit

import (
	"fmt"
	"math/big"
	"math/rand/v2"

	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/rtl/netlist"
)

// Step is one operation as it was asked for, before any simplification.
type Step struct {
	Result netlist.ID
	Args   []netlist.ID
	// Want computes the result with unbounded integers, before it is cut to its width.
	Want func(args []*big.Int) *big.Int
}

// Circuit is a random netlist and how it was made.
type Circuit struct {
	*netlist.Netlist
	Inputs []netlist.ID
	Steps  []Step
}

type maker struct {
	*rand.Rand
	top       *rtl.Module
	widths    []int
	signals   []rtl.Signal
	registers []*rtl.Register
	circuit   Circuit
}

// New makes a circuit of about the given number of operations, none wider than maxWidth.
func New(random *rand.Rand, operations, maxWidth int) (Circuit, error) {
	// A few widths, so that operands meet often enough to be simplified.
	m := &maker{Rand: random, widths: []int{1, 1, 2}}
	for range 3 {
		m.widths = append(m.widths, 1+m.IntN(maxWidth))
	}
	m.widths = append(m.widths, min(maxWidth, []int{8, 16, 31, 32, 33, 63, 64}[m.IntN(7)]))

	var err error
	m.circuit.Netlist, err = rtl.Build("random", func(top *rtl.Module) {
		m.top = top
		for i, width := range m.widths {
			input := top.Input(fmt.Sprint("in", i), width)
			m.circuit.Inputs = append(m.circuit.Inputs, input.ID())
			m.signals = append(m.signals, input)
		}
		for range operations {
			m.grow(maxWidth)
		}
		for _, reg := range m.registers {
			for range 1 + m.IntN(3) {
				reg.Set(m.signal(1), m.signal(reg.Q.Width()))
			}
		}
		for i := range 8 {
			top.Output(fmt.Sprint("out", i), m.signals[len(m.signals)-1-i])
		}
	})
	return m.circuit, err
}

// Value returns a value of the given width, often one at an edge of its range.
func Value(random *rand.Rand, width int) uint64 {
	edges := []uint64{0, 1, ^uint64(0), 1 << (width - 1), random.Uint64(), random.Uint64(), random.Uint64()}
	return edges[random.IntN(len(edges))] & netlist.Mask(width)
}

func (m *maker) grow(maxWidth int) {
	width := m.widths[m.IntN(len(m.widths))]
	a, b := m.signal(width), m.signal(width)
	name := fmt.Sprint("s", len(m.signals))
	binary := func(result rtl.Signal, want func(z, x, y *big.Int) *big.Int) {
		m.keep(result, func(v []*big.Int) *big.Int { return want(new(big.Int), v[0], v[1]) }, a, b)
	}
	compare := func(result rtl.Signal, sign int) {
		binary(result, func(z, x, y *big.Int) *big.Int {
			if x.Cmp(y) == sign {
				z.SetInt64(1)
			}
			return z
		})
	}
	switch m.IntN(16) {
	case 0:
		binary(a.Not(), func(z, x, _ *big.Int) *big.Int { return z.Not(x) })
	case 1:
		binary(a.And(b), (*big.Int).And)
	case 2:
		binary(a.Or(b), (*big.Int).Or)
	case 3:
		binary(a.Xor(b), (*big.Int).Xor)
	case 4:
		binary(a.Add(b), (*big.Int).Add)
	case 5:
		binary(a.Sub(b), (*big.Int).Sub)
	case 6:
		a, b = m.signal(1+m.IntN(maxWidth/2)), m.signal(1+m.IntN(maxWidth/2))
		binary(a.Mul(b), (*big.Int).Mul)
	case 7:
		compare(a.Eq(b), 0)
	case 8:
		compare(a.Lt(b), -1)
	case 9, 10:
		m.choose(width)
	case 11:
		low := m.IntN(width)
		high := low + m.IntN(width-low)
		binary(a.Slice(high, low), func(z, x, _ *big.Int) *big.Int { return z.Rsh(x, uint(low)) })
	case 12:
		m.concat(a, maxWidth)
	case 13:
		binary(a.Named(name), func(z, x, _ *big.Int) *big.Int { return z.Set(x) })
	case 14:
		m.store(m.top.Register(name, width).ResetTo(int(Value(m.Rand, width) >> 1)))
	case 15:
		m.store(m.top.Memory(name, width, m.signal(1+m.IntN(3))))
	}
}

func (m *maker) choose(width int) {
	args := []rtl.Signal{m.signal([]int{1, 1, 2, 3, m.widths[6]}[m.IntN(5)])}
	for range 2 + m.IntN(1<<min(args[0].Width(), 3)-1) {
		args = append(args, m.signal(width))
	}
	m.keep(rtl.Select(args[0], args[1:]...), func(v []*big.Int) *big.Int {
		return v[1+min(v[0].Uint64(), uint64(len(v)-2))]
	}, args...)
}

func (m *maker) concat(a rtl.Signal, maxWidth int) {
	parts := []rtl.Signal{a}
	if cut := m.IntN(a.Width()); cut > 0 && m.IntN(2) == 0 {
		parts = []rtl.Signal{a.Slice(a.Width()-1, cut), a.Slice(cut-1, 0)}
		m.Shuffle(2, func(i, j int) { parts[i], parts[j] = parts[j], parts[i] })
	}
	for room := maxWidth - a.Width(); room > 0 && m.IntN(3) > 0; room -= parts[len(parts)-1].Width() {
		parts = append(parts, m.signal(1+m.IntN(room)))
	}
	m.keep(rtl.Concat(parts...), func(v []*big.Int) *big.Int {
		whole := new(big.Int)
		for i, part := range parts {
			whole.Lsh(whole, uint(part.Width())).Add(whole, v[i])
		}
		return whole
	}, parts...)
}

func (m *maker) store(reg *rtl.Register) {
	m.registers = append(m.registers, reg)
	m.signals = append(m.signals, reg.Q)
}

func (m *maker) keep(result rtl.Signal, want func([]*big.Int) *big.Int, args ...rtl.Signal) {
	step := Step{Result: result.ID(), Want: want}
	for _, arg := range args {
		step.Args = append(step.Args, arg.ID())
	}
	m.circuit.Steps = append(m.circuit.Steps, step)
	m.signals = append(m.signals, result)
}

// signal returns a constant or an earlier signal, fitted to the width if need be.
func (m *maker) signal(width int) rtl.Signal {
	if m.IntN(8) == 0 {
		return m.top.Const(width, Value(m.Rand, width))
	}
	var s rtl.Signal
	for range 4 {
		if s = m.signals[m.IntN(len(m.signals))]; s.Width() == width {
			return s
		}
	}
	if s.Width() < width {
		return s.Extend(width)
	}
	return s.Truncate(width)
}
