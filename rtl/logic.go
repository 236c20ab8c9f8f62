package rtl

import (
	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/rtl/netlist"
)

// Not inverts every bit.
func (s Signal) Not() Signal {
	return s.Module().add(netlist.Node{Op: netlist.Not, Width: s.Width()}, s)
}

// And is s & t, bit by bit.
func (s Signal) And(t Signal) Signal { return s.binary("And", netlist.And, s.Width(), t) }

// Or is s | t, bit by bit.
func (s Signal) Or(t Signal) Signal { return s.binary("Or", netlist.Or, s.Width(), t) }

// Xor is s ^ t, bit by bit.
func (s Signal) Xor(t Signal) Signal { return s.binary("Xor", netlist.Xor, s.Width(), t) }

// Add is s + t. It wraps: extend first to keep the carry.
func (s Signal) Add(t Signal) Signal { return s.binary("Add", netlist.Add, s.Width(), t) }

// Sub is s - t. It wraps.
func (s Signal) Sub(t Signal) Signal { return s.binary("Sub", netlist.Sub, s.Width(), t) }

// Mul is the whole product s * t, as wide as s and t together.
func (s Signal) Mul(t Signal) Signal {
	width := s.Width() + t.Width()
	return s.Extend(width).binary("Mul", netlist.Mul, width, t.Extend(width))
}

// Eq is s == t.
func (s Signal) Eq(t Signal) Signal { return s.binary("Eq", netlist.Eq, 1, t) }

// Lt is s < t.
func (s Signal) Lt(t Signal) Signal { return s.binary("Lt", netlist.Lt, 1, t) }

// Gt is s > t.
func (s Signal) Gt(t Signal) Signal {
	s.matches("Gt", t)
	return t.Lt(s)
}

// Is compares s with a constant, which must fit its width.
func (s Signal) Is(value int) Signal { return s.Eq(s.Const(value)) }

// IsMax reports whether every bit is 1.
func (s Signal) IsMax() Signal { return s.Eq(s.Const(0).Not()) }

// Exceeds is s > limit. The limit need not fit: a narrow s then never exceeds it.
func (s Signal) Exceeds(limit int) Signal {
	if limit >= 0 && uint64(limit) > netlist.Mask(s.Width()) {
		return s.module.Const(1, 0)
	}
	return s.Gt(s.Const(limit))
}

func (s Signal) binary(name string, op netlist.Op, width int, t Signal) Signal {
	s.matches(name, t)
	return s.module.add(netlist.Node{Op: op, Width: width}, s, t)
}

func (s Signal) matches(name string, t Signal) {
	if s.Width() != t.Width() {
		fail("%s needs equal widths, but got %d and %s", name, s.Width(), words.Count(t.Width(), "bit"))
	}
}

// Mux is `condition ? then : otherwise`.
func Mux(condition, then, otherwise Signal) Signal {
	condition.mustBeBit("the condition of Mux")
	then.matches("Mux", otherwise)
	return Select(condition, otherwise, then)
}

// Select is choices[index]. An index past the end gives the last choice.
func Select(index Signal, choices ...Signal) Signal {
	if len(choices) == 0 || uint64(len(choices)-1) > netlist.Mask(index.Width()) {
		fail("an index of %s cannot select among %d choices", words.Count(index.Width(), "bit"), len(choices))
	}
	for _, choice := range choices {
		choices[0].matches("Select", choice)
	}
	node := netlist.Node{Op: netlist.Select, Width: choices[0].Width()}
	return index.module.add(node, append([]Signal{index}, choices...)...)
}

// Any joins one or more signals with Or.
func Any(signals ...Signal) Signal { return tree(signals, Signal.Or) }

// All joins one or more signals with And.
func All(signals ...Signal) Signal { return tree(signals, Signal.And) }

// tree keeps the logic shallow by joining halves.
func tree(signals []Signal, join func(a, b Signal) Signal) Signal {
	switch len(signals) {
	case 0:
		fail("Any and All need at least one signal")
	case 1:
		return signals[0]
	}
	half := (len(signals) + 1) / 2
	return join(tree(signals[:half], join), tree(signals[half:], join))
}
