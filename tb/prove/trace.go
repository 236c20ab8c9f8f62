package prove

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/rtl/sim"
)

// longRun is how many cycles make it worth compiling a circuit.
const longRun = 2000

// failure is a run of the model, as accesses, and how each side ends it.
type failure struct {
	trace   []Access
	victims [2]int
	stuck   [2]bool
}

// follow turns moves, which name ways and registers, into accesses to blocks.
func (m *model) follow(ctx context.Context, run [][]uint64) (f failure, err error) {
	a, b := m.sides[0], m.sides[1]
	s, err := m.simulator(len(run), m.isNew, m.tag, m.way, a.victim, b.victim, a.stuck, b.stuck)
	if err != nil {
		return f, err
	}
	defer s.Close()
	blocks := realTags{held: map[[2]uint64]uint64{}, bits: m.config.TagBits() - m.config.ProcessBits()}
	for i := 0; i < len(run) && err == nil && ctx.Err() == nil; i++ {
		set, write, pick := run[i][0], run[i][1], run[i][2]
		s.Set(m.set, set)
		s.Set(m.write, write)
		s.Set(m.pick, pick)
		var isNew, modelTag, way uint64
		s.Record(1, func(probed []uint64) {
			isNew, modelTag, way = probed[0], probed[1], probed[2]
			f.victims, f.stuck = [2]int{int(probed[3]), int(probed[4])}, [2]bool{probed[5] == 1, probed[6] == 1}
		})
		place := [2]uint64{0, modelTag} // all sets share the names
		if m.tags == tagsUnread {
			place = [2]uint64{set, way}
		}
		tag := blocks.held[place]
		if m.tags == tagsWhole {
			tag = modelTag & netlist.Mask(m.nameBits)
		} else if isNew == 1 {
			tag, err = blocks.unused()
		}
		if write == 0 || !m.config.NoWriteAllocate {
			blocks.held[place] = tag
		}
		block, process := tag<<m.config.SetBits()|set, int(modelTag>>m.nameBits)
		f.trace = append(f.trace, Access{Block: block, Process: process, Write: write == 1})
	}
	return f, errors.Join(err, ctx.Err())
}

func (m *model) simulator(cycles int, probed ...id) (s *sim.Sim, err error) {
	var options sim.Options
	for _, node := range probed {
		options.Probes = append(options.Probes, sim.Node(node))
	}
	if cycles > longRun {
		s, err = sim.Compile(&m.Netlist, options)
	}
	if cycles <= longRun || errors.Is(err, sim.ErrNoCompiler) {
		s, err = sim.Interpret(&m.Netlist, options)
	}
	if err != nil {
		return nil, err
	}
	for i, reg := range m.Registers {
		s.Poke(i, 0, reg.Initial)
	}
	return s, nil
}

// realTags hands out tags from 1 up; 0 is what registers start with.
type realTags struct {
	held   map[[2]uint64]uint64 // by where the model keeps a block: a name, or a set and a way
	bits   int
	issued uint64
}

// unused takes an old tag again only when there are no more.
func (t *realTags) unused() (uint64, error) {
	count := netlist.Mask(t.bits)
	for range min(count, uint64(len(t.held)+1)) {
		tag := 1 + t.issued%count
		if t.issued++; t.issued <= count || !slices.Contains(slices.Collect(maps.Values(t.held)), tag) {
			return tag, nil
		}
	}
	return 0, fmt.Errorf("found tags of %s, too few for the blocks of a counterexample; give more address bits",
		words.Count(t.bits, "bit"))
}
