package plot

import (
	"fmt"
	"math"
	"math/bits"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/wayout/wayout/internal/figure"
)

// Reuse is how a trace comes back to its lines.
type Reuse struct {
	Title, Subtitle string
	Line            int      // in bytes; 1 for block numbers
	Misses          []uint64 // of LRU with 0, 1, 2… lines; the last holds for larger caches
}

// Draw sets the miss curve beside the reuse distances that cause it.
func (r Reuse) Draw(format figure.Format) ([]byte, error) {
	const panelsWidth, panelHeight, headHeight, gap vg.Length = 720, 240, 42, 20
	// The axes double their way to just past the last size that matters.
	doublings := max(3, bits.Len(uint(len(r.Misses)-1)))
	size := vg.Point{X: panelsWidth, Y: headHeight + panelHeight}
	return render(format, figure.Heading{r.Title, r.Subtitle}, size, func(page draw.Canvas) {
		tiles := draw.Tiles{Rows: 1, Cols: 2, PadTop: headHeight, PadX: gap}
		r.curvePanel(doublings).Draw(tiles.At(page, 0, 0))
		r.distancesPanel(doublings).Draw(tiles.At(page, 1, 0))
	})
}

func (r Reuse) missPercent(lines int) float64 {
	return 100 * float64(r.Misses[min(lines, len(r.Misses)-1)]) / float64(max(1, r.Misses[0]))
}

func (r Reuse) curvePanel(doublings int) *plot.Plot {
	label := "size of a fully associative LRU cache (bytes)"
	if r.Line == 1 {
		label = "size of a fully associative LRU cache (blocks)"
	}
	p := figure.NewPlot(label+"; dotted line: first uses", "misses (% of accesses)")
	// Sizes closer than 1/128 would be drawn on top of each other.
	var curve plotter.XYs
	for lines := 1; lines <= 1<<doublings; lines += max(1, lines/128) {
		curve = append(curve, plotter.XY{X: math.Log2(float64(lines)), Y: r.missPercent(lines)})
	}
	floor := r.missPercent(1 << doublings)
	end := plotter.XY{X: float64(doublings), Y: floor}
	p.Add(&plotter.Line{XYs: append(curve, end), StepStyle: plotter.PostStep, LineStyle: blackLine(1.2)})
	p.Add(dottedLine(plotter.XY{Y: floor}, end))
	figure.PercentAxis(&p.Y, 0, r.missPercent(1))
	p.X.Tick.Marker = doublingTicks(doublings, r.Line)
	return p
}

func (r Reuse) distancesPanel(doublings int) *plot.Plot {
	p := figure.NewPlot("reuse distance (other lines used in between)", "reuses (% of accesses)")
	var bins []plotter.HistogramBin
	highest := 0.0
	for i := 0; i <= doublings; i++ { // the first bar is distance 0 alone
		share := r.missPercent(1<<i/2) - r.missPercent(1<<i)
		bins = append(bins, plotter.HistogramBin{Min: float64(i - 1), Max: float64(i), Weight: share})
		highest = max(highest, share)
	}
	p.Add(histogram(bins))
	figure.PercentAxis(&p.Y, 0, highest)
	p.X.Min, p.X.Tick.Marker = -1, append(doublingTicks(doublings, 1), plot.Tick{Value: -1, Label: "0"})
	return p
}

// doublingTicks marks 1, 2, 4… times a unit at 0, 1, 2…, and labels as many as fit.
func doublingTicks(doublings, unit int) plot.ConstantTicks {
	prefixes := []string{"", "Ki", "Mi", "Gi", "Ti", "Pi", "Ei"}
	return wholeTicks(0, doublings, 10, func(i int) string {
		power := i + bits.TrailingZeros(uint(unit))
		if power/10 >= len(prefixes) {
			return ""
		}
		return fmt.Sprint(1<<(power%10), prefixes[power/10])
	})
}
