package widths

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/wayout/wayout/rtl/netlist"
)

// term is a formula for a whole number. Equal formulas are the same pointer.
type term struct {
	id         int
	high       uint64 // its value is never above this
	isConstant bool   // its value is always high
}

// terms holds each formula once.
type terms map[termKey]*term

type termKey struct {
	op           string
	detail, high uint64
	args         string
}

// value is a signal as fields side by side, the most significant first. Keeping
// them apart lets a key such as {level, count} compare alike at any width.
type value []field

type field struct {
	*term
	width int
}

// of returns the term for an operation. The detail is whatever else its result depends on.
func (t terms) of(op string, detail, high uint64, args ...*term) *term {
	var ids []byte
	for _, arg := range args {
		ids = binary.AppendUvarint(ids, uint64(arg.id))
	}
	key := termKey{op, detail, high, string(ids)}
	if high == 0 {
		key = termKey{op: "constant"}
	}
	if t[key] == nil {
		t[key] = &term{id: len(t), high: high, isConstant: key.op == "constant"}
	}
	return t[key]
}

func (t terms) constant(n uint64) *term { return t.of("constant", 0, n) }

// number joins a value's fields. Zeros in front change nothing.
func (t terms) number(v value) *term {
	n := v[0].term
	for _, f := range v[1:] {
		if n.high == 0 {
			n = f.term
		} else {
			n = t.of("join", uint64(f.width), n.high<<f.width|f.high, n, f.term)
		}
	}
	return n
}

func (t terms) numbers(values []value) []*term {
	var numbers []*term
	for _, v := range values {
		numbers = append(numbers, t.number(v))
	}
	return numbers
}

// slice takes from each field the part that lies within width bits from low up.
func (t terms) slice(v value, low, width int) value {
	var parts value
	for _, f := range slices.Backward(v) {
		if from, to := max(low, 0), min(low+width, f.width); from < to {
			part := f.term
			if from > 0 {
				part = t.of("shift right", uint64(from), part.high>>from, part)
			}
			if mask := netlist.Mask(to - from); part.high > mask {
				part = t.of("low bits", 0, mask, part)
			}
			parts = append(value{{part, to - from}}, parts...)
		}
		low -= f.width
	}
	return parts
}

// choose selects field by field, if the choices are laid out alike.
func (t terms) choose(index *term, choices []value, width int) value {
	if index.isConstant {
		return choices[min(index.high, uint64(len(choices)-1))]
	}
	if !alike(choices...) {
		for i, choice := range choices {
			choices[i] = value{{t.number(choice), width}}
		}
	}
	var chosen value
	for i, f := range choices[0] {
		args, high := []*term{index}, uint64(0)
		for _, choice := range choices {
			args, high = append(args, choice[i].term), max(high, choice[i].high)
		}
		chosen = append(chosen, field{t.of("select", 0, high, args...), f.width})
	}
	return chosen
}

// compare is Eq or Lt. Values that are laid out alike compare field by field,
// whatever the fields' widths.
func (t terms) compare(op netlist.Op, a, b value) *term {
	x, y := t.number(a), t.number(b)
	switch {
	case op == netlist.Eq && (x.isConstant && x.high > y.high || y.isConstant && y.high > x.high),
		op == netlist.Lt && x.isConstant && x.high >= y.high:
		return t.constant(0)
	case op == netlist.Lt && y.isConstant && y.high > x.high:
		return t.constant(1)
	case !alike(a, b):
		return t.of(op.String(), 0, 1, x, y)
	}
	var args []*term
	for _, f := range slices.Concat(a, b) {
		args = append(args, f.term)
	}
	return t.of(op.String(), 0, 1, args...)
}

// arithmetic covers the other operations. Those that may wrap depend on the width.
func (t terms) arithmetic(op netlist.Op, width int, args []*term) *term {
	a, b, full := args[0].high, args[len(args)-1].high, netlist.Mask(width)
	high, carry := uint64(0), uint64(0)
	switch op {
	case netlist.And:
		high = min(a, b)
	case netlist.Or, netlist.Xor:
		high = 1<<bits.Len64(a|b) - 1
	case netlist.Add:
		high, carry = bits.Add64(a, b, 0)
	case netlist.Mul:
		carry, high = bits.Mul64(a, b)
	default:
		carry = 1
	}
	if carry > 0 || high > full {
		return t.of(op.String(), uint64(width), full, args...)
	}
	return t.of(op.String(), 0, high, args...)
}

func alike(values ...value) bool {
	return !slices.ContainsFunc(values, func(v value) bool {
		return !slices.EqualFunc(v, values[0], func(a, b field) bool { return a.width == b.width })
	})
}
