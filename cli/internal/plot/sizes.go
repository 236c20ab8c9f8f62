package plot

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

// Sizes is the miss ratio of designs as their caches grow.
type Sizes struct {
	Title, Subtitle, MissLabel string
	InBlocks                   bool        // sizes are not in bytes
	Curves                     []SizeCurve // at least one; the first few are named
}

// SizeCurve is one design at several sizes.
type SizeCurve struct {
	Name   string
	Points []SizePoint // from the smallest
}

// SizePoint is one size.
type SizePoint struct {
	Size      int64
	MissRatio float64
}

const mostGreyCurves = 300

// Draw tells the named curves apart by dots and dashes, in a key: they end too
// close together for names on the chart.
func (s Sizes) Draw(format figure.Format) ([]byte, error) {
	shapes := []draw.GlyphDrawer{draw.CircleGlyph{}, draw.SquareGlyph{}, draw.PyramidGlyph{}, draw.CrossGlyph{},
		draw.RingGlyph{}, draw.BoxGlyph{}, draw.TriangleGlyph{}, draw.PlusGlyph{}}
	dashes := [][]vg.Length{nil, {5, 2}, {1, 2}}
	look := func(i int) (draw.LineStyle, draw.GlyphStyle) {
		line := blackLine(0.8, dashes[i%len(dashes)]...)
		return line, draw.GlyphStyle{Color: color.Black, Radius: 3, Shape: shapes[i]}
	}

	p := figure.NewPlot("cache size (bytes), logarithmic", s.MissLabel)
	p.Y.Label.Padding = 5
	if s.InBlocks {
		p.X.Label.Text = "cache size (blocks), logarithmic"
	}
	curves := s.Curves[:min(len(s.Curves), len(shapes)+mostGreyCurves)]
	names := make([]string, min(len(curves), len(shapes)))
	for i, curve := range slices.Backward(curves) {
		var xys plotter.XYs
		for _, point := range curve.Points {
			xys = append(xys, plotter.XY{X: math.Log2(float64(point.Size)), Y: 100 * point.MissRatio})
		}
		grey := color.Gray{Y: 200}
		line, glyph := draw.LineStyle{Color: grey, Width: 0.5}, disc(grey, 1)
		if i < len(names) {
			names[i] = curve.Name
			line, glyph = look(i)
		}
		p.Add(&plotter.Line{XYs: xys, LineStyle: line}, &plotter.Scatter{XYs: xys, GlyphStyle: glyph})
	}
	figure.PercentAxis(&p.Y, p.Y.Min, p.Y.Max)
	s.sizeAxis(&p.X)

	guide := ""
	if len(curves) > len(names) {
		guide = "Black: the best curves of the best policies. Grey: the others."
	}
	if len(s.Curves) > len(curves) {
		guide += fmt.Sprintf(" Not drawn: %d more.", len(s.Curves)-len(curves))
	}
	const sample vg.Length = 28
	return key{names, sample + 6}.render(format, figure.Heading{s.Title, s.Subtitle, guide}, func(page draw.Canvas) {
		p.Draw(draw.Crop(page, 0, chartWidth-page.Size().X, 0, -chartHead))
		for i := range names {
			line, glyph := look(i)
			start := keyAt(i).Add(vg.Point{Y: 4})
			page.StrokeLine2(line, start.X, start.Y, start.X+sample, start.Y)
			page.DrawGlyph(glyph, start.Add(vg.Point{X: sample / 2}))
		}
	})
}

// sizeAxis marks the powers of two, and labels as many as fit.
func (s Sizes) sizeAxis(axis *plot.Axis) {
	first, last := math.Floor(axis.Min), math.Ceil(axis.Max)
	axis.Min, axis.Max = first-0.2, last+0.2
	axis.Tick.Marker = wholeTicks(int(first), int(last), 11, func(power int) string {
		if s.InBlocks {
			return fmt.Sprint(int64(1) << power)
		}
		return fmt.Sprint(1<<(power%10), " ", []string{"B", "KiB", "MiB", "GiB", "TiB", "PiB"}[power/10])
	})
}
