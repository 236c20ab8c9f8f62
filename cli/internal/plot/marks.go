package plot

import (
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

var barGrey = color.Gray{Y: 185}

func blackLine(width vg.Length, dashes ...vg.Length) draw.LineStyle {
	return draw.LineStyle{Color: color.Black, Width: width, Dashes: dashes}
}

func disc(shade color.Color, radius vg.Length) draw.GlyphStyle {
	return draw.GlyphStyle{Color: shade, Radius: radius, Shape: draw.CircleGlyph{}}
}

func dottedLine(from, to plotter.XY) *plotter.Line {
	return &plotter.Line{XYs: plotter.XYs{from, to}, LineStyle: blackLine(1, 1, 2)}
}

func histogram(bins []plotter.HistogramBin) *plotter.Histogram {
	return &plotter.Histogram{Bins: bins, FillColor: barGrey, LineStyle: blackLine(0.5)}
}

// wholeTicks marks each whole number from first to last, and labels as many as fit.
func wholeTicks(first, last, mostLabels int, label func(int) string) (ticks plot.ConstantTicks) {
	for n, step := first, (last-first)/mostLabels+1; n <= last; n++ {
		tick := plot.Tick{Value: float64(n)}
		if n%step == 0 {
			tick.Label = label(n)
		}
		ticks = append(ticks, tick)
	}
	return ticks
}
