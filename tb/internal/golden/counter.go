package golden

import "math"

// A counter is the width of a register that counts up, and what it does at its top.
type counter struct {
	top   uint64
	wraps bool
}

// unbounded never reaches its top.
var unbounded = counter{top: math.MaxUint64}

// newCounter reads the named width parameter, and overflow.
func newCounter(p Params, width string) counter {
	return counter{top: 1<<p.Int(width) - 1, wraps: p.Word("overflow") == "wrap"}
}

// after returns what the register holds after n steps up from zero.
func (c counter) after(n uint64) uint64 {
	if c.wraps {
		return n & c.top
	}
	return min(n, c.top)
}

func (c counter) next(value uint32) uint32 {
	return uint32(c.after(uint64(value) + 1))
}
