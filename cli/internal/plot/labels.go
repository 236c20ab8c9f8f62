package plot

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/wayout/wayout/internal/figure"
)

// labeller finds places for labels that keep clear of each other, of dots and of lines.
type labeller struct {
	within vg.Rectangle
	taken  []vg.Rectangle
	labels []label
}

// label is text in a box, with a line from its dot.
type label struct {
	text   string
	dot    vg.Point
	box    vg.Rectangle
	leader []vg.Point
}

const labelSize vg.Length = 8

func around(p vg.Point, radius vg.Length) vg.Rectangle {
	return vg.Rectangle{Min: p.Sub(vg.Point{X: radius, Y: radius}), Max: p.Add(vg.Point{X: radius, Y: radius})}
}

func overlap(a, b vg.Rectangle) bool {
	return a.Min.X < b.Max.X && b.Min.X < a.Max.X && a.Min.Y < b.Max.Y && b.Min.Y < a.Max.Y
}

// along covers a line with small boxes.
func along(from, to vg.Point) (boxes []vg.Rectangle) {
	way := to.Sub(from)
	steps := vg.Length(math.Ceil(math.Hypot(float64(way.X), float64(way.Y))/2)) + 1
	for step := vg.Length(0); step <= steps; step++ {
		boxes = append(boxes, around(from.Add(way.Scale(step/steps)), 0.5))
	}
	return boxes
}

// place tries ever further from the dot, and first to the lower left, which a
// front leaves empty. It reports whether there was room.
func (l *labeller) place(text string, dot vg.Point) bool {
	size := vg.Point{X: figure.Lettering(labelSize).Width(text) + 4, Y: labelSize + 2}
	for _, distance := range []vg.Length{10, 18, 28, 40, 54} {
		for _, degrees := range []float64{225, 180, 270, 45, 0, 90, 135, 315, 202, 248, 22, 68, 158, 292} {
			sin, cos := math.Sincos(degrees * math.Pi / 180)
			way := vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}
			near := dot.Add(way.Scale(distance))
			// The box touches near with its side or corner that faces the dot.
			corner := near.Add(vg.Point{X: size.X * facing(cos), Y: size.Y * facing(sin)})
			candidate := label{text: text, dot: dot, box: vg.Rectangle{Min: corner, Max: corner.Add(size)}}
			candidate.leader = []vg.Point{dot, near}
			if l.take(candidate) {
				return true
			}
		}
	}
	return false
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

func (l *labeller) take(c label) bool {
	b, w := c.box, l.within
	if b.Min.X < w.Min.X || b.Min.Y < w.Min.Y || b.Max.X > w.Max.X || b.Max.Y > w.Max.Y ||
		slices.ContainsFunc(l.taken, func(other vg.Rectangle) bool { return overlap(b, other) }) {
		return false
	}
	leader := along(c.leader[0], c.leader[1])
	for _, step := range leader {
		if slices.ContainsFunc(l.labels, func(other label) bool { return overlap(step, other.box) }) {
			return false
		}
	}
	l.taken, l.labels = append(append(l.taken, b), leader...), append(l.labels, c)
	return true
}
