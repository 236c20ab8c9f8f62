package golden

func init() { register("qlru", newQLRU) }

// qlru is quad-age LRU. Each way has an age from 0 to 3, and one of age 3 goes.
//
// It works on places: the ways in the order in which a search looks at them.
type qlru struct {
	ways            int
	afterHit        [4]uint8 // by the age before it
	afterFill       uint8
	update          int // the parameter u
	fromTop, onMiss bool
	oldest          tournament

	// An age is 3 plus its base plus all that was added to its set, modulo 256.
	// So ageing a set is one addition, and leaves the tournament as it is.
	base  table[uint8]
	added []uint8
}

func newQLRU(c Config, _ *Cache) (policy, error) {
	h := c.Params.Word("h")
	p := &qlru{
		ways:      c.Ways,
		afterHit:  [4]uint8{0, 0, h[1] - '0', h[0] - '0'},
		afterFill: uint8(c.Params.Int("m")),
		update:    c.Params.Int("u"),
		fromTop:   c.Params.Int("r") == 2,
		onMiss:    c.Params.Int("umo") == 1,
		base:      perWay[uint8](c),
		added:     make([]uint8, c.Sets),
	}
	p.oldest = newTournament(c, func(set, a, b int) bool { return p.age(set, a) > p.age(set, b) })
	return p, nil
}

// mirror turns a way into its place, and a place into its way.
func (p *qlru) mirror(i int) int {
	if p.fromTop {
		return p.ways - 1 - i
	}
	return i
}

func (p *qlru) age(set, place int) uint8 { return 3 + p.base.of(set)[place] + p.added[set] }

func (p *qlru) setAge(set, place int, age uint8) {
	p.base.of(set)[place] = age - 3 - p.added[set]
	p.oldest.update(set, place)
}

func (p *qlru) ageAll(set int) {
	gap := 3 - p.age(set, p.oldest.winner(set))
	if p.update >= 2 {
		gap = min(gap, 1)
	}
	p.added[set] += gap
}

func (p *qlru) touch(set, place int, age uint8) {
	switch {
	case p.onMiss:
		p.setAge(set, place, age)
	case p.update == 1:
		p.setAge(set, place, 0) // out of the contest for the largest age
		p.ageAll(set)
		p.setAge(set, place, age)
	case p.update == 3:
		p.setAge(set, place, age)
		p.ageAll(set)
		p.setAge(set, place, age)
	default:
		p.setAge(set, place, age)
		p.ageAll(set)
	}
}

func (p *qlru) hit(set, way int) {
	place := p.mirror(way)
	p.touch(set, place, p.afterHit[p.age(set, place)])
}

// evict does all the ageing of umo=1: before the set is full, an empty way's age of 3 prevents any.
func (p *qlru) evict(set int, _ uint64) int {
	if p.onMiss {
		p.ageAll(set)
	}
	if place := p.oldest.winner(set); p.age(set, place) == 3 {
		return p.mirror(place)
	}
	return p.mirror(0)
}

func (p *qlru) fill(set, way int) { p.touch(set, p.mirror(way), p.afterFill) }
