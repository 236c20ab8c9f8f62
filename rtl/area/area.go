// Package area estimates what a netlist costs once it is synthesized, with no
// outside tool.
//
// It takes the steps of a synthesis tool, each in its cheapest form: lower the
// circuit to gates, drop needless state, share and simplify the gates, and
// cover them with cells. A few weights, fitted against Yosys and OpenSTA, turn
// what it counted into area and delay. docs/area.md has the measured error.
package area

import (
	"math"

	"github.com/wayout/wayout/rtl/area/internal/areamodel"
	"github.com/wayout/wayout/rtl/netlist"
)

// Estimate is the size and speed of a circuit in the OSU 0.18 µm standard
// cells, with all its state in flip-flops.
type Estimate struct {
	Flops   int64   `json:"flops"` // without constant, duplicate and dead ones
	NAND2   float64 `json:"nand2"` // the area, in two-input NAND gates
	AreaUM2 float64 `json:"area_um2"`
	DelayNS float64 `json:"delay_ns"` // of the longest path, unbuffered; it only ranks designs

	Parts Parts    `json:"parts_um2"`
	Error Accuracy `json:"area_error"`
}

// Parts splits an area, in µm².
type Parts struct {
	// Storage is the flip-flops, and what picks a memory's entry to read and write.
	Storage float64 `json:"storage"`
	// Update is the logic that feeds only registers.
	Update float64 `json:"update"`
	// Victim is the logic that feeds an output: in a replacement unit, the victim.
	Victim float64 `json:"victim"`
}

// Accuracy is how far estimates were from Yosys's area, as a share of that
// area, on designs whose policy was left out of the fit.
type Accuracy struct {
	Median  float64 `json:"median"`
	Worst   float64 `json:"worst"`
	Designs int     `json:"designs"`
}

// Of estimates a circuit. The time it takes does not grow with a memory's depth.
func Of(circuit *netlist.Netlist) Estimate {
	t := areamodel.TallyOf(circuit)
	toUM2 := func(nand2 float64) float64 { return math.Round(nand2 * areamodel.NAND2Area) }
	parts := Parts{Storage: toUM2(t.Storage()), Update: toUM2(t.Update()), Victim: toUM2(t.Output())}
	total := parts.Storage + parts.Update + parts.Victim
	return Estimate{
		Flops:   t.Flops,
		NAND2:   math.Round(10*total/areamodel.NAND2Area) / 10,
		AreaUM2: total,
		DelayNS: math.Round(100*t.Delay()) / 100,
		Parts:   parts,
		Error:   Accuracy{areamodel.MedianError, areamodel.WorstError, areamodel.FittedDesigns},
	}
}
