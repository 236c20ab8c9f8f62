// Package area estimates what a netlist costs once it is synthesized, with no
// outside tool.
package area

import (
	"math"
	"slices"

	"github.com/wayout/wayout/rtl/internal/gates"
	"github.com/wayout/wayout/rtl/netlist"
)

// Estimate is the size and speed of a circuit in the OSU 0.18 µm standard
// cells, with all its state in flip-flops.
type Estimate struct {
	Flops   int64   `json:"flops"` // without constant and dead ones
	NAND2   float64 `json:"nand2"` // the area, in two-input NAND gates
	AreaUM2 float64 `json:"area_um2"`
	DelayNS float64 `json:"delay_ns"` // of the longest path
}

// Of estimates a circuit.
func Of(circuit *netlist.Netlist) Estimate {
	l := lower(circuit)
	var e Estimate
	var memoryBits, words, cells float64
	roots, enables := slices.Clone(l.outputs), map[gates.Lit]bool{}
	for _, b := range l.state {
		e.Flops += int64(b.depth)
		if b.depth == 1 {
			roots = append(roots, b.next)
			continue
		}
		roots, memoryBits = append(roots, b.data), memoryBits+float64(b.depth)
		if !enables[b.enable] {
			roots, words, enables[b.enable] = append(roots, b.enable), words+float64(b.depth), true
		}
	}
	c := newCover(l.graph, roots)
	for node := range l.graph.Len() {
		cells += c.area(node)
	}
	// The weights are a least-squares fit to Yosys and OpenSTA.
	e.AreaUM2 = math.Round(flopArea*float64(e.Flops) + 0.83*cells + nand2Area*(3.8*memoryBits+1.1*words))
	e.NAND2 = math.Round(10*e.AreaUM2/nand2Area) / 10
	e.DelayNS = math.Round(100*(0.056*c.longestPath()+0.173*math.Sqrt(memoryBits))) / 100
	return e
}
