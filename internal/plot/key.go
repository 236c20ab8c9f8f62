package plot

import (
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	chartWidth, chartHeight, chartHead vg.Length = 520, 340, 56
	keyPitch                           vg.Length = 11
)

// renderWithKey draws three lines of heading, and a key to the right of the chart.
func renderWithKey(format Format, head heading, key []string, keyIndent vg.Length, paint func(draw.Canvas)) ([]byte, error) {
	width := max(chartWidth, head.width())
	for _, line := range key {
		width = max(width, keyAt(0).X+keyIndent+lettering(labelSize).Width(printable(line)))
	}
	return render(format, width+2*margin, chartHead+chartHeight+2*margin, func(page draw.Canvas) {
		head.draw(page)
		for i, line := range key {
			page.FillText(lettering(labelSize), keyAt(i).Add(vg.Point{X: keyIndent}), printable(line))
		}
		paint(page)
	})
}

func keyAt(row int) vg.Point {
	return vg.Point{X: chartWidth + 3*margin, Y: margin + chartHeight - keyPitch*vg.Length(row+1)}
}
