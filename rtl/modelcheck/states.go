package modelcheck

import "slices"

// states numbers the distinct states that it is shown, each a few words long.
// A Go map would take three times the memory.
type states struct {
	size  int      // of a state, in words
	words []uint64 // all the states, end to end
	table []int32  // a hash table of their numbers plus 1
}

func newStates(size int) *states { return &states{size: size, table: make([]int32, 1<<10)} }

func (s *states) count() int          { return len(s.words) / s.size }
func (s *states) at(i int32) []uint64 { return s.words[int(i)*s.size:][:s.size] }

// add returns a state's number, and whether it is new.
func (s *states) add(state []uint64) (number int32, isNew bool) {
	slot := s.slot(state)
	if *slot != 0 {
		return *slot - 1, false
	}
	s.words = append(s.words, state...)
	*slot = int32(s.count())
	if 2*s.count() > len(s.table) {
		s.table = make([]int32, 2*len(s.table))
		for i := range int32(s.count()) {
			*s.slot(s.at(i)) = i + 1
		}
	}
	return int32(s.count() - 1), true
}

// slot returns the place in the table where a state is, or would go.
func (s *states) slot(state []uint64) *int32 {
	const goldenRatio = 0x9e3779b97f4a7c15
	var hash uint64
	for _, word := range state {
		hash = (hash ^ word ^ word>>32) * goldenRatio
		hash ^= hash >> 32
	}
	for ; ; hash++ {
		if slot := &s.table[hash&uint64(len(s.table)-1)]; *slot == 0 || slices.Equal(s.at(*slot-1), state) {
			return slot
		}
	}
}
