package tb

import (
	"slices"

	"github.com/wayout/wayout/waves"
)

// sampler writes each cycle's changes into a dump.
type sampler struct {
	*signals
	vcd     *waves.VCD
	values  []uint64 // the derived ones
	changed []int32  // of those, in this cycle
	started bool
}

func (s *sampler) set(derived int32, value uint64) {
	if s.values[derived] != value {
		s.values[derived], s.changed = value, append(s.changed, derived)
	}
}

// write adds a cycle, with the derived values that were set for it.
func (s *sampler) write(cycle uint64, probed []uint64, changed []int32) {
	for i := len(changed) - 1; i >= 0 && changed[i] >= s.firstEntry; i-- {
		if flags := s.flags[changed[i]]; flags.count > 0 {
			changed = s.split(flags, probed[changed[i]], changed)
		}
	}
	if !s.started {
		changed, s.changed, s.started = upTo(len(probed)), upTo(len(s.values)), true
	}
	s.vcd.Rise(cycle)
	s.vcd.Change(0, probed, changed)
	s.vcd.Change(len(probed), s.values, s.changed)
	s.vcd.Fall()
	s.changed = s.changed[:0]
}

// split sets the bits of a probe. It adds to changed the tags that are now valid.
func (s *sampler) split(flags flagBits, value uint64, changed []int32) []int32 {
	for bit := range flags.count {
		derived := flags.first + bit
		if s.values[derived] == value>>bit&1 {
			continue
		}
		s.set(derived, value>>bit&1)
		if tag, hidden := s.hiddenTag[derived]; hidden {
			delete(s.hiddenTag, derived)
			s.vcd.Reveal(int(tag))
			if !slices.Contains(changed, tag) { // a tag of 0 was there all along
				changed = append(slices.Clip(changed), tag)
			}
		}
	}
	return changed
}

func upTo(count int) []int32 {
	all := make([]int32, count)
	for i := range all {
		all[i] = int32(i)
	}
	return all
}
