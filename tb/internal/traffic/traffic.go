// Package traffic makes accesses that put a replacement unit through its paces.
package traffic

import (
	"math/rand/v2"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/traces"
)

// maker collects accesses to a small pool of blocks in each set.
type maker struct {
	*rand.Rand
	config   sets.Config
	tags     []uint64
	next     int // the block that was used longest ago in a scan
	accesses []traces.Access
}

func newMaker(random *rand.Rand, c sets.Config) *maker {
	m := &maker{Rand: random, config: c, tags: make([]uint64, 3*c.Ways+1)}
	for i := range m.tags {
		// Tags differ in their low bits where they can, and in high ones too.
		ownBits := c.TagBits() - c.ProcessBits()
		m.tags[i] = (uint64(i) + uint64(min(i, 1))*random.Uint64()<<8) & (1<<ownBits - 1)
		m.tags[i] |= uint64(i*max(1, c.Processes)/len(m.tags)) << ownBits
	}
	return m
}

func (m *maker) touch(set, block int) {
	line := m.tags[block%len(m.tags)]<<m.config.SetBits() | uint64(set%m.config.Sets)
	address := line<<m.config.OffsetBits() | m.Uint64N(uint64(m.config.Line))
	m.accesses = append(m.accesses, traces.Access{Address: address, Write: m.IntN(4) == 0})
}

// scan touches count blocks that have not been used for a while, and returns the first.
func (m *maker) scan(set, count int) int {
	first := m.next
	for ; m.next < first+count; m.next++ {
		m.touch(set, m.next)
	}
	return first
}

// Directed fills and evicts every way, hits each way alone and back to back with
// another, and runs long enough for counters of 8 bits to fill.
func Directed(random *rand.Rand, c sets.Config) []traces.Access {
	m, ways := newMaker(random, c), c.Ways
	for _, set := range []int{0, 1, 2, c.Sets / 2, c.Sets - 1} {
		m.scan(set, 2*ways+1)
	}
	for i := range ways {
		for _, j := range []int{i, i + 1, i + ways/2, m.IntN(ways)}[:min(4, max(1, 64/ways))] {
			first := m.scan(2, ways)
			m.touch(2, first+i)
			m.touch(2, first+j%ways)
			m.scan(2, min(ways, 8))
		}
	}
	for hot := range min(ways, 3) {
		first := m.scan(0, ways)
		for range 270 {
			m.touch(0, first+hot*(ways-1)/2)
		}
		m.scan(0, ways+1)
	}
	return m.accesses
}

// Random mixes hot blocks, loops, scans and noise, in bursts to one set or to many.
func Random(random *rand.Rand, c sets.Config, count int) []traces.Access {
	m := newMaker(random, c)
	for len(m.accesses) < count {
		first, span := m.IntN(len(m.tags)), 1+m.IntN([]int{3, c.Ways + 2, len(m.tags)}[m.IntN(3)])
		set, spread, inOrder := m.someSet(), m.IntN(4) == 0, m.IntN(2) == 0
		for step := range 1 + m.IntN(4*span) {
			if !inOrder {
				step = m.IntN(span)
			}
			if spread {
				set = m.someSet()
			}
			m.touch(set, first+step%span)
		}
	}
	return m.accesses[:count]
}

// someSet favours a few sets, so that they fill, and sets one bit apart, so that
// an ignored bit of the index shows.
func (m *maker) someSet() int {
	if m.IntN(4) > 0 {
		return m.IntN(3)
	}
	return 2 ^ 1<<m.IntN(m.config.SetBits()+1)
}
