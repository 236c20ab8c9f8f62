package golden

import "slices"

// This file restates the rules that keep lists of blocks, with plain slices
// from oldest to newest. Ways play no part in them.

// A listRule takes an access to its set. On a miss in a full set it returns the block that goes.
type listRule interface {
	access(x uint64, hit, full bool) (gone uint64)
}

// newListRule returns nil for a policy that is restated elsewhere.
func newListRule(c Config) listRule {
	of := func(param string) int { return c.Ways * c.Params.Int(param) / 100 }
	switch c.Policy {
	case "sieve":
		return &naiveSieve{r: map[uint64]bool{}}
	case "lru-k":
		return &naiveLRUK{k: c.Params.Int("k"), most: of("ghosts"), times: map[uint64][]int{}}
	case "2q":
		return &naive2Q{in: of("in"), out: of("out")}
	case "s3-fifo":
		return &naiveS3FIFO{
			mainShare: c.Ways - of("small"), most: of("ghosts"), promote: c.Params.Int("promote"), f: map[uint64]int{},
		}
	case "lirs":
		return &naiveLIRS{want: max(1, c.Ways*(100-c.Params.Int("hir"))/100), most: of("ghosts")}
	case "clock-pro":
		low := max(2, of("cold"))
		return &naiveClockPro{ways: c.Ways, low: low, m: low, most: of("ghosts")}
	case "cart":
		return &naiveCART{c: c.Ways, r: map[uint64]bool{}, long: map[uint64]bool{}}
	}
	return nil
}

func newest(list []uint64, most int) []uint64 { return list[max(0, len(list)-most):] }

type naiveSieve struct {
	queue []uint64
	r     map[uint64]bool
	hand  int
}

func (s *naiveSieve) access(x uint64, hit, full bool) (gone uint64) {
	if s.r[x] = hit; hit {
		return 0
	}
	if full {
		for ; s.r[s.queue[s.hand]]; s.hand = (s.hand + 1) % len(s.queue) {
			s.r[s.queue[s.hand]] = false
		}
		gone = s.queue[s.hand]
		if s.queue = without(s.queue, gone); s.hand == len(s.queue) {
			s.hand = 0
		}
	}
	s.queue = append(s.queue, x)
	return gone
}

type naiveLRUK struct {
	k, most, now     int
	resident, ghosts []uint64
	times            map[uint64][]int
}

func (s *naiveLRUK) access(x uint64, hit, full bool) (gone uint64) {
	if !hit {
		if !slices.Contains(s.ghosts, x) {
			s.times[x] = nil
		}
		s.ghosts = without(s.ghosts, x)
		if full {
			gone = slices.MinFunc(s.resident, func(a, b uint64) int {
				ta, tb := s.times[a], s.times[b]
				return slices.Compare([]int{len(ta) / s.k, ta[0]}, []int{len(tb) / s.k, tb[0]})
			})
			s.resident, s.ghosts = without(s.resident, gone), newest(append(s.ghosts, gone), s.most)
		}
		s.resident = append(s.resident, x)
	}
	s.now++
	if s.times[x] = append(s.times[x], s.now); len(s.times[x]) > s.k {
		s.times[x] = s.times[x][1:]
	}
	return gone
}

type naive2Q struct {
	in, out         int
	a1in, am, a1out []uint64
}

func (s *naive2Q) access(x uint64, hit, full bool) (gone uint64) {
	if hit {
		if slices.Contains(s.am, x) {
			s.am = append(without(s.am, x), x)
		}
		return 0
	}
	ghost := slices.Contains(s.a1out, x)
	s.a1out = without(s.a1out, x)
	if full && len(s.a1in) > s.in {
		gone, s.a1in, s.a1out = s.a1in[0], s.a1in[1:], newest(append(s.a1out, s.a1in[0]), s.out)
	} else if full {
		gone, s.am = s.am[0], s.am[1:]
	}
	if ghost {
		s.am = append(s.am, x)
	} else {
		s.a1in = append(s.a1in, x)
	}
	return gone
}

type naiveS3FIFO struct {
	mainShare, most, promote int
	s, m, g                  []uint64
	f                        map[uint64]int
}

func (s *naiveS3FIFO) access(x uint64, hit, full bool) (gone uint64) {
	if hit {
		s.f[x] = min(s.f[x]+1, 3)
		return 0
	}
	ghost := slices.Contains(s.g, x)
	s.g = without(s.g, x)
	if full && len(s.m) <= s.mainShare {
		for len(s.s) > 0 && s.f[s.s[0]] >= s.promote {
			s.f[s.s[0]], s.s, s.m = 0, s.s[1:], append(s.m, s.s[0])
		}
		if len(s.s) > 0 {
			gone, s.s, s.g, full = s.s[0], s.s[1:], newest(append(s.g, s.s[0]), s.most), false
		}
	}
	if full {
		for ; s.f[s.m[0]] > 0; s.m = append(s.m[1:], s.m[0]) {
			s.f[s.m[0]]--
		}
		gone, s.m = s.m[0], s.m[1:]
	}
	if s.f[x] = 0; ghost {
		s.m = append(s.m, x)
	} else {
		s.s = append(s.s, x)
	}
	return gone
}

type naiveLIRS struct {
	want, most int
	s, q, lir  []uint64
}

func (s *naiveLIRS) access(x uint64, hit, full bool) (gone uint64) {
	if hit && s.s[len(s.s)-1] == x {
		return 0
	}
	if !hit && full {
		gone, s.q = s.q[0], s.q[1:]
		ghosts := slices.DeleteFunc(slices.Clone(s.s), func(y uint64) bool {
			return y == x || slices.Contains(s.lir, y) || slices.Contains(s.q, y)
		})
		if len(ghosts) > s.most {
			s.s = without(s.s, ghosts[0])
		}
	}
	if s.q = without(s.q, x); slices.Contains(s.s, x) || len(s.lir) < s.want {
		s.lir = append(without(s.lir, x), x)
	} else {
		s.q = append(s.q, x)
	}
	s.s = append(without(s.s, x), x)
	if len(s.lir) > s.want {
		s.lir, s.q, s.s = without(s.lir, s.s[0]), append(s.q, s.s[0]), s.s[1:]
	}
	for !slices.Contains(s.lir, s.s[0]) {
		s.s = s.s[1:]
	}
	return gone
}

type naiveEntry struct {
	block   uint64
	kind    string // hot, cold or ghost
	r, test bool
}

type naiveClockPro struct {
	ways, low, m, most int
	list               []*naiveEntry
	previous           uint64
}

func (s *naiveClockPro) all(kind string) []*naiveEntry {
	return slices.DeleteFunc(slices.Clone(s.list), func(e *naiveEntry) bool { return e.kind != kind })
}

func (s *naiveClockPro) add(n int) { s.m = max(s.low, min(s.m+n, s.ways-s.low, s.ways*99/100)) }

func (s *naiveClockPro) renew(e *naiveEntry, kind string, test bool) {
	s.list, e.kind, e.r, e.test = append(without(s.list, e), e), kind, false, test
}

func (s *naiveClockPro) endTest(e *naiveEntry) {
	s.add(2*int(one(e.r)) - 1)
	if e.test = false; e.kind == "ghost" {
		s.list = without(s.list, e)
	}
}

func (s *naiveClockPro) cool(x *naiveEntry) bool {
	for x.test {
		e := s.all("hot")[0]
		s.renew(e, map[bool]string{true: "hot", false: "cold"}[e.r], false)
		for _, older := range slices.Clone(s.list[:slices.Index(s.list, s.all("hot")[0])]) {
			if older.test {
				s.endTest(older)
			}
		}
		if e.kind == "cold" {
			return true
		}
	}
	return false
}

func (s *naiveClockPro) judge(x *naiveEntry) {
	hot := x.test
	if hot {
		x.r = false
		s.add(1)
	}
	for hot && len(s.all("hot")) >= s.ways-s.m {
		hot = s.cool(x)
	}
	s.renew(x, map[bool]string{true: "hot", false: "cold"}[hot], !hot)
}

func (s *naiveClockPro) access(block uint64, hit, full bool) (gone uint64) {
	x := &naiveEntry{block: block}
	if at := slices.IndexFunc(s.list, func(e *naiveEntry) bool { return e.block == block }); at >= 0 {
		x = s.list[at]
	}
	repeated := s.previous == block
	s.previous = block
	switch {
	case hit:
		x.r = x.r || !repeated
		return 0
	case !full && s.ways-len(s.list) > s.low:
		s.renew(x, "hot", false)
		return 0
	case full:
		for s.all("cold")[0].r {
			s.judge(s.all("cold")[0])
		}
		victim := s.all("cold")[0]
		if gone, victim.kind = victim.block, "ghost"; !victim.test {
			s.list = without(s.list, victim)
		}
		if ghosts := s.all("ghost"); len(ghosts) > s.most {
			s.endTest(ghosts[0])
		}
	}
	s.judge(x)
	return gone
}

type naiveCART struct {
	c, p, q        int
	t1, t2, b1, b2 []uint64
	r, long        map[uint64]bool // long holds only the resident blocks that are marked so
}

func (s *naiveCART) raiseQ() {
	if len(s.long)+len(s.b2) >= s.c {
		s.q = min(s.q+1, 2*s.c-len(s.t1))
	}
}

func (s *naiveCART) evict() (gone uint64) {
	for len(s.t2) > 0 && s.r[s.t2[0]] {
		s.r[s.t2[0]], s.t1, s.t2 = false, append(s.t1, s.t2[0]), s.t2[1:]
		s.raiseQ()
	}
	for len(s.t1) > 0 && (s.r[s.t1[0]] || s.long[s.t1[0]]) {
		y := s.t1[0]
		if s.t1 = s.t1[1:]; !s.r[y] {
			s.t2, s.q = append(s.t2, y), max(s.q-1, s.c-len(s.t1))
		} else if s.r[y], s.t1 = false, append(s.t1, y); len(s.t1) >= min(s.p+1, len(s.b1)) {
			s.long[y] = true
		}
	}
	if len(s.t1) >= max(1, s.p) {
		gone, s.t1, s.b1 = s.t1[0], s.t1[1:], append(s.b1, s.t1[0])
	} else {
		gone, s.t2, s.b2 = s.t2[0], s.t2[1:], append(s.b2, s.t2[0])
	}
	delete(s.long, gone)
	return gone
}

func (s *naiveCART) access(x uint64, hit, full bool) (gone uint64) {
	if s.r[x] = hit; hit {
		return 0
	}
	if full {
		gone = s.evict()
	}
	nL := len(s.long)
	nS := len(s.t1) + len(s.t2) - nL
	s.t1 = append(s.t1, x)
	switch {
	case slices.Contains(s.b1, x):
		s.p = min(s.c, s.p+max(1, nS/len(s.b1)))
		s.b1, s.long[x] = without(s.b1, x), true
	case slices.Contains(s.b2, x):
		s.p = max(0, s.p-max(1, nL/len(s.b2)))
		s.b2, s.long[x] = without(s.b2, x), true
		s.raiseQ()
	case len(s.b1)+len(s.b2) <= s.c:
	case len(s.b1) > s.q || len(s.b2) == 0:
		s.b1 = s.b1[1:]
	default:
		s.b2 = s.b2[1:]
	}
	return gone
}
