package plot

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/wayout/wayout/internal/figure"
)

// Front is what designs cost against how much they miss.
type Front struct {
	Title, Subtitle      string
	CostLabel, MissLabel string   // with their units
	Designs              []Design // at least one of them on the front
	Budget               *float64
}

// Design is one dot of a Front.
type Design struct {
	Name            string
	Cost, MissRatio float64
	OnFront, Best   bool
}

const mostNames, mostNumbers = 12, 28

// frontChart is a Front laid out on the page.
type frontChart struct {
	plot         *plot.Plot
	steps        []Design // of the front, from the cheapest, one for each place
	front, other []vg.Point
	lines        [][]vg.Point // the front's stairs, then the budget
	best         *vg.Point
	labels       []figure.Label
	key          []string
	hidden       int // designs above the chart
}

// Draw names the front's designs beside their dots. If the names do not fit, it
// numbers the dots and adds a key.
func (f Front) Draw(format figure.Format) ([]byte, error) {
	corner, size := vg.Point{X: figure.Margin, Y: figure.Margin}, vg.Point{X: chartWidth, Y: chartHeight}
	area := draw.Canvas{Rectangle: vg.Rectangle{Min: corner, Max: corner.Add(size)}}
	c := f.layOut(area)
	guide := "Black: the Pareto front."
	if len(c.labels) < len(c.steps) {
		guide = fmt.Sprintf("Black: the Pareto front, with %d of its %d steps numbered.", len(c.labels), len(c.steps))
	}
	if len(c.other) > 0 {
		guide += " Grey: other designs."
	}
	if c.hidden > 0 {
		guide += fmt.Sprintf(" Above the chart: %d more.", c.hidden)
	}
	if len(c.lines) > 1 {
		guide += " Dashed: the budget."
	}
	if c.best != nil {
		guide += " Ring: the best that fits."
	}
	return key{lines: c.key}.render(format, figure.Heading{f.Title, f.Subtitle, guide}, func(page draw.Canvas) {
		area.Canvas = page.Canvas
		c.paint(area)
	})
}

func (f Front) layOut(area draw.Canvas) *frontChart {
	c := &frontChart{plot: figure.NewPlot(f.CostLabel, f.MissLabel), steps: f.steps()}
	c.plot.Y.Label.Padding = 5
	position := f.costAxis(&c.plot.X)
	f.missAxis(&c.plot.Y, c.steps)
	data := c.plot.DataCanvas(area)
	x, y := c.plot.Transforms(&data)
	at := func(d Design) vg.Point { return vg.Point{X: x(position(d.Cost)), Y: y(100 * d.MissRatio)} }

	seen := map[[2]int]bool{} // thousands of dots would be drawn over each other
	for _, d := range f.Designs {
		dot := at(d)
		switch place := [2]int{int(dot.X / 2), int(dot.Y / 2)}; {
		case 100*d.MissRatio > c.plot.Y.Max && !d.OnFront:
			c.hidden++
		case !d.OnFront && !seen[place]:
			seen[place], c.other = true, append(c.other, dot)
		}
	}
	var stairs []vg.Point
	for i, d := range c.steps {
		if c.front = append(c.front, at(d)); i > 0 {
			stairs = append(stairs, vg.Point{X: c.front[i].X, Y: c.front[i-1].Y})
		}
		if stairs = append(stairs, c.front[i]); d.Best {
			c.best = new(at(d))
		}
	}
	c.lines = [][]vg.Point{stairs}
	if f.Budget != nil {
		if budget := x(position(*f.Budget)); data.ContainsX(budget) {
			c.lines = append(c.lines, []vg.Point{{X: budget, Y: data.Min.Y}, {X: budget, Y: data.Max.Y}})
		}
	}
	if len(c.steps) > mostNames || !c.name(data.Rectangle) {
		c.number(data.Rectangle)
	}
	return c
}

// steps returns the front from the cheapest up. Designs that tie share a name.
func (f Front) steps() (steps []Design) {
	front := slices.DeleteFunc(slices.Clone(f.Designs), func(d Design) bool { return !d.OnFront })
	slices.SortStableFunc(front, func(a, b Design) int { return cmp.Compare(a.Cost, b.Cost) })
	for i, ties := 0, 0; i < len(front); i += ties {
		step := front[i]
		for ties = 1; i+ties < len(front) && front[i+ties].Cost == step.Cost; ties++ {
			step.Best = step.Best || front[i+ties].Best
		}
		if ties > 1 {
			step.Name += fmt.Sprintf(" (and %d more)", ties-1)
		}
		steps = append(steps, step)
	}
	return steps
}

// costAxis is logarithmic where costs are far apart. It returns where a cost lies.
func (f Front) costAxis(axis *plot.Axis) (position func(cost float64) float64) {
	least, most, hasZero := math.Inf(1), 0.0, false
	for _, d := range f.Designs {
		if most, hasZero = max(most, d.Cost), hasZero || d.Cost == 0; d.Cost > 0 {
			least = min(least, d.Cost)
		}
	}
	if most < 30*least {
		axis.Min, axis.Max = -0.03*max(1, most), 1.08*max(1, most)
		axis.Tick.Marker = plot.TickerFunc(figure.ShortTicks)
		return func(cost float64) float64 { return cost }
	}
	first, last := math.Floor(math.Log10(least)), math.Log10(most)
	var ticks plot.ConstantTicks
	zero, low := first-0.5, math.Log10(least)
	if hasZero {
		ticks, low = append(ticks, plot.Tick{Value: zero, Label: "0"}), zero
	}
	for power := first; power <= last+1; power++ {
		for digit := 1.0; digit < 10; digit++ {
			tick := plot.Tick{Value: power + math.Log10(digit)}
			if digit == 1 || last-first < 4 && (digit == 2 || digit == 5) {
				tick.Label = fmt.Sprintf("%.0f%c", digit*math.Pow(10, math.Mod(power, 3)), " kMGTPE"[int(power/3)])
			}
			ticks = append(ticks, tick)
		}
	}
	axis.Min, axis.Max = low-0.06*(last-low), last+0.06*(last-low)
	isOutside := func(t plot.Tick) bool { return t.Value < axis.Min || t.Value > axis.Max }
	axis.Tick.Marker = slices.DeleteFunc(ticks, isOutside)
	axis.Label.Text += ", logarithmic"
	return func(cost float64) float64 { return max(zero, math.Log10(cost)) }
}

// missAxis leaves out designs so poor that they would flatten the front.
func (f Front) missAxis(axis *plot.Axis, steps []Design) {
	var ratios []float64
	for _, d := range f.Designs {
		ratios = append(ratios, 100*d.MissRatio)
	}
	slices.Sort(ratios)
	low, high := ratios[0], max(100*steps[0].MissRatio, ratios[len(ratios)/2])
	high = min(ratios[len(ratios)-1], high+(high-low))
	room := 0.06 * (high - low)
	figure.PercentAxis(axis, max(0, low-room), min(100, high+room))
}

func (c *frontChart) labeller(within vg.Rectangle, dots []vg.Point) *figure.Labeller {
	l := &figure.Labeller{Within: within}
	for _, dot := range dots {
		l.Taken = append(l.Taken, figure.Around(dot, 3))
	}
	for _, line := range c.lines {
		for i := 1; i < len(line); i++ {
			l.Taken = append(l.Taken, figure.Along(line[i-1], line[i])...)
		}
	}
	return l
}

func (c *frontChart) name(within vg.Rectangle) (fit bool) {
	l := c.labeller(within, slices.Concat(c.front, c.other))
	for i, step := range c.steps {
		if !l.Place(figure.Printable(step.Name), c.front[i]) {
			return false
		}
	}
	c.labels = l.Labels
	return true
}

// number labels steps that are spread along the front, with both ends and the best.
func (c *frontChart) number(within vg.Rectangle) {
	var chosen []int
	for gap := vg.Length(0); chosen == nil || len(chosen) > mostNumbers; gap++ {
		chosen = []int{0}
		for i := 1; i < len(c.steps); i++ {
			way := c.front[i].Sub(c.front[chosen[len(chosen)-1]])
			if way.X-way.Y >= gap || c.steps[i].Best || i == len(c.steps)-1 {
				chosen = append(chosen, i)
			}
		}
	}
	l := c.labeller(within, c.front) // a number may hide a grey dot
	for _, i := range chosen {
		if step, number := c.steps[i], strconv.Itoa(len(c.key)+1); l.Place(number, c.front[i]) {
			c.key = append(c.key, number+"   "+step.Name)
		}
	}
	c.labels = l.Labels
}

func (c *frontChart) paint(area draw.Canvas) {
	c.plot.Draw(area)
	for _, dot := range c.other {
		area.DrawGlyph(disc(color.Gray{Y: 175}, 1.8), dot)
	}
	area.StrokeLines(blackLine(0.8), c.lines[0])
	area.StrokeLines(blackLine(0.8, 5, 3), c.lines[1:]...)
	for _, dot := range c.front {
		area.DrawGlyph(disc(color.Black, 1.1), dot)
	}
	for _, l := range c.labels {
		l.Draw(area)
		area.DrawGlyph(disc(color.Black, 2.4), l.Dot)
	}
	if c.best != nil {
		area.DrawGlyph(draw.GlyphStyle{Color: color.Black, Radius: 5, Shape: draw.RingGlyph{}}, *c.best)
	}
}
