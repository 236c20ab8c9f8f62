package prove

import (
	"fmt"
	"slices"

	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/sets"
)

// How much of a block's tag the model must know, for the policies to decide as they do.
const (
	tagsUnread = iota // nothing: an access is a hit in some way, or a miss
	tagsNamed         // which tags are equal: a few bits name each one
	tagsWhole         // all its bits
)

const maxNames = 256 // the logic that finds an unused name grows with their square

// model is one circuit that holds both policies and does a whole access in
// each cycle. Until they first differ both caches hold the same blocks, so one
// tag array serves the two.
type model struct {
	*builder
	config sets.Config
	sides  [2]*side

	sets    int // that are modelled: one, if all are alike and independent
	tags    int // tagsUnread, tagsNamed or tagsWhole
	tagBits int
	names   []int // the registers that hold named tags
	picks   int   // how many values of pick differ; the last asks for a new block

	set, write, pick  id // the inputs. With whole tags, pick is the tag
	isNew, key        id // the block is new; where the model keeps it: a way or a name
	bad, warming, way id
	guards            []id // some facts hold only of the ways that are valid
}

// column is a register with one copy for each set, or one for all.
type column []id

func newModel(units [2]*unit) *model {
	config := units[0].config
	m := &model{builder: newBuilder("model", "a", "b"), config: config, sets: 1}
	if !units[0].isLocal() || !units[1].isLocal() {
		m.sets = config.Sets
	}
	m.chooseTags(units)
	m.set, m.write = m.input("set", max(1, rtl.IndexBits(m.sets))), m.input("write", 1)
	for i, u := range units {
		m.sides[i] = newSide(m, u, 1+i)
	}
	m.access()
	return m
}

func (m *model) chooseTags(units [2]*unit) {
	holders := m.sets * m.config.Ways
	for _, u := range units {
		if !u.reads("req_tag", "way_tag") {
			continue
		}
		m.tags = max(m.tags, tagsNamed)
		for _, reg := range u.Registers {
			if u.isTag != nil && u.isTag[reg.Q] {
				holders += min(m.sets, reg.Depth)
			}
		}
		if u.isTag == nil || holders > maxNames {
			m.tags = tagsWhole
		}
	}
	// One name more than there are registers leaves one for a new block.
	if m.tagBits = rtl.IndexBits(holders + 1); m.tags == tagsWhole {
		m.tagBits = m.config.TagBits()
	}
}

// access follows the controller in package sets: a hit takes one cycle of the
// unit; a miss takes a search if the set is full, and then a fill.
func (m *model) access() {
	ways, wayBits := m.config.Ways, max(1, rtl.IndexBits(m.config.Ways))
	// Ways fill in order and never empty, so a count says which are valid.
	filledIn := m.column("filled", "", rtl.IndexBits(ways+1))
	filled := m.read(filledIn)
	var tagsIn, dirtyIn []column
	var tags, valid, dirty []id
	for way := range ways {
		group := fmt.Sprint("way", way)
		tagsIn, dirtyIn = append(tagsIn, m.column("tag", group, m.tagBits)), append(dirtyIn, m.column("dirty", group, 1))
		tags, dirty = append(tags, m.read(tagsIn[way])), append(dirty, m.read(dirtyIn[way]))
		valid = append(valid, m.exceeds(filled, way))
		m.noteNames(tagsIn[way])
	}
	tag, hit, hitWay := m.lookUp(tags, valid, wayBits)
	full, fills := valid[ways-1], m.not(hit)
	if m.config.NoWriteAllocate {
		fills = m.and(fills, m.not(m.write))
	}

	// Outside a fill, way_tag still shows the way that was filled last.
	lastWay := m.register(0, wayBits, 0, netlist.About{Field: "last_way"})
	in := ports{
		"set_index": m.set, "is_write": m.write, "valid": m.pack(valid), "dirty": m.pack(dirty),
		"req_tag": tag, "way": m.constant(wayBits, 0), "way_tag": m.choose(lastWay, tags...),
	}
	victimA, stuckA := m.sides[0].search(in, full)
	victimB, stuckB := m.sides[1].search(in, full)
	wrong := m.or(m.not(m.equal(victimA, victimB)), m.exceeds(victimA, ways-1))
	m.bad = m.and(m.and(fills, full), m.or(wrong, m.or(stuckA, stuckB)))

	way := m.mux(hit, hitWay, m.mux(full, victimA, m.truncate(filled, wayBits)))
	for _, s := range m.sides {
		s.touch(in.with("way", way), hit, fills, m.choose(way, tags...))
	}
	m.store(lastWay, fills, way)
	for i := range ways {
		filledHere := m.and(fills, m.is(way, i))
		m.update(tagsIn[i], filledHere, tag)
		if !m.config.WriteThrough {
			m.update(dirtyIn[i], filledHere, m.write)
			m.update(dirtyIn[i], m.and(m.and(hit, m.write), m.is(way, i)), m.yes)
		}
	}
	// The fullest set grows exactly W times before any victim is chosen.
	grows := m.and(fills, m.not(full))
	m.update(filledIn, grows, m.op(netlist.Add, m.width(filled), filled, m.like(filled, 1)))
	m.warming = grows
	for _, other := range filledIn {
		m.warming = m.and(m.warming, m.not(m.op(netlist.Lt, 1, filled, other)))
	}
	if m.sets == 1 {
		m.guards = valid
	}
	if m.way = way; m.tags == tagsUnread {
		m.key = way
	}
}

// lookUp turns the input pick into a tag, and finds that in the set.
func (m *model) lookUp(tags, valid []id, wayBits int) (tag, hit, way id) {
	switch m.tags {
	case tagsUnread:
		m.picks = len(tags) + 1
		m.pick = m.input("pick", rtl.IndexBits(m.picks))
		hit = m.choose(m.pick, append(slices.Clone(valid), m.no)...)
		m.isNew = m.not(hit)
		return m.constant(m.tagBits, 0), hit, m.truncate(m.pick, wayBits)
	case tagsNamed:
		tag = m.pickName(tags)
	default:
		m.pick = m.input("pick", m.tagBits)
		tag, m.isNew = m.pick, m.no
	}
	matches := make([]id, len(tags))
	for i := range tags {
		matches[i] = m.and(valid[i], m.equal(tags[i], tag))
	}
	m.key = tag
	way, hit = m.first(wayBits, matches)
	return tag, hit, way
}

// pickName asks for a block by the register that holds its name, the set's
// ways first, or for one that none holds. Such a request means the same under
// any renaming.
func (m *model) pickName(inWays []id) id {
	choices, taken := slices.Clone(inWays), slices.Repeat([]id{m.no}, len(m.names)+1)
	for _, i := range m.names {
		q := m.Registers[i].Q
		if !slices.Contains(inWays, q) {
			choices = append(choices, q)
		}
		for name := range taken {
			taken[name] = m.or(taken[name], m.is(q, name))
		}
	}
	free := make([]id, len(taken))
	for name := range taken {
		free[name] = m.not(taken[name])
	}
	unused, _ := m.first(m.tagBits, free)
	m.picks = len(choices) + 1
	m.pick = m.input("pick", rtl.IndexBits(m.picks))
	m.isNew = m.exceeds(m.pick, len(choices)-1)
	return m.choose(m.pick, append(choices, unused)...)
}

func (m *model) noteNames(c column) {
	for _, q := range c {
		if m.tags == tagsNamed {
			m.names = append(m.names, int(m.Nodes[q].Value))
		}
	}
}

// column declares a register of the tag array.
func (m *model) column(field, group string, width int) column {
	c := make(column, m.sets)
	for set := range c {
		c[set] = m.register(0, width, 0, netlist.About{Field: fmt.Sprint(set, ":", field), Group: group})
	}
	return c
}

// read returns the copy of the set that is accessed.
func (m *model) read(c column) id { return m.choose(m.set, c...) }

// update stores a value in the copy of the set that is accessed, if when is 1.
func (m *model) update(c column, when, value id) {
	for set, q := range c {
		if len(c) == 1 {
			m.store(q, when, value)
		} else {
			m.store(q, m.and(when, m.is(m.set, set)), value)
		}
	}
}
