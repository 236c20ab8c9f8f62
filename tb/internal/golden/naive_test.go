package golden

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

// This file restates every rule as literally as it can, with real
// registers and loops over all ways, and holds the fast models to it.

// variants are parameters that reach each policy's corners.
var variants = map[string][]string{
	"lru-counter": {"rbits=1", "rbits=3", "rbits=32", "rbits=2,overflow=wrap", "rbits=7,overflow=wrap"},
	"clock":       {"insert=0"},
	"2dpr": {
		"rbits=2", "rbits=6,test=before", "r=rank,rbits=1,fbits=2,overflow=wrap",
		"rbits=3,fbits=2,l3=1/2,l4=1/1/2,overflow=wrap", "rbits=32,fbits=32,l3=2/2,l4=1/2/3,test=before",
	},
	"random": {"seed=65535"},
	"nru":    {"period=1", "period=3", "period=200"},
	"nfu":    {"bits=2,period=5", "bits=1,period=90", "bits=2,period=3,overflow=wrap"},
	"aging":  {"bits=1,period=4", "bits=3,period=40", "bits=32,period=2"},
	"lfu":    {"fbits=2", "fbits=3,tie=way", "fbits=1,overflow=wrap", "fbits=2,tie=way,overflow=wrap"},
	"lfu-da": {"fbits=3", "fbits=3,overflow=wrap"},
	"slru":   {"protected=0"},
	"srrip":  {"bits=1", "bits=3,hit=step", "bits=32"},
	"brrip":  {"bits=1", "bits=32,hit=step"},
	"drrip":  {"psel=1", "psel=3,hit=step", "psel=32"},
	"awrp":   {"fbits=2,rbits=3", "fbits=2,rbits=4,overflow=wrap", "fbits=32,rbits=32"},
	"arc":    {"pfrac=1", "pfrac=16"},
	"car":    {"pfrac=1", "pfrac=16"},

	"bip":           {"every=1", "every=3"},
	"dip":           {"every=2,psel=1", "every=5,psel=3"},
	"dueling-clock": {"psel=1", "psel=3"},
	"wsclock":       {"tau=0", "tau=5", "tau=300", "tau=1073741824"},
	"lru-k":         {"k=1,ghosts=50", "ghosts=100", "k=3,ghosts=30", "k=8,ghosts=400"},
	"2q":            {"in=0,out=400", "in=99,out=0", "in=60"},
	"s3-fifo":       {"small=0,ghosts=400", "small=99,ghosts=0,promote=3", "small=40,promote=1"},
	"lirs":          {"ghosts=0", "hir=99", "hir=30,ghosts=20"},
	"clock-pro":     {"cold=0,ghosts=0", "cold=50", "cold=20,ghosts=30"},

	"bit-plru": {"start=full"},
	"qlru":     {"h=00,r=2,u=1", "h=21,m=3,u=3", "h=20,m=0,r=2,u=2,umo=1"},
}

func TestModelsMatchTheNaiveRules(t *testing.T) {
	shapes := [][2]int{{4, 1}, {4, 2}, {64, 3}, {1, 4}, {4, 6}, {1, 16}, {4, 17}, {1, 64}, {4, 65}, {1, 150}}
	for _, policy := range allPolicies() {
		for _, variant := range append([]string{""}, variants[policy]...) {
			t.Run(policy+":"+variant, func(t *testing.T) {
				for i, shape := range shapes {
					c := config(policy+":"+variant, shape[0], shape[1])
					if least, possible := smallest(policy, c.Ways); !possible || c.Sets < least.Sets {
						continue
					}
					if policy == "random" && c.Ways > 64 {
						continue // no rule fixes the generator there
					}
					c.NoWriteAllocate, c.WriteThrough = i%3 == 2, i%4 == 3
					requireNaive(t, c, mixedTrace(uint64(i), c.Sets*c.Ways, 2000+30*c.Sets*c.Ways))
				}
			})
		}
	}
}

func TestGivenSizesMatchTheNaiveRules(t *testing.T) {
	for _, spec := range []string{"2dpr:levels=1/1/67/1", "2dpr:rbits=5,levels=9/40/20/1", "slru:protected=69"} {
		requireNaive(t, config(spec, 2, 70), mixedTrace(1, 140, 8000))
	}
	requireNaive(t, config("lru-plru4", 4, 12), mixedTrace(1, 48, 8000))
}

func requireNaive(t *testing.T, c Config, trace []access) {
	t.Helper()
	n := newNaive(c, trace)
	for i, got := range run(t, c, trace) {
		if want := n.access(i); got != want {
			require.Equal(t, want, got, "access %d of %+v", i, c)
		}
	}
}

type naiveWay struct {
	block      uint64
	dirty, bit bool
	r, f       uint64
	level      int
}

type naiveSet struct {
	ways              []naiveWay
	used, hand, timer int
	order             []int           // oldest first
	pointsHigh        map[[2]int]bool // by the first way and the size of the node
	t1, t2, b1, b2    []uint64        // oldest first
	p                 float64
	rule              listRule
	wasFull           bool // before this access
}

type naive struct {
	Config
	trace       []access
	sets        []naiveSet
	lfsr        int
	fills, psel int64
}

func newNaive(c Config, trace []access) *naive {
	n := &naive{Config: c, trace: trace}
	for range c.Sets {
		s := naiveSet{ways: make([]naiveWay, c.Ways), pointsHigh: map[[2]int]bool{}, rule: newListRule(c)}
		for way := range c.Ways {
			s.order = append(s.order, way)
		}
		if c.Policy == "qlru" {
			s.ways = slices.Repeat([]naiveWay{{r: 3}}, c.Ways)
		}
		n.sets = append(n.sets, s)
	}
	switch c.Policy {
	case "random":
		n.lfsr = c.Params.Int("seed")
	case "drrip", "dip", "dueling-clock":
		n.psel = 1<<(c.Params.Int("psel")-1) - 1
	}
	return n
}

func (n *naive) access(now int) Outcome {
	a := n.trace[now]
	set := int(a.block % uint64(n.Sets))
	s := &n.sets[set]
	way := s.wayOf(a.block)
	out := Outcome{Hit: way >= 0}
	s.wasFull = s.used == n.Ways
	if !out.Hit {
		if a.write && n.NoWriteAllocate {
			return Outcome{Way: -1}
		}
		if n.Policy == "qlru" && n.Params.Int("umo") == 1 {
			n.qlruAge(s, -1)
		}
		switch {
		case s.used < n.Ways:
			way = s.used
			s.used++
			s.t1 = append(s.t1, a.block)
		default:
			way = n.victim(s, now)
			out = Outcome{Evicts: true, Evicted: s.ways[way].block, Writeback: s.ways[way].dirty}
		}
		s.ways[way].block, s.ways[way].dirty = a.block, false
	}
	if a.write && !n.WriteThrough {
		s.ways[way].dirty = true
	}
	if s.rule != nil && !out.Evicts {
		s.rule.access(a.block, out.Hit, false)
	}
	n.touch(set, way, out.Hit)
	out.Way = int32(way)
	return out
}

func (s *naiveSet) wayOf(block uint64) int {
	return slices.IndexFunc(s.ways[:s.used], func(w naiveWay) bool { return w.block == block })
}

// lowest returns the first way with the lowest score.
func (s *naiveSet) lowest(score func(naiveWay) float64) int {
	best, low := 0, math.Inf(1)
	for way, w := range s.ways {
		if x := score(w); x < low {
			best, low = way, x
		}
	}
	return best
}

func (s *naiveSet) makeNewest(way int) { s.order = append(without(s.order, way), way) }

func without[T comparable](list []T, x T) []T {
	return slices.DeleteFunc(list, func(y T) bool { return y == x })
}

func one(b bool) float64 {
	if b {
		return 1
	}
	return 0
}

func lowerSide(size int) int {
	side := 1
	for side*2 < size {
		side *= 2
	}
	return side
}

func (n *naive) top(width string) uint64 { return 1<<n.Params.Int(width) - 1 }

// counter returns a function that adds one to a register of the named width.
func (n *naive) counter(width string) func(uint64) uint64 {
	top, wraps := n.top(width), n.Params.Word("overflow") == "wrap"
	return func(x uint64) uint64 {
		switch {
		case x < top:
			return x + 1
		case wraps:
			return 0
		}
		return top
	}
}

func (n *naive) victim(s *naiveSet, now int) int {
	if s.rule != nil {
		return s.wayOf(s.rule.access(n.trace[now].block, false, true))
	}
	switch n.Policy {
	case "lru", "lru-matrix", "lip", "fifo", "bip", "dip":
		return s.order[0]
	case "mru":
		return s.order[n.Ways-1]
	case "lru-counter":
		return s.lowest(func(w naiveWay) float64 { return -float64(w.r) })
	case "plru":
		first, size := 0, n.Ways
		for size > 1 {
			if side := lowerSide(size); s.pointsHigh[[2]int{first, size}] {
				first, size = first+side, size-side
			} else {
				size = side
			}
		}
		return first
	case "qlru":
		return n.qlruVictim(s)
	case "lru-plru4":
		return s.lruPLRU4Victim()
	case "bit-plru":
		return s.lowest(func(w naiveWay) float64 { return one(w.bit) })
	case "random":
		way := n.lfsr * n.Ways / 65536
		for range 16 {
			taps := n.lfsr/32768 + n.lfsr/16384 + n.lfsr/4096 + n.lfsr/8
			n.lfsr = (2*n.lfsr + taps%2) % 65536
		}
		return way
	case "wsclock":
		return n.wsclockVictim(s)
	case "clock", "dueling-clock":
		for ; s.ways[s.hand].bit; s.hand = (s.hand + 1) % n.Ways {
			s.ways[s.hand].bit = false
		}
		return s.hand
	case "nru":
		return s.lowest(func(w naiveWay) float64 { return 2*one(w.bit) + one(w.dirty) })
	case "nfu", "aging":
		return s.lowest(func(w naiveWay) float64 { return 2*float64(w.f) + one(w.bit) })
	case "lfu", "lfu-da":
		way := s.lowest(func(w naiveWay) float64 { return float64(w.f) })
		if n.Policy == "lfu" && n.Params.Word("tie") == "lru" {
			return s.order[slices.IndexFunc(s.order, func(i int) bool { return s.ways[i].f == s.ways[way].f })]
		}
		return way
	case "slru":
		return s.order[slices.IndexFunc(s.order, func(i int) bool { return !s.ways[i].bit })]
	case "srrip", "brrip", "drrip":
		way := s.lowest(func(w naiveWay) float64 { return -float64(w.r) })
		gap := n.top("bits") - s.ways[way].r
		for i := range s.ways {
			s.ways[i].r += gap
		}
		return way
	case "awrp": // floats are exact enough for traces this short
		return s.lowest(func(w naiveWay) float64 { return float64(w.f) / float64(w.r+1) })
	case "2dpr":
		return s.lowest(func(w naiveWay) float64 { return -float64(w.level) })
	case "arc":
		return s.wayOf(n.arcMiss(s, n.trace[now].block))
	case "car":
		return s.wayOf(n.carMiss(s, n.trace[now].block))
	case "opt":
		return s.lowest(func(w naiveWay) float64 {
			next := now
			for next < len(n.trace) && n.trace[next].block != w.block {
				next++
			}
			return -float64(next)
		})
	}
	panic(fmt.Sprintf("restate %s in this file", n.Policy))
}

func (n *naive) touch(set, way int, hit bool) {
	s := &n.sets[set]
	w := &s.ways[way]
	switch n.Policy {
	case "qlru":
		n.qlruTouch(s, way, hit)
	case "lru", "lru-matrix", "mru", "lru-plru4":
		s.makeNewest(way)
	case "lip":
		if hit {
			s.makeNewest(way)
		}
	case "bip", "dip":
		if hit || n.Policy == "dip" && !n.secondRule(set) || n.rareFill(n.Params.Int("every")) {
			s.makeNewest(way)
		}
	case "dueling-clock":
		if w.bit = hit; !hit {
			s.hand = (way + int(one(!n.secondRule(set)))) % n.Ways
		}
	case "wsclock":
		if w.bit = true; !hit {
			w.r, s.hand = 0, (way+1)%n.Ways
		}
		for i := range s.ways {
			s.ways[i].r++
		}
	case "fifo":
		if !hit {
			s.makeNewest(way)
		}
	case "lru-counter":
		s.countR(way, n.counter("rbits"))
	case "plru":
		for first, size := 0, n.Ways; size > 1; {
			side := lowerSide(size)
			s.pointsHigh[[2]int{first, size}] = way < first+side
			if way < first+side {
				size = side
			} else {
				first, size = first+side, size-side
			}
		}
	case "bit-plru":
		w.bit = s.wasFull || n.Params.Word("start") == "reset"
		if !slices.ContainsFunc(s.ways, func(w naiveWay) bool { return !w.bit }) {
			for i := range s.ways {
				s.ways[i].bit = i == way
			}
		}
	case "clock":
		w.bit = hit || n.Params.Int("insert") == 1
		if !hit {
			s.hand = (way + 1) % n.Ways
		}
	case "nru", "nfu", "aging":
		if !hit {
			w.f = 0
		}
		w.bit = true
		if s.timer++; s.timer%n.Params.Int("period") == 0 {
			n.endPeriod(s)
		}
	case "lfu", "lfu-da", "awrp":
		if w.f = n.counter("fbits")(w.f); !hit && n.Policy != "lfu-da" {
			w.f = 1
		}
		s.makeNewest(way)
		if n.Policy == "awrp" {
			s.countR(way, n.counter("rbits"))
		}
	case "slru":
		w.bit = hit
		s.makeNewest(way)
		limit := n.Ways / 2
		if n.Params.Given("protected") {
			limit = n.Params.Int("protected")
		}
		protected := slices.DeleteFunc(slices.Clone(s.order), func(i int) bool { return !s.ways[i].bit })
		if len(protected) > limit {
			s.ways[protected[0]].bit = false
			s.makeNewest(protected[0])
		}
	case "srrip", "brrip", "drrip":
		switch {
		case !hit:
			w.r = n.rripEntry(set)
		case n.Params.Word("hit") == "zero":
			w.r = 0
		case w.r > 0:
			w.r--
		}
	case "2dpr":
		n.pyramid(s, way, hit)
	case "arc":
		if hit {
			s.t1, s.t2 = without(s.t1, w.block), append(without(s.t2, w.block), w.block)
		}
	case "car":
		w.bit = hit
	}
}

func (s *naiveSet) countR(touched int, plusOne func(uint64) uint64) {
	for way := range s.ways {
		s.ways[way].r = plusOne(s.ways[way].r)
	}
	s.ways[touched].r = 0
}

func (n *naive) endPeriod(s *naiveSet) {
	for way := range s.ways {
		w := &s.ways[way]
		if n.Policy == "aging" {
			w.f /= 2
		}
		switch {
		case w.bit && n.Policy == "aging":
			w.f += n.top("bits")/2 + 1
		case w.bit && n.Policy == "nfu":
			w.f = n.counter("bits")(w.f)
		}
		w.bit = false
	}
}

func (n *naive) secondRule(set int) bool {
	switch set % min(n.Sets, 32) {
	case 0:
		n.psel = min(n.psel+1, int64(n.top("psel")))
		return false
	case 1:
		n.psel = max(n.psel-1, 0)
		return true
	}
	return n.psel>>(n.Params.Int("psel")-1) == 1
}

func (n *naive) rareFill(every int) bool {
	n.fills++
	return n.fills%int64(every) == 0
}

func (n *naive) rripEntry(set int) uint64 {
	bimodal := n.Policy == "brrip" || n.Policy == "drrip" && n.secondRule(set)
	if bimodal && !n.rareFill(32) {
		return n.top("bits")
	}
	return n.top("bits") - 1
}

func (n *naive) wsclockVictim(s *naiveSet) int {
	tau := uint64(n.Ways)
	if n.Params.Given("tau") {
		tau = uint64(n.Params.Int("tau"))
	}
	var old, clean []int
	for i := range n.Ways {
		way := (s.hand + i) % n.Ways
		w := &s.ways[way]
		switch {
		case w.bit:
			w.bit, w.r = false, 0
		case w.r > tau && !w.dirty:
			return way
		case w.r > tau:
			old = append(old, way)
		}
		if !w.dirty {
			clean = append(clean, way)
		}
	}
	return slices.Concat(old, clean, []int{s.hand})[0]
}

func (n *naive) pyramid(s *naiveSet, way int, hit bool) {
	w := &s.ways[way]
	to := 1
	if hit {
		tested := w.f
		if w.f = n.counter("fbits")(w.f); n.Params.Word("test") == "after" {
			tested = w.f
		}
		if w.level >= 3 {
			thresholds := n.Params.Ints(fmt.Sprint("l", w.level))
			band := slices.IndexFunc(thresholds, func(x int) bool { return tested <= uint64(x) })
			if band < 0 {
				band, w.f = 0, 1
			}
			to = w.level - 1 - band
		}
	} else {
		room := []int{0, max(1, (n.Ways-1)/3), max(1, 2*(n.Ways-1)/9), 1}
		room[0] = n.Ways - room[1] - room[2] - room[3]
		if n.Params.Given("levels") {
			room = n.Params.Ints("levels")
		}
		w.level = 0
		for _, other := range s.ways {
			if other.level > 0 {
				room[other.level-1]--
			}
		}
		w.f, w.level = 1, 1+slices.IndexFunc(room, func(free int) bool { return free > 0 })
	}

	var rising []int
	for level := to; level < w.level; level++ {
		rising = append(rising, s.lowest(func(w naiveWay) float64 { return -one(w.level == level) * float64(w.r+1) }))
	}
	for _, i := range rising {
		s.ways[i].level++
	}
	w.level = to
	if n.Params.Word("r") == "rank" {
		s.countR(way, func(r uint64) uint64 { return r + 1 })
	} else {
		s.countR(way, n.counter("rbits"))
	}
}

// adapt moves p if the block is a ghost, and says where it is one.
func (n *naive) adapt(s *naiveSet, block uint64) (inB1, inB2 bool) {
	scale := float64(n.top("pfrac") + 1)
	step := func(other, this []uint64) float64 {
		return max(1, math.Floor(scale*float64(len(other))/float64(len(this)))/scale)
	}
	inB1, inB2 = slices.Contains(s.b1, block), slices.Contains(s.b2, block)
	if inB1 {
		s.p = min(s.p+step(s.b2, s.b1), float64(n.Ways))
	}
	if inB2 {
		s.p = max(s.p-step(s.b1, s.b2), 0)
	}
	return inB1, inB2
}

func (n *naive) trim(s *naiveSet) {
	if len(s.t1)+len(s.b1) == n.Ways {
		s.b1 = s.b1[1:]
	} else if len(s.t1)+len(s.t2)+len(s.b1)+len(s.b2) == 2*n.Ways {
		s.b2 = s.b2[1:]
	}
}

func (s *naiveSet) admit(block uint64, ghost bool) {
	if ghost {
		s.b1, s.b2, s.t2 = without(s.b1, block), without(s.b2, block), append(s.t2, block)
	} else {
		s.t1 = append(s.t1, block)
	}
}

func (n *naive) arcMiss(s *naiveSet, block uint64) (gone uint64) {
	inB1, inB2 := n.adapt(s, block)
	defer s.admit(block, inB1 || inB2)
	if !inB1 && !inB2 {
		if len(s.t1) == n.Ways {
			gone, s.t1 = s.t1[0], s.t1[1:]
			return gone
		}
		n.trim(s)
	}
	if t1 := float64(len(s.t1)); t1 > 0 && (t1 > s.p || inB2 && t1 == s.p) {
		gone, s.t1, s.b1 = s.t1[0], s.t1[1:], append(s.b1, s.t1[0])
	} else {
		gone, s.t2, s.b2 = s.t2[0], s.t2[1:], append(s.b2, s.t2[0])
	}
	return gone
}

func (n *naive) carMiss(s *naiveSet, block uint64) (gone uint64) {
	for {
		list, ghosts := &s.t2, &s.b2
		if float64(len(s.t1)) >= max(1, s.p) {
			list, ghosts = &s.t1, &s.b1
		}
		gone, *list = (*list)[0], (*list)[1:]
		w := &s.ways[s.wayOf(gone)]
		if !w.bit {
			*ghosts = append(*ghosts, gone)
			break
		}
		w.bit, s.t2 = false, append(s.t2, gone)
	}
	inB1, inB2 := n.adapt(s, block)
	if !inB1 && !inB2 {
		n.trim(s)
	}
	s.admit(block, inB1 || inB2)
	return gone
}
