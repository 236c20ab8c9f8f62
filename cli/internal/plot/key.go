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

// renderWithKey draws three lines of heading, and a key to the right of the chart.
func renderWithKey(format figure.Format, head figure.Heading, key []string, keyIndent vg.Length, paint func(draw.Canvas)) ([]byte, error) {
	width := max(chartWidth, head.Width())
	for _, line := range key {
		width = max(width, keyAt(0).X+keyIndent+figure.Lettering(labelSize).Width(figure.Printable(line)))
	}
	return figure.Render(format, width+2*figure.Margin, chartHead+chartHeight+2*figure.Margin, func(page draw.Canvas) {
		head.Draw(page)
		for i, line := range key {
			page.FillText(figure.Lettering(labelSize), keyAt(i).Add(vg.Point{X: keyIndent}), figure.Printable(line))
		}
		paint(page)
	})
}

func keyAt(row int) vg.Point {
	return vg.Point{X: chartWidth + 3*figure.Margin, Y: figure.Margin + chartHeight - keyPitch*vg.Length(row+1)}
}
