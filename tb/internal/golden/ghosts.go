package golden

// ghosts remembers the tags of blocks that each set has lately evicted, in one
// or more lists from oldest to newest. A ghost keeps its slot while it lives,
// so a policy can keep more about it in a table of its own.
type ghosts struct {
	limit  int // on a set's ghosts, between accesses
	slots  int // one more, since a policy may add a ghost before it drops one
	tags   tags
	lists  queues // the policy's, and last the slots that ghosts have left
	free   int    // the number of that last list
	listOf table[uint8]
	count  []int32
}

func newGhosts(sets, limit, lists int) ghosts {
	slots := limit + 1
	return ghosts{
		limit:  limit,
		slots:  slots,
		tags:   newTags(sets, slots),
		lists:  newQueues(sets, slots, lists+1),
		free:   lists,
		listOf: newTable[uint8](sets, slots),
		count:  make([]int32, sets),
	}
}

// list returns one of a set's lists, as a queue of slots.
func (g *ghosts) list(set, which int) queue { return g.lists.of(set, which) }

// which returns the list that a ghost is in.
func (g *ghosts) which(set, slot int) int { return int(g.listOf.of(set)[slot]) }

func (g *ghosts) find(set int, block uint64) (slot int, found bool) { return g.tags.find(set, block) }

func (g *ghosts) tooMany(set int) bool { return int(g.count[set]) > g.limit }

// add makes a block the newest ghost of a list.
func (g *ghosts) add(set, which int, block uint64) (slot int) {
	slot = int(g.count[set])
	if free := g.list(set, g.free); free.len() > 0 {
		slot = free.pop()
	}
	g.tags.put(set, slot, block)
	g.listOf.of(set)[slot] = uint8(which)
	g.list(set, which).push(slot)
	g.count[set]++
	return slot
}

func (g *ghosts) drop(set, slot int) {
	g.tags.remove(set, slot)
	g.list(set, g.which(set, slot)).remove(slot)
	g.list(set, g.free).push(slot)
	g.count[set]--
}

// A ghostQueue is a single list of ghosts.
type ghostQueue struct{ ghosts }

func newGhostQueue(sets, limit int) ghostQueue { return ghostQueue{newGhosts(sets, limit, 1)} }

func (g *ghostQueue) oldest(set int) (slot int)             { return g.list(set, 0).oldest() }
func (g *ghostQueue) push(set int, block uint64) (slot int) { return g.add(set, 0, block) }

// remember adds a ghost, and drops the oldest if that makes too many.
func (g *ghostQueue) remember(set int, block uint64) (slot int) {
	slot = g.push(set, block)
	if g.tooMany(set) {
		g.drop(set, g.oldest(set))
	}
	return slot
}

// forget drops a block's ghost, if it has one, and says where that was.
func (g *ghostQueue) forget(set int, block uint64) (slot int, found bool) {
	if slot, found = g.find(set, block); found {
		g.drop(set, slot)
	}
	return slot, found
}
