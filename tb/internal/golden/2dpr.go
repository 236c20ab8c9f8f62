package golden

import "fmt"

func init() { register("2dpr", newTwoDPR) }

// twoDPR is the two-dimensional pyramid policy of Abbas and Hussein (2016).
// Blocks enter at level 1 and are pushed up by recency, R, until they leave from
// level 4. A hit brings a block back down, by how far depending on its frequency, F.
type twoDPR struct {
	size       [5]int // of levels 1 to 4
	l3, l4     []int  // the largest F in each band
	testBefore bool   // choose the band by F before the hit is counted
	fCounter   counter

	level table[uint8] // 0 in an empty way
	f     table[uint32]
	r     recency
	byAge [4]tournament // among the blocks in each of levels 1 to 3
	inL4  []int32       // the one way in level 4
}

func newTwoDPR(c Config, _ *Cache) (policy, error) {
	if c.Ways < 4 {
		return nil, fmt.Errorf("2dpr needs at least 4 ways, found %d", c.Ways)
	}
	rCounter := unbounded // a rank orders the ways as an unlimited R would
	if c.Params.Word("r") == "count" {
		rCounter = newCounter(c.Params, "rbits")
	}
	p := &twoDPR{
		l3:         c.Params.Ints("l3"),
		l4:         c.Params.Ints("l4"),
		testBefore: c.Params.Word("test") == "before",
		fCounter:   newCounter(c.Params, "fbits"),
		level:      perWay[uint8](c),
		f:          perWay[uint32](c),
		r:          newRecency(c, rCounter),
		inL4:       make([]int32, c.Sets),
	}
	if c.Params.Given("levels") {
		copy(p.size[1:], c.Params.Ints("levels"))
	} else {
		l2, l3 := max(1, (c.Ways-1)/3), max(1, 2*(c.Ways-1)/9)
		p.size = [5]int{1: c.Ways - l2 - l3 - 1, 2: l2, 3: l3, 4: 1}
	}
	for level := uint8(1); level <= 3; level++ {
		p.byAge[level] = newTournament(c, func(set, a, b int) bool {
			levels := p.level.of(set)
			return levels[a] == level && (levels[b] != level || p.r.older(set, a, b))
		})
	}
	return p, nil
}

func (p *twoDPR) hit(set, way int) {
	f := &p.f.of(set)[way]
	tested := *f
	*f = p.fCounter.next(*f)
	if !p.testBefore {
		tested = *f
	}
	atMost := func(threshold int) bool { return int64(tested) <= int64(threshold) }

	from, to := p.level.of(set)[way], uint8(1)
	switch from {
	case 3:
		switch {
		case atMost(p.l3[0]):
			to = 2
		case atMost(p.l3[1]):
			to = 1
		default:
			to, *f = 2, 1
		}
	case 4:
		switch {
		case atMost(p.l4[0]):
			to = 3
		case atMost(p.l4[1]):
			to = 2
		case atMost(p.l4[2]):
			to = 1
		default:
			to, *f = 3, 1
		}
	}
	p.move(set, way, from, to)
}

func (p *twoDPR) evict(set int, _ uint64) int { return int(p.inL4[set]) }

func (p *twoDPR) fill(set, way int) {
	from := p.level.of(set)[way] // 4 after an eviction
	if from == 0 {
		// Ways and levels both fill in order, so the way's number
		// says how many blocks there are, and which level has room.
		for room := 0; room <= way; room += p.size[from] {
			from++
		}
	}
	p.f.of(set)[way] = 1
	p.move(set, way, from, 1)
}

// move touches a way and brings it down to a level. To make room, the block
// with the largest R in each level on the way rises by one.
func (p *twoDPR) move(set, way int, from, to uint8) {
	levels := p.level.of(set)
	// Going from the top down, no block can rise twice.
	for level := from - 1; level >= to; level-- {
		inLevel := func(way int) bool { return levels[way] == level }
		p.place(set, p.r.largest(set, &p.byAge[level], inLevel), level+1)
	}
	p.r.touch(set, way)
	p.place(set, way, to)
}

// place sets a way's level and tells the tournaments that it leaves and joins.
func (p *twoDPR) place(set, way int, level uint8) {
	old := p.level.of(set)[way]
	p.level.of(set)[way] = level
	if old != level && old != 0 && old != 4 {
		p.byAge[old].update(set, way)
	}
	if level == 4 {
		p.inL4[set] = int32(way)
	} else {
		p.byAge[level].update(set, way)
	}
}
