package golden

func init() { register("s3-fifo", newS3FIFO) }

// s3FIFO, of Yang and others (2023), tries a new block in the small queue S.
// The main queue M takes those that were hit there, or that come back as ghosts.
type s3FIFO struct {
	mainShare int // S gives the victim while M is no longer than this
	promote   uint8
	resident  *tags
	lists     queues
	f         table[uint8]
	ghosts    ghostQueue
	wasGhost  bool // evict tells fill; a set has no ghosts until it is full
}

func newS3FIFO(c Config, cache *Cache) (policy, error) {
	return &s3FIFO{
		mainShare: c.Ways - c.share("small"),
		promote:   uint8(c.Params.Int("promote")),
		resident:  &cache.tags,
		lists:     newQueues(c.Sets, c.Ways, 2),
		f:         perWay[uint8](c),
		ghosts:    newGhostQueue(c.Sets, c.share("ghosts")),
	}, nil
}

func (p *s3FIFO) small(set int) queue { return p.lists.of(set, 0) }
func (p *s3FIFO) main(set int) queue  { return p.lists.of(set, 1) }

func (p *s3FIFO) hit(set, way int) {
	f := p.f.of(set)
	f[way] = min(f[way]+1, 3)
}

func (p *s3FIFO) evict(set int, incoming uint64) int {
	_, p.wasGhost = p.ghosts.forget(set, incoming)
	if p.main(set).len() <= p.mainShare {
		if way, found := p.searchSmall(set); found {
			return way
		}
	}
	return p.searchMain(set)
}

func (p *s3FIFO) searchSmall(set int) (way int, found bool) {
	small, f := p.small(set), p.f.of(set)
	for small.len() > 0 {
		way = small.pop()
		if f[way] < p.promote {
			p.ghosts.remember(set, p.resident.block(set, way))
			return way, true
		}
		f[way] = 0
		p.main(set).push(way)
	}
	return 0, false
}

func (p *s3FIFO) searchMain(set int) int {
	main, f := p.main(set), p.f.of(set)
	for f[main.oldest()] > 0 {
		f[main.oldest()]--
		main.renew(main.oldest())
	}
	return main.pop()
}

func (p *s3FIFO) fill(set, way int) {
	if p.wasGhost {
		p.main(set).push(way)
	} else {
		p.small(set).push(way)
	}
	p.f.of(set)[way] = 0
	p.wasGhost = false
}
