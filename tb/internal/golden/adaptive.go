package golden

// The two sides of an adaptive policy.
const (
	recent   = 0 // T1 and B1: blocks seen once
	frequent = 1 // T2 and B2: blocks seen again
)

// adaptive is what arc and car share. Each set has the lists T1 and T2 of its
// ways, the lists B1 and B2 of ghosts (blocks lately evicted from them), and a
// target p for the length of T1.
type adaptive struct {
	ways     int
	resident *tags
	lists    queues // T1 and T2

	target []int64 // p, in fixed point
	one    int64   // 1, in fixed point

	ghosts ghosts // B1 and B2
}

func newAdaptive(c Config, cache *Cache) adaptive {
	return adaptive{
		ways:     c.Ways,
		resident: &cache.tags,
		lists:    newQueues(c.Sets, c.Ways, 2),
		target:   make([]int64, c.Sets),
		one:      1 << c.Params.Int("pfrac"),
		ghosts:   newGhosts(c.Sets, c.Ways, 2),
	}
}

// t returns T1 or T2, and b returns B1 or B2.
func (a *adaptive) t(set, side int) queue { return a.lists.of(set, side) }
func (a *adaptive) b(set, side int) queue { return a.ghosts.list(set, side) }

// fixed turns a length into p's fixed point.
func (a *adaptive) fixed(length int) int64 { return int64(length) * a.one }

// ghostHit grows the side that evicted the ghost too soon, and forgets the ghost.
func (a *adaptive) ghostHit(set, slot int) (side int) {
	side = a.ghosts.which(set, slot)
	this, other := a.b(set, side).len(), a.b(set, 1-side).len()
	step := max(a.one, a.fixed(other)/int64(this))
	if side == recent {
		a.target[set] = min(a.target[set]+step, a.fixed(a.ways))
	} else {
		a.target[set] = max(a.target[set]-step, 0)
	}
	a.ghosts.drop(set, slot)
	return side
}

// trimGhosts makes room for a block that is in none of the four lists:
// T1 and B1 may hold W blocks between them, and all four 2W.
func (a *adaptive) trimGhosts(set int) {
	t1, t2, b1, b2 := a.t(set, recent), a.t(set, frequent), a.b(set, recent), a.b(set, frequent)
	switch {
	case t1.len()+b1.len() == a.ways:
		a.ghosts.drop(set, b1.oldest())
	case t1.len()+t2.len()+b1.len()+b2.len() == 2*a.ways:
		a.ghosts.drop(set, b2.oldest())
	}
}

// addGhost remembers the block in a way as the newest of B1 or B2.
func (a *adaptive) addGhost(set, side, way int) {
	a.ghosts.add(set, side, a.resident.block(set, way))
}
