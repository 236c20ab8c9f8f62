package rtl

import (
	"math/bits"
	"slices"

	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/rtl/netlist"
)

// Slice is s[high:low], both ends included, as in Verilog.
func (s Signal) Slice(high, low int) Signal {
	if low < 0 || high < low || high >= s.Width() {
		fail("a signal of %s has no bits [%d:%d]", words.Count(s.Width(), "bit"), high, low)
	}
	return s.module.add(netlist.Node{Op: netlist.Slice, Width: high - low + 1, Value: uint64(low)}, s)
}

// Bit is s[i].
func (s Signal) Bit(i int) Signal { return s.Slice(i, i) }

// Bits splits s into single bits, bit 0 first.
func (s Signal) Bits() []Signal {
	each := make([]Signal, s.Width())
	for i := range each {
		each[i] = s.Bit(i)
	}
	return each
}

// Extend widens s with zeros.
func (s Signal) Extend(width int) Signal {
	checkWidth(width)
	if width < s.Width() {
		fail("cannot extend %s to %d", words.Count(s.Width(), "bit"), width)
	}
	if width == s.Width() {
		return s
	}
	return Concat(s.module.Const(width-s.Width(), 0), s)
}

// Truncate keeps the low bits of s.
func (s Signal) Truncate(width int) Signal {
	if width > s.Width() {
		fail("cannot truncate %s to %d", words.Count(s.Width(), "bit"), width)
	}
	return s.Slice(width-1, 0)
}

// Concat puts signals side by side, the most significant first, as in Verilog.
func Concat(parts ...Signal) Signal {
	width := 0
	for _, part := range parts {
		width += part.Width()
	}
	checkWidth(width)
	return parts[0].module.add(netlist.Node{Op: netlist.Concat, Width: width}, parts...)
}

// Pack is the reverse of [Signal.Bits]: the first signal is the least significant.
func Pack(parts []Signal) Signal {
	parts = slices.Clone(parts)
	slices.Reverse(parts)
	return Concat(parts...)
}

// IndexBits returns ⌈log2 count⌉, the bits that tell count things apart.
// It is 0 for one thing or none.
func IndexBits(count int) int { return bits.Len(uint(max(count, 1) - 1)) }
