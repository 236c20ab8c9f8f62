package golden

func init() { register("car", newCAR) }

// car is clock with adaptive replacement, of Bansal and Modha (2004):
// arc with T1 and T2 as clocks, so that a hit only sets a bit.
type car struct {
	adaptive
	referenced table[bool]
	wasGhost   bool // evict tells fill; a set has no ghosts until it is full
}

func newCAR(c Config, cache *Cache) (policy, error) {
	return &car{adaptive: newAdaptive(c, cache), referenced: perWay[bool](c)}, nil
}

func (p *car) hit(set, way int) { p.referenced.of(set)[way] = true }

func (p *car) evict(set int, incoming uint64) int {
	way := p.replace(set)
	if slot, found := p.ghosts.find(set, incoming); found {
		p.wasGhost = true
		p.ghostHit(set, slot)
	} else {
		p.trimGhosts(set)
	}
	return way
}

// replace turns the clocks until it finds a way that was not referenced.
func (p *car) replace(set int) int {
	referenced := p.referenced.of(set)
	for {
		side := frequent
		if p.fixed(p.t(set, recent).len()) >= max(p.one, p.target[set]) {
			side = recent
		}
		way := p.t(set, side).pop()
		if !referenced[way] {
			p.addGhost(set, side, way)
			return way
		}
		referenced[way] = false
		p.t(set, frequent).push(way)
	}
}

// fill finds the way's bit clear already, or the way would not have been chosen.
func (p *car) fill(set, way int) {
	if p.wasGhost {
		p.t(set, frequent).push(way)
	} else {
		p.t(set, recent).push(way)
	}
	p.wasGhost = false
}
