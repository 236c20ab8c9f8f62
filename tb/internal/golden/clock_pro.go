package golden

import "fmt"

func init() { register("clock-pro", newClockPro) }

// clockPro, of Jiang, Chen and Zhang (2005) as Caffeine reads it, evicts cold
// blocks. One that is touched again while on test becomes hot, and a hot one cools.
//
// The rule has one list, with hands on its oldest hot block, cold block and entry
// on test. Here each kind has a queue, so that no hand has to walk, and the time of
// joining gives the order between them. An entry is a way, or W plus the slot of a ghost.
type clockPro struct {
	ways, low, high int
	resident        *tags

	blocks  queues // hot and cold
	tests   queues // the entries on test
	ghosts  ghostQueue
	entries table[clockProEntry]
	now     uint64

	raised   []int32 // how far each set's cold target m is above low
	previous []int32 // the way that each set touched last
}

type clockProEntry struct {
	joined             uint64
	referenced, onTest bool
}

func newClockPro(c Config, cache *Cache) (policy, error) {
	if c.Ways < 4 {
		return nil, fmt.Errorf("clock-pro needs at least 4 ways, found %d", c.Ways)
	}
	low, ghosts := max(2, c.share("cold")), newGhostQueue(c.Sets, c.share("ghosts"))
	return &clockPro{
		ways:     c.Ways,
		low:      low,
		high:     min(c.Ways-low, c.percent(99)),
		resident: &cache.tags,
		blocks:   newQueues(c.Sets, c.Ways, 2),
		tests:    newQueues(c.Sets, c.Ways+ghosts.slots, 1),
		ghosts:   ghosts,
		entries:  newTable[clockProEntry](c.Sets, c.Ways+ghosts.slots),
		raised:   make([]int32, c.Sets),
		previous: make([]int32, c.Sets),
	}, nil
}

func (p *clockPro) hot(set int) queue    { return p.blocks.of(set, 0) }
func (p *clockPro) cold(set int) queue   { return p.blocks.of(set, 1) }
func (p *clockPro) onTest(set int) queue { return p.tests.of(set, 0) }

func (p *clockPro) target(set int) int { return p.low + int(p.raised[set]) }

func (p *clockPro) moveTarget(set, by int) {
	p.raised[set] = int32(min(max(p.target(set)+by, p.low), p.high) - p.low)
}

func (p *clockPro) hit(set, way int) {
	if int(p.previous[set]) != way {
		p.entries.of(set)[way].referenced = true
	}
	p.previous[set] = int32(way)
}

func (p *clockPro) evict(set int, _ uint64) int {
	cold, entries := p.cold(set), p.entries.of(set)
	for entries[cold.oldest()].referenced {
		way := cold.pop()
		p.admit(set, way, p.judge(set, way))
	}
	way := cold.pop()
	if entries[way].onTest {
		ghost := p.ways + p.ghosts.push(set, p.resident.block(set, way))
		p.onTest(set).replace(way, ghost)
		entries[ghost] = entries[way]
	}
	if p.ghosts.tooMany(set) {
		p.endTest(set, p.ways+p.ghosts.oldest(set))
	}
	return way
}

func (p *clockPro) fill(set, way int) {
	p.previous[set] = int32(way)
	if slot, found := p.ghosts.find(set, p.resident.block(set, way)); found {
		p.admit(set, way, p.judge(set, p.ways+slot))
		return
	}
	empty := p.ways - p.hot(set).len() - p.cold(set).len()
	p.admit(set, way, empty > p.low)
}

// admit puts a way, which is in no queue, at the newest end: hot, or else cold and on test.
func (p *clockPro) admit(set, way int, hot bool) {
	if hot {
		p.join(set, way, p.hot(set))
		return
	}
	p.join(set, way, p.cold(set))
	p.entries.of(set)[way].onTest = true
	p.onTest(set).push(way)
}

func (p *clockPro) join(set, way int, kind queue) {
	p.now++
	p.entries.of(set)[way] = clockProEntry{joined: p.now}
	kind.push(way)
}

// judge reports whether an entry that was touched again becomes hot. It leaves it off test.
func (p *clockPro) judge(set, entry int) (hot bool) {
	x := &p.entries.of(set)[entry]
	if !x.onTest {
		return false
	}
	x.referenced = false
	p.moveTarget(set, +1)
	for p.hot(set).len() >= p.ways-p.target(set) {
		if !p.cool(set, x) {
			return false
		}
	}
	if x.onTest {
		p.leaveTest(set, entry)
	}
	return true
}

// cool turns a hot block cold to make room for x, unless x's test ends first.
func (p *clockPro) cool(set int, x *clockProEntry) (cooled bool) {
	hot, onTest, entries := p.hot(set), p.onTest(set), p.entries.of(set)
	for x.onTest && !cooled {
		way := hot.pop()
		if cooled = !entries[way].referenced; cooled {
			p.join(set, way, p.cold(set))
		} else {
			p.join(set, way, hot)
		}
		for onTest.len() > 0 && entries[onTest.oldest()].joined < entries[hot.oldest()].joined {
			p.endTest(set, onTest.oldest())
		}
	}
	return cooled
}

func (p *clockPro) endTest(set, entry int) {
	if p.entries.of(set)[entry].referenced {
		p.moveTarget(set, +1)
	} else {
		p.moveTarget(set, -1)
	}
	p.leaveTest(set, entry)
}

// leaveTest takes an entry off test. A ghost is thereby forgotten.
func (p *clockPro) leaveTest(set, entry int) {
	p.onTest(set).remove(entry)
	p.entries.of(set)[entry].onTest = false
	if entry >= p.ways {
		p.ghosts.drop(set, entry-p.ways)
	}
}
