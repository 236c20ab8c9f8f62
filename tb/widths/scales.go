package widths

import (
	"math/rand/v2"
	"slices"

	"github.com/wayout/wayout/rtl/netlist"
)

// scales reports whether a counter's values grow with its width, as when bits
// enter at the top or a fill starts from the largest value. The largest value
// reached then says nothing about the width needed.
//
// A plain counter that is far from both its ends is offered the same values at
// any width. So this compares what two widths would store from such a state.
func (f *family) scales(param string) bool {
	const draws = 64
	for bits := f.widest[param] - 1; bits > 0; bits-- {
		_, narrower, err := withWidths(f.reference, map[string]int{param: bits})
		if err != nil {
			continue
		}
		random := rand.New(rand.NewPCG(1, 1))
		for range draws {
			state := map[string]uint64{}
			draw := func(name string) uint64 {
				if _, ok := state[name]; !ok {
					state[name] = random.Uint64()
				}
				return state[name]
			}
			middle := min(1<<bits/2, uint64(1000))
			if !slices.Equal(offered(f.referenceUnit, param, middle, draw), offered(narrower, param, middle, draw)) {
				return true
			}
		}
		break
	}
	return false
}

// offered lists the values at the write ports of a parameter's registers, when
// counters hold middle and all else is drawn by name.
func offered(unit *netlist.Netlist, param string, middle uint64, draw func(name string) uint64) []uint64 {
	values := make([]uint64, len(unit.Nodes))
	for _, id := range unit.Order {
		node := &unit.Nodes[id]
		switch {
		case node.Op == netlist.Input:
			values[id] = draw(node.Name)
		case node.Op != netlist.Read:
			values[id] = netlist.Eval(node, unit.Nodes, values)
		case unit.Registers[node.Value].About.Param != "":
			values[id] = middle
		default:
			values[id] = draw(unit.Registers[node.Value].Name)
		}
		values[id] &= netlist.Mask(node.Width)
	}
	var list []uint64
	for _, reg := range sizedBy(unit, param) {
		for _, write := range reg.Writes {
			list = append(list, values[write.Value])
		}
	}
	return list
}
