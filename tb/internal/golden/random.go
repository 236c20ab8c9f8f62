package golden

import "math/bits"

func init() { register("random", newRandom) }

// random evicts any way. All sets share one generator, which steps only on an eviction.
type random struct {
	ways uint64

	// lfsr is the circuit's 16-bit Fibonacci register, with taps 16, 15, 13 and 4.
	lfsr uint16
	// wide takes its place above 64 ways, where there is no circuit to
	// match and 16 bits would favour some ways or miss them altogether.
	wide uint64
}

func newRandom(c Config, _ *Cache) (policy, error) {
	seed := c.Params.Int("seed")
	return &random{ways: uint64(c.Ways), lfsr: uint16(seed), wide: uint64(seed)}, nil
}

// evict reads the generator as a fraction of one, and scales it to the way count.
func (p *random) evict(int, uint64) int {
	if p.ways > 64 {
		p.wide += 0x9e3779b97f4a7c15 // SplitMix64's step
		way, _ := bits.Mul64(scramble(p.wide), p.ways)
		return int(way)
	}
	s := p.lfsr
	way := uint64(s) * p.ways >> 16
	for range 16 { // so that successive victims share no bits
		s = s<<1 | (s>>15^s>>14^s>>12^s>>3)&1
	}
	p.lfsr = s
	return int(way)
}

func (p *random) hit(_, _ int)  {}
func (p *random) fill(_, _ int) {}
