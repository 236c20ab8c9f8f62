package prove

import (
	"cmp"
	"context"
	"fmt"

	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/sets"
)

// model is one circuit that holds both policies and does a whole access in
// each cycle. Until they first differ both caches hold the same blocks, so one
// tag array serves the two.
type model struct {
	*builder
	config sets.Config
	sides  [2]*side

	sets int // that are modelled: one, if all are alike and independent
	blocks

	set, write        id // with blocks.pick the inputs, declared in the order of a move
	bad, warming, way id
	guards            []id // some facts hold only of the ways that are valid
}

// column is a register with one copy for each set, or one for all.
type column []id

func newModel(ctx context.Context, units [2]*unit) (*model, error) {
	config := units[0].config
	m := &model{builder: newBuilder("model", "a", "b"), config: config, sets: 1}
	if !units[0].isLocal() || !units[1].isLocal() {
		m.sets = config.Sets
	}
	m.blocks = newBlocks(units, m.sets)
	m.set, m.write = m.input("set", max(1, rtl.IndexBits(m.sets))), m.input("write", 1)
	for i, u := range units {
		m.sides[i] = newSide(m, u, 1+i)
	}
	return m, m.access(ctx)
}

// access follows the controller in package sets: a hit takes one cycle of the
// unit; a miss takes a search if the set is full, and then a fill.
func (m *model) access(ctx context.Context) error {
	ways, wayBits := m.config.Ways, max(1, rtl.IndexBits(m.config.Ways))
	// Ways fill in order and never empty, so a count says which are valid.
	filledIn := m.column("filled", "", rtl.IndexBits(ways+1))
	filled := m.read(filledIn)
	var tagsIn, dirtyIn []column
	var tags, valid, dirty []id
	for way := range ways {
		group := fmt.Sprint("way", way)
		tagsIn = append(tagsIn, m.column("tag", group, m.tagBits()))
		dirtyIn = append(dirtyIn, m.column("dirty", group, 1))
		tags, dirty = append(tags, m.read(tagsIn[way])), append(dirty, m.read(dirtyIn[way]))
		valid = append(valid, m.exceeds(filled, way))
		m.noteNames(tagsIn[way])
	}
	hit, hitWay := m.lookUp(tags, valid, wayBits)
	full, fills := valid[ways-1], m.not(hit)
	if m.config.NoWriteAllocate {
		fills = m.and(fills, m.not(m.write))
	}

	// Outside a fill, way_tag still shows the way that was filled last.
	lastWay := m.register(0, wayBits, 0, netlist.About{Field: "last_way"})
	in := ports{
		"set_index": m.set, "is_write": m.write, "valid": m.pack(valid), "dirty": m.pack(dirty),
		"req_tag": m.tag, "way": m.constant(wayBits, 0), "way_tag": m.choose(lastWay, tags...),
		"rst": m.no, "clear": m.no, // the model starts after the reset
		"hit": m.no, "fill": m.no, "victim_req": m.no, // each cycle raises one of these
	}
	a, b := m.sides[0], m.sides[1]
	if err := cmp.Or(a.checkInputs(in), b.checkInputs(in)); err != nil {
		return err
	}
	a.search(ctx, in, full)
	b.search(ctx, in, full)
	wrong := m.or(m.not(m.equal(a.victim, b.victim)), m.exceeds(a.victim, ways-1))
	m.bad = m.and(m.and(fills, full), m.or(wrong, m.or(a.stuck, b.stuck)))

	way := m.mux(hit, hitWay, m.mux(full, a.victim, m.truncate(filled, wayBits)))
	for _, s := range m.sides {
		s.touch(in.with("way", way), hit, fills, m.choose(way, tags...))
	}
	m.store(lastWay, fills, way)
	for i := range ways {
		filledHere := m.and(fills, m.is(way, i))
		m.update(tagsIn[i], filledHere, m.tag)
		m.update(filledIn, m.and(filledHere, m.is(filled, i)), m.like(filled, i+1))
		if !m.config.WriteThrough {
			m.update(dirtyIn[i], filledHere, m.write)
			m.update(dirtyIn[i], m.and(m.and(hit, m.write), m.is(way, i)), m.yes)
		}
	}
	// The fullest set grows exactly W times before any victim is chosen.
	m.warming = m.and(fills, m.not(full))
	for _, other := range filledIn {
		m.warming = m.and(m.warming, m.not(m.op(netlist.Lt, 1, filled, other)))
	}
	if m.sets == 1 {
		m.guards = valid
	}
	m.way = way
	return nil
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
