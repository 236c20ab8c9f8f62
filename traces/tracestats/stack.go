package tracestats

// stack finds how deep a line lies in an LRU stack, without walking down it.
//
// Each access takes the next slot in a row and frees its line's earlier slot.
// The depth is then the number of taken slots after that earlier one, which a
// Fenwick tree counts. When the row runs out, the taken slots move to its
// front, so that it is never longer than twice the footprint.
type stack struct {
	ids    map[uint64]int // lines, numbered as they first appear
	slotOf []int          // by id
	idIn   []int          // by slot, from 1; out of date where slotOf disagrees
	tree   []int          // tree[i] counts the taken ones among the i&-i slots that end at i
	latest uint64
}

const minSlots = 1024

func newStack() *stack {
	return &stack{ids: map[uint64]int{}, idIn: []int{0}, tree: make([]int, minSlots)}
}

// touch puts a line on top, and returns how many others were above it.
func (s *stack) touch(line uint64) (depth int, found bool) {
	if line == s.latest && len(s.slotOf) > 0 {
		return 0, true // common enough to be worth a short cut
	}
	s.latest = line
	if len(s.idIn) == len(s.tree) {
		s.pack()
	}
	id, found := s.ids[line]
	if found {
		depth = len(s.slotOf) - s.takenUpTo(s.slotOf[id])
		s.add(s.slotOf[id], -1)
	} else {
		id = len(s.slotOf)
		s.ids[line], s.slotOf = id, append(s.slotOf, 0)
	}
	s.slotOf[id], s.idIn = len(s.idIn), append(s.idIn, id)
	s.add(s.slotOf[id], 1)
	return depth, found
}

func (s *stack) takenUpTo(slot int) (taken int) {
	for i := slot; i > 0; i -= i & -i {
		taken += s.tree[i]
	}
	return taken
}

func (s *stack) add(slot, change int) {
	for i := slot; i < len(s.tree); i += i & -i {
		s.tree[i] += change
	}
}

// pack moves the taken slots to the front, in order, and leaves as many free.
func (s *stack) pack() {
	taken := 0
	for slot := 1; slot < len(s.idIn); slot++ {
		if id := s.idIn[slot]; s.slotOf[id] == slot {
			taken++
			s.idIn[taken], s.slotOf[id] = id, taken
		}
	}
	s.idIn = s.idIn[:taken+1]
	if len(s.tree) < 2*taken {
		s.tree = make([]int, 2*taken)
	}
	for i := range s.tree {
		s.tree[i] = min(i, taken) - min(i-i&-i, taken)
	}
}
