package plot

import (
	"image/color"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/wayout/wayout/internal/figure"
)

// Widths is what each width does to a policy's counters.
type Widths struct {
	Title, Subtitle string
	Counters        []WidthCurves
}

// WidthCurves is one counter of a Widths.
type WidthCurves struct {
	Name        string
	ExactBits   int
	Given, Wrap []WidthPoint // Wrap may be empty
	Shares      []float64    // of its values that need 0, 1, 2… bits; may be empty
}

// WidthPoint is one width.
type WidthPoint struct {
	Bits                   int
	HitRatio, ChangedRatio float64 // to all accesses
	MissIncrease           float64 // as a share of the misses at the widest; may be negative
}

// Draw sets a row of panels for each counter: hits, misses, changed victims and values.
func (w Widths) Draw(format figure.Format) ([]byte, error) {
	const panelWidth, panelHeight, headHeight, gap vg.Length = 250, 190, 56, 14
	var rows [][]*plot.Plot
	const dotted = "Dotted line: the narrowest exact width."
	columns, guide := 0, dotted
	for _, c := range w.Counters {
		row := c.panels()
		rows, columns = append(rows, row), max(columns, len(row))
		if len(c.Wrap) > 0 {
			guide = "Solid line, dots: the counter saturates. Dashed line, crosses: it wraps. " + dotted
		}
	}
	size := vg.Point{X: panelWidth * vg.Length(columns), Y: headHeight + panelHeight*vg.Length(len(rows))}
	return render(format, figure.Heading{w.Title, w.Subtitle, guide}, size, func(page draw.Canvas) {
		tiles := draw.Tiles{Rows: len(rows), Cols: columns, PadTop: headHeight, PadX: gap, PadY: gap}
		for y, row := range rows {
			for x, panel := range row {
				panel.Draw(tiles.At(page, x, y))
			}
		}
	})
}

func (c WidthCurves) panels() []*plot.Plot {
	hits := c.curvePanel("hits (% of accesses)", func(p WidthPoint) float64 { return p.HitRatio })
	misses := c.curvePanel("rise in misses (%)", func(p WidthPoint) float64 { return p.MissIncrease })
	changed := c.curvePanel("changed victims (% of accesses)", func(p WidthPoint) float64 { return p.ChangedRatio })
	if len(c.Shares) == 0 {
		return []*plot.Plot{hits, misses, changed}
	}
	return []*plot.Plot{hits, misses, changed, c.valuesPanel()}
}

func (c WidthCurves) curvePanel(label string, ratio func(WidthPoint) float64) *plot.Plot {
	p := figure.NewPlot(c.Name+": width (bits)", label)
	add := func(points []WidthPoint, shape draw.GlyphDrawer, radius vg.Length, dashes ...vg.Length) {
		var xys plotter.XYs
		for _, point := range points {
			xys = append(xys, plotter.XY{X: float64(point.Bits), Y: 100 * ratio(point)})
		}
		p.Add(&plotter.Line{XYs: xys, LineStyle: blackLine(1, dashes...)},
			&plotter.Scatter{XYs: xys, GlyphStyle: draw.GlyphStyle{Color: color.Black, Shape: shape, Radius: radius}})
	}
	add(c.Given, draw.CircleGlyph{}, 2)
	if len(c.Wrap) > 0 {
		add(c.Wrap, draw.CrossGlyph{}, 3.5, 4, 3)
	}
	figure.PercentAxis(&p.Y, p.Y.Min, p.Y.Max)
	exact := float64(c.ExactBits)
	p.Add(dottedLine(plotter.XY{X: exact, Y: p.Y.Min}, plotter.XY{X: exact, Y: p.Y.Max}))
	bitsAxis(&p.X, c.Given[0].Bits, c.Given[len(c.Given)-1].Bits)
	return p
}

func (c WidthCurves) valuesPanel() *plot.Plot {
	p := figure.NewPlot(c.Name+": size of the value (bits)", "values in valid ways (%)")
	var bins []plotter.HistogramBin
	for bits, share := range c.Shares {
		middle := float64(bits)
		bins = append(bins, plotter.HistogramBin{Min: middle - 0.4, Max: middle + 0.4, Weight: 100 * share})
	}
	p.Add(histogram(bins))
	figure.PercentAxis(&p.Y, 0, 100*slices.Max(c.Shares))
	bitsAxis(&p.X, 0, len(c.Shares)-1)
	return p
}

// bitsAxis marks whole numbers only, and labels as many as fit.
func bitsAxis(axis *plot.Axis, first, last int) {
	axis.Min, axis.Max = float64(first)-0.5, float64(last)+0.5
	axis.Tick.Marker = wholeTicks(first, last, 12, strconv.Itoa)
}
