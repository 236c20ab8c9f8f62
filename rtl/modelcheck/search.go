package modelcheck

import (
	"context"
	"slices"
)

const (
	searchBytes   = 128 << 20 // the search retires when its states take this much
	bytesPerState = 32        // besides the state's own bits
	lookupWork    = 80        // of finding one state among the others
)

// search visits the reachable states, the nearest first. A Warming step adds
// nothing to a state's depth, so the state that it leads to joins the queue
// that is being worked on.
type search struct {
	*machine
	lanes *lanes

	known        *states
	visits       []visit // by state
	queue, later []int32 // the states to leave at this depth, and at the next
	move         int     // the next to try from the head of the queue
	depth        int32

	keys  [laneCount][]uint64 // each lane's state
	names []register
	seen  []uint64 // the names in one state
}

// visit is the last step of the shortest known way to a state.
type visit struct{ from, move, depth int32 }

func newSearch(m *machine) *search {
	s := &search{machine: m, lanes: m.start(), known: newStates(max(1, (len(m.state)+63)/64))}
	s.names = slices.DeleteFunc(slices.Clone(m.registers), func(r register) bool { return !r.isName })
	for lane := range s.keys {
		s.keys[lane] = make([]uint64, s.known.size)
	}
	s.readKeys()
	s.reach(s.keys[0], visit{from: -1})
	return s
}

func (s *search) advance(_ context.Context, r *Result) int64 {
	if len(s.queue) == 0 && len(s.later) > 0 {
		s.queue, s.later = s.later, nil
		s.depth++
	}
	if s.Complete {
		r.States, r.Depth = len(s.visits), s.WarmingSteps+int(s.depth)
	}
	if len(s.queue) == 0 && s.Complete {
		r.Method, r.Proved = bySearch, true
	}
	if len(s.queue) == 0 || len(s.visits)*(bytesPerState+8*s.known.size) > searchBytes {
		return retired
	}

	steps := s.takeSteps()
	s.writeKeys()
	s.lanes.step(func(lane int) int { return int(steps[min(lane, len(steps)-1)].move) })
	bad, warming := s.lanes.Of(s.bad), s.lanes.Of(s.warming)
	s.lanes.clock()
	s.readKeys()
	for lane, step := range steps {
		if bad>>lane&1 == 1 {
			r.Method, r.moves, r.Shortest = bySearch, s.runTo(step), s.Complete
			break
		}
		step.depth = s.depth + 1 - int32(warming>>lane&1)
		s.reach(s.keys[lane], step)
	}
	return s.batchWork(len(steps))
}

func (s *search) batchWork(steps int) int64 {
	return s.lanes.work() + int64(laneCount*12*s.known.size+steps*(lookupWork+16*len(s.names)))
}

// workToReach assumes that the queues stop growing.
func (s *search) workToReach(depth int) int64 {
	levels := int64(depth - s.WarmingSteps - int(s.depth) - 1)
	steps := levels * int64(len(s.later)) * int64(len(s.Moves))
	return steps / laneCount * s.batchWork(laneCount)
}

// takeSteps takes a state and a move from the queue for each lane.
func (s *search) takeSteps() []visit {
	steps := make([]visit, 0, laneCount)
	for len(steps) < laneCount && len(s.queue) > 0 {
		copy(s.keys[len(steps)], s.known.at(s.queue[0]))
		steps = append(steps, visit{from: s.queue[0], move: int32(s.move)})
		if s.move++; s.move == len(s.Moves) {
			s.queue, s.move = s.queue[1:], 0
		}
	}
	return steps
}

// reach notes a way to a state, unless one as short is known.
func (s *search) reach(key []uint64, v visit) {
	s.rename(key)
	i, isNew := s.known.add(key)
	switch {
	case isNew:
		s.visits = append(s.visits, v)
	case v.depth < s.visits[i].depth:
		// It stays in the later queue too, where it leads to nothing new.
		s.visits[i] = v
	default:
		return
	}
	if v.depth == s.depth {
		s.queue = append(s.queue, i)
	} else {
		s.later = append(s.later, i)
	}
}

func (s *search) runTo(last visit) []int {
	var run []int
	for v := last; v.from >= 0; v = s.visits[v.from] {
		run = append(run, int(v.move))
	}
	slices.Reverse(run)
	return run
}

// rename numbers the names in a state in the order in which they first appear.
func (s *search) rename(key []uint64) {
	s.seen = s.seen[:0]
	for _, r := range s.names {
		var name uint64
		for bit := range s.NameBits {
			at := r.offset + bit
			name |= key[at/64] >> (at % 64) & 1 << bit
		}
		number := slices.Index(s.seen, name)
		if number < 0 {
			number, s.seen = len(s.seen), append(s.seen, name)
		}
		for bit := range s.NameBits {
			at := r.offset + bit
			key[at/64] ^= (name ^ uint64(number)) >> bit & 1 << (at % 64)
		}
	}
}

// readKeys copies each lane's state to its key.
func (s *search) readKeys() {
	for at := range s.known.size {
		var square [laneCount]uint64
		copy(square[:], s.lanes.state()[64*at:])
		transpose(&square)
		for lane, word := range &square {
			s.keys[lane][at] = word
		}
	}
}

// writeKeys is the reverse of readKeys.
func (s *search) writeKeys() {
	for at := range s.known.size {
		var square [laneCount]uint64
		for lane := range square {
			square[lane] = s.keys[lane][at]
		}
		transpose(&square)
		copy(s.lanes.state()[64*at:], square[:])
	}
}
