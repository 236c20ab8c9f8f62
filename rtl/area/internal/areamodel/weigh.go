// Package areamodel is the inside of rtl/area: it counts what synthesis would
// make of a netlist, and weighs the counts. ../areafit fits the weights.
package areamodel

import "math"

// Storage is the area of the flip-flops, and of what picks a memory's entry, in NAND2.
func (t Tally) Storage() float64 {
	return flopWeight*float64(t.Flops) + memoryBitWeight*t.memoryBits +
		memoryWordWeight*t.memoryWords + decoderWeight*t.decoders
}

// Update is the area of the logic that feeds only registers, in NAND2.
func (t Tally) Update() float64 { return t.update.nand2() }

// Output is the area of the logic that feeds an output, in NAND2.
func (t Tally) Output() float64 { return t.output.nand2() }

// Delay is that of the longest path, in nanoseconds.
func (t Tally) Delay() float64 { return pathWeight*t.path + memorySideWeight*math.Sqrt(t.memoryBits) }

func (t logicTally) nand2() float64 {
	return gateWeight*t.gates + inverterWeight*t.inverters + muxWeight*t.muxes
}

// Terms returns the amounts of which area and delay are weighted sums.
func (t Tally) Terms() (area, delay map[string]float64) {
	area = map[string]float64{
		"flop":       float64(t.Flops),
		"memoryBit":  t.memoryBits,
		"memoryWord": t.memoryWords,
		"decoder":    t.decoders,
		"gate":       t.update.gates + t.output.gates,
		"inverter":   t.update.inverters + t.output.inverters,
		"mux":        t.update.muxes + t.output.muxes,
	}
	return area, map[string]float64{"path": t.path, "memorySide": math.Sqrt(t.memoryBits)}
}
