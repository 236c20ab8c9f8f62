package prove

import (
	"slices"

	"github.com/wayout/wayout/rtl"
)

// How much of a block's tag the model must know, for the policies to decide as they do.
const (
	tagsUnread = iota // nothing: an access is a hit in some way, or a miss
	tagsNamed         // which tags are equal: a few bits name each one
	tagsWhole         // all its bits
)

const maxNames = 256 // the logic that finds an unused name grows with their square

// blocks is how the model tells blocks apart. Its tags are a process's number
// and then a name, either of which may have no bits.
type blocks struct {
	tags      int // tagsUnread, tagsNamed or tagsWhole
	processes int // 1 if neither policy asks
	nameBits  int
	names     []int // the registers that hold named tags

	// The input pick says which block is accessed. With whole tags it is the
	// tag. Otherwise its last values ask for a new block, one for each process.
	pick  id
	picks int
	tag   id // of that block
	isNew id
}

func newBlocks(units [2]*unit, sets int) blocks {
	config := units[0].config
	b, holders := blocks{processes: 1}, sets*config.Ways
	for _, u := range units {
		b.tags = max(b.tags, u.tags)
		if u.readsProcess {
			b.processes = max(1, config.Processes)
		}
		for _, reg := range u.Registers {
			if u.isTag[reg.Q] {
				holders += min(sets, reg.Depth)
			}
		}
	}
	if b.tags == tagsNamed && holders > maxNames {
		b.tags = tagsWhole
	}
	switch b.tags {
	case tagsNamed:
		b.nameBits = rtl.IndexBits(holders + 1) // which leaves a name for a new block
	case tagsWhole:
		b.processes, b.nameBits = max(1, config.Processes), config.TagBits()-config.ProcessBits()
	}
	return b
}

func (b *blocks) tagBits() int { return max(1, rtl.IndexBits(b.processes)+b.nameBits) }

// lookUp turns the input pick into a tag, and finds that in the set.
func (m *model) lookUp(tags, valid []id, wayBits int) (hit, way id) {
	switch m.tags {
	case tagsUnread:
		m.pickAmong(tags, m.no)
		hit = m.choose(m.pick, append(slices.Clone(valid), m.no)...)
		m.isNew = m.not(hit)
		return hit, m.truncate(m.pick, wayBits)
	case tagsNamed:
		m.pickName(tags)
	default:
		m.pickWhole()
	}
	matches := make([]id, len(tags))
	for i := range tags {
		matches[i] = m.and(valid[i], m.equal(tags[i], m.tag))
	}
	way, hit = m.first(wayBits, matches)
	return hit, way
}

// pickAmong asks for one of the given tags, or for a new name in any process.
func (m *model) pickAmong(known []id, newName id) {
	choices := slices.Clone(known)
	for process := m.processes - 1; process >= 0; process-- {
		choices = append(choices, m.tagOf(process, newName))
	}
	m.picks = len(choices)
	m.pick = m.input("pick", rtl.IndexBits(m.picks))
	m.tag, m.isNew = m.choose(m.pick, choices...), m.exceeds(m.pick, len(known)-1)
}

// pickName asks for a block by the register that holds its name, the set's
// ways first, or for one that none holds. Such a request means the same under
// any renaming.
func (m *model) pickName(inWays []id) {
	known, free := slices.Clone(inWays), slices.Repeat([]id{m.yes}, len(m.names)+1)
	for _, i := range m.names {
		q := m.Registers[i].Q
		if !slices.Contains(inWays, q) {
			known = append(known, q)
		}
		for name := range free {
			free[name] = m.and(free[name], m.not(m.is(m.truncate(q, m.nameBits), name)))
		}
	}
	unused, _ := m.first(m.nameBits, free)
	m.pickAmong(known, unused)
}

// pickWhole takes any tag, but for those of processes that do not exist.
func (m *model) pickWhole() {
	m.pick = m.input("pick", m.tagBits())
	m.tag, m.isNew = m.pick, m.no
	if m.processes > 1 {
		exists := m.not(m.exceeds(m.slice(m.pick, m.nameBits, m.tagBits()-m.nameBits), m.processes-1))
		m.tag = m.mux(exists, m.pick, m.tagOf(0, m.truncate(m.pick, m.nameBits)))
	}
}

func (m *model) tagOf(process int, name id) id {
	switch {
	case m.nameBits == 0:
		return m.constant(m.tagBits(), uint64(process))
	case m.processes == 1:
		return name
	}
	return m.concat(m.constant(m.tagBits()-m.nameBits, uint64(process)), name)
}

func (m *model) noteNames(c column) {
	for _, q := range c {
		if m.tags == tagsNamed {
			m.names = append(m.names, int(m.Nodes[q].Value))
		}
	}
}
