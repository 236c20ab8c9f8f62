package main

import (
	"cmp"
	"fmt"
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/wayout/wayout/internal/figure"
)

func drawContests(contests []*contest) (svg []byte, err error) {
	const width, panelHeight, headHeight vg.Length = 680, 400, 34
	svg, renderErr := figure.Render("svg", width, headHeight+2*panelHeight, func(page draw.Canvas) {
		figure.Heading{
			"Hit ratio against state bits, at 16 ways",
			"The line joins the policies that beat every cheaper one. A cross lies below the chart.",
		}.Draw(page)
		tiles := draw.Tiles{Rows: len(contests), Cols: 1, PadTop: headHeight, PadY: 10}
		for row, c := range contests {
			err = cmp.Or(err, c.draw(tiles.At(page, 0, row)))
		}
	})
	return svg, cmp.Or(err, renderErr)
}

// newPlot leaves out the worst few, which would press all others into one line.
func (c *contest) newPlot() *plot.Plot {
	p := figure.NewPlot("state bits a set", "hit ratio (%)")
	p.Title.Text, p.Title.TextStyle.Font = c.title, figure.Lettering(11).Font
	p.X.Scale, p.X.Min, p.X.Max = plot.LogScale{}, 0.125, 8192
	var ticks plot.ConstantTicks
	for bits := 1.0; bits < p.X.Max; bits *= 4 {
		ticks = append(ticks, plot.Tick{Value: bits, Label: fmt.Sprint(bits)})
	}
	p.X.Tick.Marker = ticks

	var ratios []float64
	for _, e := range c.entries {
		ratios = append(ratios, 100*e.hitRatio)
	}
	slices.Sort(ratios)
	low, high := ratios[len(ratios)/5], slices.Max(ratios)
	figure.PercentAxis(&p.Y, low-(high-low)/4, high+(high-low)/20)
	return p
}

func (c *contest) draw(panel draw.Canvas) error {
	p := c.newPlot()
	p.Draw(panel)
	area := p.DataCanvas(panel)
	x, y := p.Transforms(&area)
	dot := func(e entry) vg.Point { return vg.Point{X: x(e.bits), Y: y(max(100*e.hitRatio, p.Y.Min))} }

	labeller := figure.Labeller{Within: area.Rectangle}
	var front []vg.Point
	for _, e := range c.front() {
		front = append(front, dot(e))
	}
	area.StrokeLines(draw.LineStyle{Color: color.Gray{Y: 150}, Width: 0.8}, front)
	for _, e := range c.entries {
		labeller.Taken = append(labeller.Taken, figure.Around(dot(e), 3))
	}
	// Policies with the same bits and hits share a dot, and so a label.
	names := map[vg.Point]string{}
	for _, e := range c.entries {
		if names[dot(e)] != "" {
			names[dot(e)] += ", "
		}
		names[dot(e)] += e.name
	}
	for _, e := range c.entries {
		if name := names[dot(e)]; name != "" && !labeller.Place(name, dot(e)) {
			return fmt.Errorf("%s: there is no room for the label of %s", c.title, name)
		}
		delete(names, dot(e))
	}
	for _, label := range labeller.Labels {
		label.Draw(area)
	}
	for _, e := range c.entries {
		style := draw.GlyphStyle{Color: color.Black, Radius: 2, Shape: draw.CircleGlyph{}}
		if 100*e.hitRatio < p.Y.Min {
			style.Radius, style.Shape = 3, draw.CrossGlyph{}
		}
		area.DrawGlyph(style, dot(e))
	}
	return nil
}
