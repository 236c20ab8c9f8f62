package plot

import (
	"fmt"
	"image/color"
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
	head := figure.Heading{r.Title, r.Subtitle}
	width := max(panelsWidth, head.Width())
	return figure.Render(format, width+2*figure.Margin, headHeight+panelHeight+2*figure.Margin, func(page draw.Canvas) {
		head.Draw(page)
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
	curve = append(curve, plotter.XY{X: float64(doublings), Y: floor})
	p.Add(&plotter.Line{XYs: curve, StepStyle: plotter.PostStep, LineStyle: draw.LineStyle{Color: color.Black, Width: 1.2}},
		&plotter.Line{
			XYs:       plotter.XYs{{Y: floor}, {X: float64(doublings), Y: floor}},
			LineStyle: draw.LineStyle{Color: color.Black, Width: 1, Dashes: []vg.Length{1, 2}},
		})
	figure.PercentAxis(&p.Y, 0, r.missPercent(1))
	p.X.Tick.Marker = doublingTicks(doublings, r.Line)
	return p
}

func (r Reuse) distancesPanel(doublings int) *plot.Plot {
	p := figure.NewPlot("reuse distance (other lines used in between)", "reuses (% of accesses)")
	bars := &plotter.Histogram{FillColor: color.Gray{Y: 185}, LineStyle: draw.LineStyle{Color: color.Black, Width: 0.5}}
	highest := 0.0
	for i := 0; i <= doublings; i++ { // the first bar is distance 0 alone
		share := r.missPercent(1<<i/2) - r.missPercent(1<<i)
		bars.Bins = append(bars.Bins, plotter.HistogramBin{Min: float64(i - 1), Max: float64(i), Weight: share})
		highest = max(highest, share)
	}
	p.Add(bars)
	figure.PercentAxis(&p.Y, 0, highest)
	p.X.Min, p.X.Tick.Marker = -1, append(doublingTicks(doublings, 1), plot.Tick{Value: -1, Label: "0"})
	return p
}

// doublingTicks marks 1, 2, 4… times a unit at 0, 1, 2…, and labels as many as fit.
func doublingTicks(doublings, unit int) (ticks plot.ConstantTicks) {
	const mostLabels = 10
	prefixes := []string{"", "Ki", "Mi", "Gi", "Ti", "Pi", "Ei"}
	for i := 0; i <= doublings; i++ {
		tick := plot.Tick{Value: float64(i)}
		if power := i + bits.TrailingZeros(uint(unit)); i%(doublings/mostLabels+1) == 0 && power/10 < len(prefixes) {
			tick.Label = fmt.Sprint(1<<(power%10), prefixes[power/10])
		}
		ticks = append(ticks, tick)
	}
	return ticks
}
