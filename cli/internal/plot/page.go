package plot

import (
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/wayout/wayout/internal/figure"
)

const (
	chartWidth, chartHeight, chartHead vg.Length = 520, 340, 56
	keyPitch                           vg.Length = 11
)

// render draws a heading on a page that is wide enough for it, and leaves the rest to paint.
func render(format figure.Format, head figure.Heading, size vg.Point, paint func(draw.Canvas)) ([]byte, error) {
	width := max(size.X, head.Width())
	return figure.Render(format, width+2*figure.Margin, size.Y+2*figure.Margin, func(page draw.Canvas) {
		head.Draw(page)
		paint(page)
	})
}

// key is the lines of text to the right of a chart.
type key struct {
	lines  []string
	indent vg.Length
}

// render draws a page for one chart, with three lines of heading and the key.
func (k key) render(format figure.Format, head figure.Heading, paint func(draw.Canvas)) ([]byte, error) {
	size, style := vg.Point{X: chartWidth, Y: chartHead + chartHeight}, figure.Lettering(figure.LabelSize)
	for _, line := range k.lines {
		size.X = max(size.X, keyAt(0).X+k.indent+style.Width(figure.Printable(line)))
	}
	return render(format, head, size, func(page draw.Canvas) {
		for i, line := range k.lines {
			page.FillText(style, keyAt(i).Add(vg.Point{X: k.indent}), figure.Printable(line))
		}
		paint(page)
	})
}

func keyAt(row int) vg.Point {
	return vg.Point{X: chartWidth + 3*figure.Margin, Y: figure.Margin + chartHeight - keyPitch*vg.Length(row+1)}
}
