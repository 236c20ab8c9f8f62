package waves

import (
	"io"
	"math"

	"github.com/wayout/wayout/rtl/sim"
	"github.com/wayout/wayout/waves/internal/vcd"
)

// Writer writes a simulation as VCD. Values change on the rising edge, and a cycle lasts a [Period].
type Writer struct {
	vcd   *vcd.Writer
	cycle uint64
}

// NewWriter starts a dump with a variable for each of the simulation's probes, in
// their order. It adds the clock, as clk in the given scope.
func NewWriter(out io.Writer, clockScope []string, variables []Variable) *Writer {
	signals := []vcd.Signal{{Scope: clockScope, Name: "clk", Width: 1, Source: vcd.Clock}}
	for probe, v := range variables {
		signals = append(signals, vcd.Signal{Scope: v.Scope, Name: v.Name, Width: v.Width, Source: vcd.Whole(probe)})
	}
	return &Writer{vcd: vcd.New(out, "", signals, math.MaxInt64)}
}

// Write adds the next cycles. Pass it to [sim.Sim.Watch].
func (w *Writer) Write(cycles [][]sim.Change) { w.cycle += uint64(w.vcd.Write(w.cycle, cycles)) }

// Close ends the dump, and returns the first error in writing it. It leaves out open.
func (w *Writer) Close() error { return w.vcd.Close("") }
