package figure

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Labeller finds places for labels that keep clear of each other, of dots and of lines.
type Labeller struct {
	Within vg.Rectangle
	Taken  []vg.Rectangle
	Labels []Label
}

// Label is text in a box, with a line from its dot.
type Label struct {
	Text   string
	Dot    vg.Point
	Box    vg.Rectangle
	leader []vg.Point
}

// LabelSize is that of the lettering.
const LabelSize vg.Length = 8

// Around is the box of a dot.
func Around(p vg.Point, radius vg.Length) vg.Rectangle {
	return vg.Rectangle{Min: p.Sub(vg.Point{X: radius, Y: radius}), Max: p.Add(vg.Point{X: radius, Y: radius})}
}

// Overlap reports whether two boxes share any room.
func Overlap(a, b vg.Rectangle) bool {
	return a.Min.X < b.Max.X && b.Min.X < a.Max.X && a.Min.Y < b.Max.Y && b.Min.Y < a.Max.Y
}

// Along covers a line with small boxes.
func Along(from, to vg.Point) (boxes []vg.Rectangle) {
	way := to.Sub(from)
	steps := vg.Length(math.Ceil(math.Hypot(float64(way.X), float64(way.Y))/2)) + 1
	for step := vg.Length(0); step <= steps; step++ {
		boxes = append(boxes, Around(from.Add(way.Scale(step/steps)), 0.5))
	}
	return boxes
}

// Place tries ever further from the dot, and first to the lower left, which a
// front leaves empty. It reports whether there was room.
func (l *Labeller) Place(text string, dot vg.Point) bool {
	size := vg.Point{X: Lettering(LabelSize).Width(text) + 4, Y: LabelSize + 2}
	for _, distance := range []vg.Length{10, 18, 28, 40, 54} {
		for _, degrees := range []float64{225, 180, 270, 45, 0, 90, 135, 315, 202, 248, 22, 68, 158, 292} {
			sin, cos := math.Sincos(degrees * math.Pi / 180)
			way := vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}
			near := dot.Add(way.Scale(distance))
			// The box touches near with its side or corner that faces the dot.
			corner := near.Add(vg.Point{X: size.X * facing(cos), Y: size.Y * facing(sin)})
			candidate := Label{Text: text, Dot: dot, Box: vg.Rectangle{Min: corner, Max: corner.Add(size)}}
			candidate.leader = []vg.Point{dot, near}
			if l.take(candidate) {
				return true
			}
		}
	}
	return false
}

// Draw writes the label over whatever is there, and draws its line.
func (l Label) Draw(area draw.Canvas) {
	style := Lettering(LabelSize)
	style.XAlign, style.YAlign = draw.XCenter, draw.YCenter
	area.SetColor(color.White)
	area.Fill(l.Box.Path())
	area.FillText(style, l.Box.Min.Add(l.Box.Size().Scale(0.5)), l.Text)
	area.StrokeLines(draw.LineStyle{Color: color.Gray{Y: 90}, Width: 0.4}, l.leader)
}

func facing(direction float64) vg.Length {
	switch {
	case direction < -0.1:
		return -1
	case direction > 0.1:
		return 0
	}
	return -0.5
}

func (l *Labeller) take(c Label) bool {
	b, w := c.Box, l.Within
	if b.Min.X < w.Min.X || b.Min.Y < w.Min.Y || b.Max.X > w.Max.X || b.Max.Y > w.Max.Y ||
		slices.ContainsFunc(l.Taken, func(other vg.Rectangle) bool { return Overlap(b, other) }) {
		return false
	}
	leader := Along(c.leader[0], c.leader[1])
	for _, step := range leader {
		if slices.ContainsFunc(l.Labels, func(other Label) bool { return Overlap(step, other.Box) }) {
			return false
		}
	}
	l.Taken, l.Labels = append(append(l.Taken, b), leader...), append(l.Labels, c)
	return true
}
