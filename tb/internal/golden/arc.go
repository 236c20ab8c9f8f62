package golden

func init() { register("arc", newARC) }

// arc is the adaptive replacement cache of Megiddo and Modha (2003).
type arc struct {
	adaptive
	side     table[uint8] // which of T1 and T2 holds each way
	wasGhost bool         // evict tells fill; a set has no ghosts until it is full
}

func newARC(c Config, cache *Cache) (policy, error) {
	return &arc{adaptive: newAdaptive(c, cache), side: perWay[uint8](c)}, nil
}

func (p *arc) hit(set, way int) {
	p.t(set, int(p.side.of(set)[way])).remove(way)
	p.enter(set, frequent, way)
}

func (p *arc) evict(set int, incoming uint64) int {
	if slot, found := p.ghosts.find(set, incoming); found {
		p.wasGhost = true
		inB2 := p.ghostHit(set, slot) == frequent
		return p.replace(set, inB2)
	}
	if t1 := p.t(set, recent); t1.len() == p.ways {
		return t1.pop() // B1 has no room for its ghost
	}
	p.trimGhosts(set)
	return p.replace(set, false)
}

// replace evicts from T1 if that is over its target, and otherwise from T2.
func (p *arc) replace(set int, inB2 bool) int {
	side := frequent
	t1, target := p.fixed(p.t(set, recent).len()), p.target[set]
	if t1 > 0 && (t1 > target || inB2 && t1 == target) {
		side = recent
	}
	way := p.t(set, side).pop()
	p.addGhost(set, side, way)
	return way
}

func (p *arc) fill(set, way int) {
	if p.wasGhost {
		p.enter(set, frequent, way)
	} else {
		p.enter(set, recent, way)
	}
	p.wasGhost = false
}

func (p *arc) enter(set, side, way int) {
	p.side.of(set)[way] = uint8(side)
	p.t(set, side).push(way)
}
