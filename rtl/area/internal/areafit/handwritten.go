package main

import (
	"context"
	"fmt"

	"github.com/wayout/wayout/counters"
	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/rtl/netlist"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
)

// handWritten is a unit of another project, for one set, and its area under our Yosys recipe.
type handWritten struct {
	policy, name string
	ways         int
	nand2        float64
	lacksDecoder bool // it takes the touched way one-hot, with no enable
}

// handWrittenUnits has the largest of each kind whose ports do no more than ours.
func handWrittenUnits() (units []handWritten) {
	for _, kind := range []struct {
		handWritten
		areas [3]float64
	}{
		{handWritten{policy: "plru", name: "PULP tree PLRU"}, [3]float64{39, 96, 206}},
		{handWritten{policy: "bit-plru", name: "IOb-cache bit-PLRU", lacksDecoder: true}, [3]float64{43, 92, 206}},
		{handWritten{policy: "lru", name: "IOb-cache rank LRU"}, [3]float64{146, 442, 1110}},
	} {
		for i, ways := range []int{4, 8, 16} {
			kind.ways, kind.nand2 = ways, kind.areas[i]
			units = append(units, kind.handWritten)
		}
	}
	return units
}

// comparedUnit holds the areas of our unit, and of the ports that theirs lacks.
type comparedUnit struct {
	theirs        handWritten
	ours, decoder float64
}

func (l lab) compareUnits(ctx context.Context, units []handWritten) (compared []comparedUnit, err error) {
	for _, theirs := range units {
		c := comparedUnit{theirs: theirs}
		if c.ours, err = l.nand2(ctx, theirs.policy, theirs.ourUnit); err != nil {
			return nil, err
		}
		if theirs.lacksDecoder {
			if c.decoder, err = l.nand2(ctx, "way decoder", theirs.decoder); err != nil {
				return nil, err
			}
		}
		compared = append(compared, c)
	}
	return compared, nil
}

func (l lab) nand2(ctx context.Context, name string, build func() (*netlist.Netlist, error)) (float64, error) {
	circuit, err := build()
	if err != nil {
		return 0, fmt.Errorf("%s: %w", name, err)
	}
	result, err := l.measure(ctx, name, circuit)
	return result.NAND2, err
}

func (h handWritten) ourUnit() (*netlist.Netlist, error) {
	spec, err := policy.Parse(h.policy)
	if err != nil {
		return nil, err
	}
	return sets.UnitCircuit(sets.Config{Policy: spec, Ways: h.ways, Sets: 1, Line: 64})
}

// decoder turns our ports hit, fill and way into one line a way.
func (h handWritten) decoder() (*netlist.Netlist, error) {
	return rtl.Build("way_decoder", func(m *rtl.Module) {
		touch := m.Input("hit", 1).Or(m.Input("fill", 1))
		lines := counters.Decode(m.Input("way", rtl.IndexBits(h.ways)), h.ways)
		m.Output("touched", rtl.Mux(touch, lines, lines.Const(0)))
	})
}
