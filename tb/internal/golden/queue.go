package golden

// queues gives each set a few queues of ways. A way is in at most one of them,
// so they can share one pair of links a way.
type queues struct {
	links table[link]
	heads table[head]
}

type link struct{ older, newer int32 }

type head struct{ first, length int32 }

func newQueues(sets, ways, perSet int) queues {
	return queues{newTable[link](sets, ways), newTable[head](sets, perSet)}
}

// of returns one of a set's queues.
func (q *queues) of(set, which int) queue {
	return queue{q.links.of(set), &q.heads.of(set)[which]}
}

// A queue lists ways from oldest to newest, with every operation in O(1).
// It is a ring: the newest way links to the oldest.
type queue struct {
	links []link
	head  *head
}

func (q queue) len() int    { return int(q.head.length) }
func (q queue) oldest() int { return int(q.head.first) }
func (q queue) newest() int { return int(q.links[q.head.first].older) }

// after returns the next newer way, or the oldest after the newest.
func (q queue) after(way int) int { return int(q.links[way].newer) }

// push adds a way as the newest.
func (q queue) push(way int) {
	w := int32(way)
	if q.head.length == 0 {
		q.head.first = w
		q.links[w] = link{w, w}
	} else {
		oldest := q.head.first
		newest := q.links[oldest].older
		q.links[w] = link{older: newest, newer: oldest}
		q.links[newest].newer = w
		q.links[oldest].older = w
	}
	q.head.length++
}

// remove takes out a way that is in the queue.
func (q queue) remove(way int) {
	l := q.links[way]
	q.links[l.older].newer = l.newer
	q.links[l.newer].older = l.older
	if q.oldest() == way {
		q.head.first = l.newer
	}
	q.head.length--
}

// pop takes out the oldest way and returns it.
func (q queue) pop() int {
	way := q.oldest()
	q.remove(way)
	return way
}

// renew makes a way that is in the queue the newest.
func (q queue) renew(way int) {
	q.remove(way)
	q.push(way)
}

// replace gives a way's place in the queue to another, which is not in it.
func (q queue) replace(way, other int) {
	// A push lands just before the oldest, so let the way be that for a moment.
	oldest := q.head.first
	q.head.first = int32(way)
	q.push(other)
	q.remove(way)
	if int(oldest) == way {
		oldest = int32(other)
	}
	q.head.first = oldest
}
