package prove

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/wayout/wayout/rtl/modelcheck"
	"github.com/wayout/wayout/rtl/netlist"
)

// moves is the accesses that the searches try: each pick, in each set, as a
// read and, if that could matter, as a write.
type moves struct {
	sets, kinds int
	picks       []uint64
	hot         int // how many picks, from the first, a walk may dwell on
	fresh       int // how many picks, from the last, ask for a new block
	ways        int
}

// hints tells the model checker what it cannot see: which accesses matter, and how a cache fills.
func (m *model) hints() modelcheck.Hints {
	v := moves{sets: m.sets, kinds: 1, hot: m.config.Ways, fresh: m.processes, ways: m.config.Ways}
	// To a policy that cannot see it, a write is a read, or a miss that changes nothing.
	for _, s := range m.sides {
		if s.reads("is_write") || s.reads("dirty") && !m.config.WriteThrough {
			v.kinds = 2
		}
	}
	for pick := range m.picks {
		v.picks = append(v.picks, uint64(pick))
	}
	if m.tags == tagsWhole {
		v.picks = m.someTags()
		v.hot = len(v.picks)
	}
	h := modelcheck.Hints{
		Warming: m.warming, WarmingSteps: m.config.Ways, Split: m.way, Guards: m.guards,
		Names: m.names, NameBits: m.nameBits, Complete: m.tags != tagsWhole, Walk: v.walk,
	}
	for set := range v.sets {
		for write := range v.kinds {
			// A new block comes first, which makes for traces that are easier to read.
			for _, pick := range slices.Backward(v.picks) {
				h.Moves = append(h.Moves, []uint64{uint64(set), uint64(write), pick})
			}
		}
	}
	return h
}

// someTags stands in for all tags: small ones, random ones, and the policies' own constants.
func (m *model) someTags() []uint64 {
	const constants = 16
	var tags []uint64
	add := func(tag uint64) {
		if !slices.Contains(tags, tag) {
			tags = append(tags, tag)
		}
	}
	random := rand.New(rand.NewPCG(1, 1))
	for i := range 2*max(m.config.Ways, m.processes) + 2 {
		for _, name := range []uint64{uint64(i), random.Uint64()} {
			add(uint64(random.IntN(m.processes))<<m.nameBits | name&netlist.Mask(m.nameBits))
		}
	}
	limit := len(tags) + constants
	for _, s := range m.sides {
		for n, node := range s.Nodes {
			if s.used[n] && node.Op == netlist.Const && node.Value <= netlist.Mask(m.tagBits()) && len(tags) < limit {
				add(node.Value)
			}
		}
	}
	return tags
}

// phase is a stretch of a random walk with one habit. Uniform traffic would
// hardly ever fill a counter; a long phase on a few ways does.
type phase struct {
	left           int
	hot            []int
	set, process   int // or -1 for any
	inTurn         bool
	misses, writes uint32 // chances, out of 256
}

// walk returns a source of random moves.
func (v moves) walk(random *rand.Rand, steps int) func() int {
	// Half of all walks have only short phases, for variety.
	longest := []int{steps, min(steps, 8*v.ways)}[random.IntN(2)]
	p := phase{left: v.ways * random.IntN(2), misses: 256}
	return func() int {
		if p.left == 0 {
			p = v.newPhase(random, longest)
		}
		p.left--
		dice := random.Uint64()
		roll := func(sides int) int { return int(dice >> 32 * uint64(sides) >> 32) }
		var pick int
		switch miss := uint32(dice&255) < p.misses; {
		case miss && v.hot == len(v.picks):
			pick = roll(len(v.picks))
		case miss && dice>>8&1 == 0 && p.process >= 0:
			pick = len(v.picks) - 1 - p.process
		case miss:
			pick = v.hot + roll(len(v.picks)-v.hot)
		case p.inTurn:
			pick = p.hot[p.left%len(p.hot)]
		default:
			pick = p.hot[roll(len(p.hot))]
		}
		set, write := p.set, 0
		if set < 0 {
			set = random.IntN(v.sets)
		}
		if uint32(dice>>16&255) < p.writes {
			write = v.kinds - 1
		}
		return (set*v.kinds+write+1)*len(v.picks) - 1 - pick
	}
}

func (v moves) newPhase(random *rand.Rand, longest int) phase {
	oneOf := func(choices ...int) int { return choices[random.IntN(len(choices))] }
	p := phase{
		left:   int(math.Pow(float64(longest), random.Float64())),
		hot:    random.Perm(v.hot)[:oneOf(1, v.ways, 1+random.IntN(v.ways), 1+random.IntN(v.ways))],
		set:    oneOf(random.IntN(min(4, v.sets)), random.IntN(min(4, v.sets)), random.IntN(v.sets), -1),
		inTurn: random.IntN(2) == 0,
		misses: uint32(oneOf(0, 0, 0, 8, 64, 128, 256)),
		writes: uint32(oneOf(0, 32, 128, 256)),
	}
	if v.sets == 1 {
		p.set = 0
	}
	if v.fresh > 1 {
		p.process = random.IntN(v.fresh+1) - 1
	}
	return p
}
