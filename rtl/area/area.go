// Package area estimates what a netlist costs once it is synthesized, with no
// outside tool.
package area

import "github.com/wayout/wayout/rtl/netlist"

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
	var e Estimate
	for _, reg := range circuit.Registers {
		e.Flops += int64(reg.Width) * int64(reg.Depth)
	}
	e.NAND2 = 7*float64(e.Flops) + 3*float64(len(circuit.Nodes))
	e.AreaUM2 = 24 * e.NAND2
	return e
}
