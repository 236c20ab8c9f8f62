package main

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/wayout/wayout/internal/figure"
)

// chart sets the error of area beside estimated against measured delay.
func (r report) chart() ([]byte, error) {
	const panelWidth, panelHeight, headHeight, gap vg.Length = 330, 240, 40, 20
	area := r.panel("Yosys's area (NAND2)", "error of the estimate (%)", func(t trial) (x, y float64) {
		return t.measured.NAND2, 100 * t.areaError()
	})
	widest := max(-area.Y.Min, area.Y.Max, 1)
	figure.PercentAxis(&area.Y, -widest, widest)
	area.Add(guide(area.X.Min, 0, area.X.Max, 0))

	delay := r.panel("OpenSTA's delay (ns)", "estimated delay (ns)", func(t trial) (x, y float64) {
		return t.measuredDelay(), t.delay
	})
	delay.Add(guide(delay.X.Min, delay.X.Min, delay.X.Max, delay.X.Max))
	decadeAxis(&delay.Y)

	width, height := 2*panelWidth+gap+2*figure.Margin, panelHeight+headHeight+2*figure.Margin
	return figure.Render("svg", width, height, func(page draw.Canvas) {
		figure.Heading{
			fmt.Sprintf("The estimate against %s and OpenSTA", r.tool),
			"Dots: the design's policy was left out of the fit. Crosses: fresh designs. Dotted line: exact.",
		}.Draw(page)
		tiles := draw.Tiles{Rows: 1, Cols: 2, PadTop: headHeight, PadX: gap}
		area.Draw(tiles.At(page, 0, 0))
		delay.Draw(tiles.At(page, 1, 0))
	})
}

func (r report) panel(xLabel, yLabel string, place func(trial) (x, y float64)) *plot.Plot {
	p := figure.NewPlot(xLabel, yLabel)
	add := func(designs trials, style draw.GlyphStyle) {
		xys := make(plotter.XYs, len(designs))
		for i, design := range designs {
			xys[i].X, xys[i].Y = place(design)
		}
		p.Add(&plotter.Scatter{XYs: xys, GlyphStyle: style})
	}
	add(r.leftOut, draw.GlyphStyle{Color: color.Gray{Y: 140}, Shape: draw.CircleGlyph{}, Radius: 1.8})
	add(slices.Concat(r.fresh, r.own), draw.GlyphStyle{Color: color.Black, Shape: draw.CrossGlyph{}, Radius: 2.2})
	decadeAxis(&p.X)
	return p
}

// guide is the dotted line on which an exact estimate would lie.
func guide(x0, y0, x1, y1 float64) *plotter.Line {
	return &plotter.Line{
		XYs:       plotter.XYs{{X: x0, Y: y0}, {X: x1, Y: y1}},
		LineStyle: draw.LineStyle{Color: color.Black, Width: 1, Dashes: []vg.Length{1, 2}},
	}
}

// decadeAxis is logarithmic, between powers of ten.
func decadeAxis(axis *plot.Axis) {
	var ticks plot.ConstantTicks
	for power := math.Floor(math.Log10(axis.Min)); power <= math.Ceil(math.Log10(axis.Max)); power++ {
		value := math.Pow(10, power)
		ticks = append(ticks, plot.Tick{Value: value, Label: fmt.Sprint(value)})
	}
	axis.Scale, axis.Min, axis.Max, axis.Tick.Marker = plot.LogScale{}, ticks[0].Value, ticks[len(ticks)-1].Value, ticks
}
