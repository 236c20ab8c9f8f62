package lab

// random is SplitMix64. It is written out here, and the labs draw only whole
// numbers from it, so that no release of Go and no processor changes a trace.
type random struct{ state uint64 }

func (r *random) next() uint64 {
	r.state += 0x9e3779b97f4a7c15
	z := r.state
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// below draws from 0 to n − 1.
func (r *random) below(n int) int { return int(r.next() % uint64(n)) }

// between draws from low to high, both included.
func (r *random) between(low, high int) int { return low + r.below(high-low+1) }

func (r *random) percent(chance int) bool { return r.below(100) < chance }

// skewed draws from 0 to n − 1, the low numbers far more often.
func (r *random) skewed(n int) int { return r.below(1 + r.below(n)) }

// blocks draws a trace of the given length over count blocks.
func (r *random) blocks(length, count int) trace {
	t := make(trace, length)
	for i := range t {
		t[i].block = r.below(count)
	}
	return t
}
