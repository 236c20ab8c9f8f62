package sim_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/internal/testenv"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/rtl/internal/randomcircuit"
	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/rtl/sim"
)

// arrayMaker makes the shapes that the compiled engine looks for, and near misses of them.
type arrayMaker struct {
	*rand.Rand
	m       *rtl.Module
	lanes   int
	widths  []int
	index   rtl.Signal
	arrays  [][]rtl.Signal
	scalars []rtl.Signal
	inputs  []netlist.ID
	results []netlist.ID
}

func (a *arrayMaker) describe(m *rtl.Module) {
	a.m, a.lanes = m, []int{4, 5, 7, 8, 9, 16, 17, 32, 40, 64}[a.IntN(10)]
	a.widths = []int{1, 1, 2 + a.IntN(6), 1 + a.IntN([]int{8, 16, 32, 64}[a.IntN(4)]), 8 << a.IntN(4)}
	a.index = a.input(rtl.IndexBits(a.lanes) + a.IntN(5)/4*(1+a.IntN(40)))
	address := a.input(2)
	for _, width := range append(a.widths, a.lanes) {
		a.input(width)
	}
	var families [][]*rtl.Register
	for i, width := range a.widths[1:] {
		family, isMemory := make([]*rtl.Register, a.lanes), a.IntN(3) > 0
		field := []string{fmt.Sprint("r", i), ""}[a.IntN(5)/4] // with none, they are no family
		for lane := range family {
			if name := fmt.Sprint("r", i, "_", lane); isMemory {
				family[lane] = m.Memory(name, width, address)
			} else {
				family[lane] = m.Register(name, width).NoReset()
			}
			family[lane].Describe(netlist.About{Field: field})
		}
		families, a.arrays = append(families, family), append(a.arrays, rtl.Values(family))
	}
	for range 12 {
		a.arrays = append(a.arrays, a.operation())
		a.reduce()
	}
	for _, family := range families {
		a.write(family)
	}
}

func (a *arrayMaker) input(width int) rtl.Signal {
	input := a.m.Input(fmt.Sprint("in", len(a.inputs)), width)
	a.inputs, a.scalars = append(a.inputs, input.ID()), append(a.scalars, input)
	return input
}

// odd is true now and then, to spoil a shape in one place.
func (a *arrayMaker) odd() bool { return a.IntN(25*a.lanes) == 0 }

func (a *arrayMaker) each(lane func(i int) rtl.Signal) (array []rtl.Signal) {
	for i := range a.lanes {
		if array = append(array, lane(i)); a.odd() {
			array[i] = array[a.IntN(i+1)].Not().Xor(array[0]).Not()
		} else if a.odd() {
			array[i] = array[a.IntN(i+1)]
		}
	}
	return array
}

func fit(s rtl.Signal, width int) rtl.Signal { return s.Truncate(min(width, s.Width())).Extend(width) }

func (a *arrayMaker) scalar(width int) rtl.Signal {
	return fit(a.scalars[a.IntN(len(a.scalars))], width)
}

func (a *arrayMaker) array(width int) []rtl.Signal {
	switch kind := a.IntN(12); {
	case kind == 0:
		return a.each(func(int) rtl.Signal { return a.m.Const(width, randomcircuit.Value(a.Rand, width)) })
	case kind == 1:
		same := a.scalar(width)
		return a.each(func(int) rtl.Signal { return same })
	case kind == 2 && width == 1:
		return a.each(a.index.Is)
	case kind == 3 && width == 1:
		word := a.scalar(a.lanes + a.IntN(65-a.lanes))
		return a.each(word.Bit)
	case kind == 4 && width == 1:
		bits := a.scalar(3 + a.IntN(5)).Bits()
		bit := func() rtl.Signal { return bits[a.IntN(len(bits))] }
		return a.each(func(int) rtl.Signal {
			return []rtl.Signal{bit().And(bit().Not()), bit().Or(bit()).Xor(bit())}[a.IntN(2)]
		})
	}
	from := a.arrays[a.IntN(len(a.arrays))]
	for try := 0; try < 4 && from[0].Width() != width; try++ {
		from = a.arrays[a.IntN(len(a.arrays))]
	}
	return a.each(func(i int) rtl.Signal { return fit(from[i], width) })
}

func (a *arrayMaker) operation() []rtl.Signal {
	width := a.widths[a.IntN(len(a.widths))]
	x, y, condition := a.array(width), a.array(width), a.array(1)
	binary := []func(s, t rtl.Signal) rtl.Signal{
		rtl.Signal.And, rtl.Signal.Or, rtl.Signal.Xor, rtl.Signal.Add, rtl.Signal.Sub,
		rtl.Signal.Eq, rtl.Signal.Lt, rtl.Signal.Lt,
	}
	low := a.IntN(width)
	high := low + a.IntN(width-low)
	kind := a.IntN(len(binary) + 6)
	return a.each(func(i int) rtl.Signal {
		switch kind - len(binary) {
		case 0:
			return x[i].Not()
		case 1, 2:
			return rtl.Mux(condition[i], x[i], y[i])
		case 3:
			return x[i].Slice(high, low)
		case 4:
			return rtl.Concat(fit(x[i], min(width, 31)), condition[i], fit(y[i], min(low+1, 32)))
		case 5:
			return rtl.Select(fit(y[i], 2), x[i], y[i], x[i].Not())
		}
		return binary[kind](x[i], y[i])
	})
}

func (a *arrayMaker) reduce() {
	array := a.arrays[len(a.arrays)-1]
	if a.IntN(2) == 0 {
		array = a.array(a.widths[a.IntN(len(a.widths))])
	}
	var result rtl.Signal
	switch kind := a.IntN(6); {
	case kind == 5:
		result = a.lowestOne(a.scalar(2 + a.IntN(63)))
	case kind == 0:
		result = rtl.Select(a.index, array...)
	case kind == 1:
		bits := a.scalar(a.lanes).Bits()
		result = a.sum(append(bits, bits[:a.IntN(4)/3]...)) // now and then, one bit twice
	case array[0].Width() == 1 && kind < 4:
		result = rtl.Pack(array)
	default:
		_, result = a.tournament(array, 0, a.IntN(2) == 0)
	}
	a.scalars, a.results = append(a.scalars, result), append(a.results, result.ID())
}

// lowestOne is counters.First, or now and then something close to it.
func (a *arrayMaker) lowestOne(word rtl.Signal) rtl.Signal {
	rarely := func() int { return a.IntN(8) / 7 }
	less := []rtl.Signal{word, word.Not()}[rarely()].Sub(word.Const(1 + rarely()))
	oneHot := word.And(less.Not())
	bits := make([]rtl.Signal, rtl.IndexBits(word.Width()))
	for bit := range bits {
		mask := uint64(rarely() * rarely())
		for position := range word.Width() {
			mask ^= uint64(position>>bit&1) << position
		}
		bits[bit] = oneHot.And(a.m.Const(word.Width(), mask)).Is(rarely() * rarely()).Not()
	}
	return rtl.Pack(bits)
}

func (a *arrayMaker) sum(bits []rtl.Signal) rtl.Signal {
	if len(bits) == 1 {
		return bits[0]
	}
	width, half := rtl.IndexBits(len(bits)+1), len(bits)/2
	if a.IntN(4*a.lanes) == 0 {
		width--
	}
	if a.IntN(4*a.lanes) == 0 {
		bits[0] = bits[half]
	}
	return fit(a.sum(bits[:half]), width).Add(fit(a.sum(bits[half:]), width))
}

func (a *arrayMaker) tournament(keys []rtl.Signal, first int, smallest bool) (key, index rtl.Signal) {
	if len(keys) == 1 {
		return keys[0], a.m.Const(rtl.IndexBits(a.lanes), uint64(first))
	}
	half := 1 + a.IntN(len(keys)-1)
	lowKey, lowIndex := a.tournament(keys[:half], first, smallest)
	highKey, highIndex := a.tournament(keys[half:], first+half, smallest)
	highWins := lowKey.Lt(highKey)
	if smallest != (a.IntN(8*a.lanes) == 0) {
		highWins = highKey.Lt(lowKey)
	}
	if a.IntN(8*a.lanes) == 0 {
		lowKey, highKey = highKey, lowKey
	}
	if a.IntN(8*a.lanes) == 0 {
		lowIndex, highIndex = highIndex, lowIndex
	}
	return rtl.Mux(highWins, highKey, lowKey), rtl.Mux(highWins, highIndex, lowIndex)
}

func (a *arrayMaker) write(family []*rtl.Register) {
	oneAtATime := a.IntN(2) == 0
	for range 1 + a.IntN(2) {
		when, value, goes := a.array(1), a.array(family[0].Q.Width()), a.scalar(1)
		if oneAtATime {
			when = a.each(func(i int) rtl.Signal {
				if a.odd() {
					return a.index.Is(i).Or(goes)
				}
				return a.index.Is(i).And(goes).Or(when[i].And(a.index.Is(i)))
			})
		} else if a.IntN(3) == 0 {
			when[0], when[1] = a.m.Const(1, 1), a.m.Const(1, 0)
		}
		for i, register := range family {
			register.Set(when[i], value[i])
		}
	}
}

func TestEnginesAgreeOnRandomArrays(t *testing.T) {
	circuits := uint64(150)
	if testenv.Long() {
		circuits = 1500
	}
	for seed := range circuits {
		a := &arrayMaker{Rand: rand.New(rand.NewPCG(seed, 2))}
		circuit, err := rtl.Build("arrays", a.describe)
		require.NoError(t, err, "seed %d", seed)
		options := sim.Options{Branch: []sim.Branch{{Node: a.inputs[1+a.IntN(3)]}}[:a.IntN(2)]}
		for _, id := range a.results {
			options.Probes = append(options.Probes, sim.Node(id))
		}
		for i, reg := range circuit.Registers {
			for address := range reg.Depth {
				options.Probes = append(options.Probes, sim.Entry(i, address))
			}
		}
		reference, err := sim.Interpret(circuit, options)
		require.NoError(t, err)
		compiled, err := sim.Compile(circuit, options)
		require.NoError(t, err, "seed %d", seed)

		for round := range 24 {
			for _, input := range a.inputs {
				value := randomcircuit.Value(a.Rand, circuit.Nodes[input].Width)
				if input == a.index.ID() && round%4 > 0 {
					value = a.Uint64N(uint64(a.lanes))
				}
				reference.Set(input, value)
				compiled.Set(input, value)
			}
			for i := 0; round%3 == 0 && i < len(circuit.Registers); i++ {
				for address := range circuit.Registers[i].Depth {
					value := randomcircuit.Value(a.Rand, circuit.Registers[i].Width)
					reference.Poke(i, address, value)
					compiled.Poke(i, address, value)
				}
			}
			requireSameChanges(t, reference, compiled, seed)
		}
		compiled.Close()
	}
}
