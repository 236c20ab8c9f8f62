package counters

import (
	"fmt"

	"github.com/wayout/wayout/rtl"
)

// LFSRBits is the width of an LFSR's register.
const LFSRBits = 16

// LFSR is a linear-feedback shift register with taps 16, 15, 13 and 4.
// It visits all 65,535 values but 0 before it repeats.
type LFSR struct {
	*rtl.Register
}

// NewLFSR makes an LFSR of a register of LFSRBits bits. The seed must not be 0.
func NewLFSR(r *rtl.Register, seed int) LFSR {
	if seed == 0 {
		panic("an LFSR that starts at 0 stays at 0; give it another seed")
	}
	return LFSR{r.ResetTo(seed)}
}

// Step shifts left 16 times at the next clock edge if when is 1. After a single
// shift, the new value would be all but twice the old one.
func (l LFSR) Step(when rtl.Signal) {
	// The stream of bits, oldest first: each is the Xor of four earlier ones.
	var stream []rtl.Signal
	for bit := LFSRBits - 1; bit >= 0; bit-- {
		stream = append(stream, l.Q.Bit(bit))
	}
	for range LFSRBits {
		tap := func(n int) rtl.Signal { return stream[len(stream)-n] }
		name := fmt.Sprint(l.Name(), "_next", 2*LFSRBits-1-len(stream))
		stream = append(stream, tap(16).Xor(tap(15)).Xor(tap(13)).Xor(tap(4)).Named(name))
	}
	l.Set(when, rtl.Concat(stream[LFSRBits:]...))
}

// Below scales the LFSR's value to a number from 0 to count − 1: it is
// value × count / 2^16. For a power of two, that is the value's top bits.
func (l LFSR) Below(count int) rtl.Signal {
	width := indexWidth(count)
	if count == 1<<width {
		return l.Q.Slice(LFSRBits-1, LFSRBits-width)
	}
	return l.Q.Mul(l.Q.Module().Const(width, uint64(count))).Slice(LFSRBits+width-1, LFSRBits)
}
