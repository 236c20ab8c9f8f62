// Package plot draws the program's charts, one kind a file. They use no colour
// to carry meaning, so that they survive a printer.
package plot

import (
	"cmp"
	"fmt"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/wayout/wayout/internal/figure"
)

// Comparison is several policies on one trace.
type Comparison struct {
	Title, Subtitle string
	Policies        []Compared // from the top down
	LRU, Optimal    *float64   // miss ratios to mark, if known
}

// Compared is one policy of a Comparison.
type Compared struct {
	Name      string
	MissRatio float64
	Bits      *int64 // of the whole cache; nil where there is no circuit
}

const (
	barPitch     vg.Length = 16
	barThickness vg.Length = 10
)

// Draw sets a bar for each policy's misses beside one for its state bits.
func (c Comparison) Draw(format figure.Format) ([]byte, error) {
	const missesWidth, bitsWidth, headHeight, footHeight vg.Length = 340, 200, 38, 38
	var misses, bits bars
	var names []plot.Tick
	var namesWidth vg.Length
	for i, policy := range c.Policies {
		names = append(names, plot.Tick{Value: rowAt(i), Label: figure.Printable(policy.Name)})
		namesWidth = max(namesWidth, figure.Lettering(9).Width(names[i].Label))
		misses.add(100*policy.MissRatio, fmt.Sprintf("%.2f%%", 100*policy.MissRatio))
		if policy.Bits == nil {
			bits.add(0, "no circuit")
		} else {
			bits.add(float64(*policy.Bits), fmt.Sprint(*policy.Bits))
		}
	}
	key := misses.mark("optimal", "dotted", c.Optimal, 1, 2) + misses.mark("LRU", "dashed", c.LRU, 5, 3)
	left := misses.panel("misses (% of accesses)"+key, names)
	right := bits.panel("policy state in the whole cache (bits)", nil)

	head := figure.Heading{c.Title, c.Subtitle}
	width := max(namesWidth+missesWidth+bitsWidth, head.Width())
	height := headHeight + barPitch*vg.Length(len(c.Policies)) + footHeight
	return render(format, head, vg.Point{X: width, Y: height}, func(page draw.Canvas) {
		left.Draw(draw.Crop(page, 0, -bitsWidth, 0, -headHeight))
		right.Draw(draw.Crop(page, width-bitsWidth+figure.Margin, 0, 0, -headHeight))
	})
}

// rowAt is the height of a row, counted from the top.
func rowAt(row int) float64 { return -float64(row) }

// bars is a panel of bars from 0. Their values stand in a column to the right,
// where no bar or mark can run through them.
type bars struct {
	lengths []float64
	values  []string
	marks   []barMark
	longest float64
}

// barMark is a line down through all bars.
type barMark struct {
	at     float64
	dashes []vg.Length
}

func (b *bars) add(length float64, value string) {
	b.lengths, b.values = append(b.lengths, length), append(b.values, value)
	b.longest = max(b.longest, length)
}

// mark draws a line at a ratio, if there is one, and returns the words that explain it.
func (b *bars) mark(name, look string, ratio *float64, dashes ...vg.Length) string {
	if ratio == nil {
		return ""
	}
	b.marks = append(b.marks, barMark{100 * *ratio, dashes})
	b.longest = max(b.longest, 100**ratio)
	return fmt.Sprintf("; %s line: %s", look, name)
}

func (b *bars) panel(label string, names []plot.Tick) *plot.Plot {
	p := figure.NewPlot(label, "")
	p.Add(b)
	p.X.Min, p.X.Max, p.X.Padding = 0, cmp.Or(b.longest, 1), 0
	p.Y.Min, p.Y.Max, p.Y.Padding = rowAt(len(b.lengths))+0.4, 0.6, 0
	p.Y.Tick.Marker, p.Y.Tick.Length = plot.ConstantTicks(names), 0
	p.X.Tick.Marker = plot.TickerFunc(figure.ShortTicks)
	return p
}

func (b *bars) valueStyle() (style text.Style, width vg.Length) {
	style = figure.Lettering(9)
	style.XAlign, style.YAlign = draw.XRight, draw.YCenter
	for _, value := range b.values {
		width = max(width, style.Width(value))
	}
	return style, width + 8
}

// GlyphBoxes asks the plot to leave room for the values.
func (b *bars) GlyphBoxes(*plot.Plot) []plot.GlyphBox {
	_, width := b.valueStyle()
	return []plot.GlyphBox{{X: 1, Y: 0.5, Rectangle: vg.Rectangle{Max: vg.Point{X: width}}}}
}

// Plot draws the bars, the values and the marks.
func (b *bars) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	style, width := b.valueStyle()
	for i, length := range b.lengths {
		low, high := y(rowAt(i))-barThickness/2, y(rowAt(i))+barThickness/2
		start, end := x(0), x(length)
		c.FillPolygon(barGrey, []vg.Point{{X: start, Y: low}, {X: end, Y: low}, {X: end, Y: high}, {X: start, Y: high}})
		c.FillText(style, vg.Point{X: c.Max.X + width, Y: y(rowAt(i)) + 1.5}, b.values[i]) // digits have no descenders
	}
	for _, mark := range b.marks {
		c.StrokeLine2(blackLine(1, mark.dashes...), x(mark.at), c.Min.Y, x(mark.at), c.Max.Y)
	}
}
