package tracegen

import "math/bits"

// random is SplitMix64. It is written out here because the sequence is a
// promise, which math/rand's ways of drawing from a range are not.
type random uint64

func (r *random) next() uint64 {
	*r += 0x9e3779b97f4a7c15
	z := uint64(*r)
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// below draws from 0 to n-1, again if the draw would favour some values.
func (r *random) below(n uint64) uint64 {
	for {
		if high, low := bits.Mul64(r.next(), n); low >= n || low >= -n%n {
			return high
		}
	}
}

// fraction draws from 0 up to, but not including, 1.
func (r *random) fraction() float64 { return float64(r.next()>>11) / (1 << 53) }
