// Package tracestats measures what a trace asks of any cache: its footprint, its
// mix of reads and writes, and its reuse distances, from which the misses of a
// fully associative LRU cache of every size follow.
package tracestats

import (
	"context"
	"math/bits"

	"github.com/wayout/wayout/traces"
)

// Counts are of a whole trace, or of one process.
type Counts struct {
	Accesses, Writes uint64
	// Footprint is the number of different lines, without those that a warm-up has used.
	Footprint uint64
}

// Stats describe a trace at one line size.
type Stats struct {
	// Warmup is how many accesses came before those that are counted.
	Warmup uint64
	Counts
	// Processes is in the order of the trace's own, and nil for a trace of one.
	Processes []Counts
	// Distances[d] is the number of accesses that came back to a line after d
	// other lines. It ends at the greatest distance. First uses have none.
	Distances []uint64
}

// Measure reads a trace to its end, in O(log footprint) time an access and in
// memory that follows the footprint. As in a cache, lineBytes groups block
// numbers as it does addresses. The first warmup accesses are left out of every
// count, but a distance may reach back to them.
func Measure(ctx context.Context, trace *traces.Reader, lineBytes int, warmup uint64) (Stats, error) {
	processes := make([]Counts, max(1, len(trace.Processes())))
	addrBits := 64 - bits.Len(uint(len(processes)-1))
	if err := trace.SetCache(lineBytes, addrBits); err != nil {
		return Stats{}, err
	}
	var s Stats
	lines, lineBits := newStack(), bits.TrailingZeros(uint(lineBytes))
	for batch, err := range trace.Batches(ctx) {
		if err != nil {
			return Stats{}, err
		}
		for _, access := range batch {
			distance, reused := lines.touch(access.Address >> lineBits)
			if s.Warmup < warmup {
				s.Warmup++
				continue
			}
			s.add(access, reused)
			processes[access.Address>>addrBits].add(access, reused)
			if reused {
				s.addDistance(distance)
			}
		}
	}
	if len(processes) > 1 {
		s.Processes = processes
	}
	return s, nil
}

func (c *Counts) add(access traces.Access, reused bool) {
	c.Accesses++
	if access.Write {
		c.Writes++
	}
	if !reused {
		c.Footprint++
	}
}

func (s *Stats) addDistance(distance int) {
	for len(s.Distances) <= distance {
		s.Distances = append(s.Distances, 0)
	}
	s.Distances[distance]++
}

// MissCurve returns, at index n, the misses of a fully associative LRU cache of
// n lines that allocates on writes. It ends where only first uses miss, so its
// last value holds for all larger caches.
func (s Stats) MissCurve() []uint64 {
	misses := append(make([]uint64, 0, len(s.Distances)+1), s.Accesses)
	for n, reuses := range s.Distances {
		misses = append(misses, misses[n]-reuses) // n+1 lines hold a line and n others
	}
	return misses
}
