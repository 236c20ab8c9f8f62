package counters

import "github.com/wayout/wayout/rtl"

// Decode returns count bits, of which only bit number index is 1.
func Decode(index rtl.Signal, count int) rtl.Signal {
	bits := make([]rtl.Signal, count)
	for i := range bits {
		bits[i] = index.Is(i)
	}
	return rtl.Pack(bits)
}

// Encode returns the position of the only 1 in oneHot, or 0 if there is none.
func Encode(oneHot rtl.Signal) rtl.Signal {
	m, count := oneHot.Module(), oneHot.Width()
	bits := make([]rtl.Signal, indexWidth(count))
	for bit := range bits {
		var positionsWithBit uint64
		for position := range count {
			positionsWithBit |= uint64(position>>bit&1) << position
		}
		bits[bit] = oneHot.And(m.Const(count, positionsWithBit)).Is(0).Not()
	}
	return rtl.Pack(bits)
}

// First returns the position of the lowest 1 in flags, or 0 if there is none,
// under the given name.
func First(name string, flags rtl.Signal) rtl.Signal {
	// Taking 1 off clears the lowest 1 and leaves those above it.
	lowest := flags.And(flags.Sub(flags.Const(1)).Not())
	first := Encode(lowest.Named("is_" + name)).Named(name)
	first.Explain("first", flags.Bits())
	return first
}

// CountOnes returns how many bits of flags are 1, in the fewest bits that can say so.
func CountOnes(flags rtl.Signal) rtl.Signal {
	count := flags.Width()
	if count == 1 {
		return flags
	}
	width := rtl.IndexBits(count + 1)
	high, low := CountOnes(flags.Slice(count-1, count/2)), CountOnes(flags.Truncate(count/2))
	return high.Extend(width).Add(low.Extend(width))
}

// indexWidth is the width of an index. Even the index of one thing is a signal.
func indexWidth(count int) int { return max(1, rtl.IndexBits(count)) }
