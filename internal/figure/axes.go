package figure

import (
	"fmt"
	"math"

	"gonum.org/v1/plot"
)

// PercentAxis runs between round numbers. The usual ticks lose the digits that
// tell close values apart: 81.50 and 81.53 would both be labelled 82.
func PercentAxis(axis *plot.Axis, low, high float64) {
	const mostSteps = 5
	if low == high { // a flat curve has no range of its own
		low, high = max(0, low-1), min(100, high+1)
	}
	power := math.Floor(math.Log10((high - low) / mostSteps))
	step := math.Pow(10, power)
	for _, factor := range []float64{2, 2.5, 2} { // to 2, 5 and 10 times the power
		if step*mostSteps < high-low {
			step *= factor
		}
	}
	decimals := max(0, int(-math.Floor(math.Log10(1.01*step))))
	var ticks plot.ConstantTicks
	for n := math.Floor(low / step); n <= math.Ceil(high/step); n++ {
		ticks = append(ticks, plot.Tick{Value: n * step, Label: fmt.Sprintf("%.*f", decimals, n*step)})
	}
	axis.Min, axis.Max, axis.Tick.Marker = ticks[0].Value, ticks[len(ticks)-1].Value, ticks
}

// ShortTicks puts up to six ticks at round numbers from 0, and writes
// 20000 as 20k, so that their labels fit a narrow panel.
func ShortTicks(_, high float64) []plot.Tick {
	step := 1.0
	if high < 1 {
		step = 0.0001
	}
	for i := 0; high > 5*step; i++ {
		step *= []float64{2, 2.5, 2}[i%3] // 2, 5, 10, 20 and so on
	}
	scale, prefix := 1.0, ""
	for _, next := range []string{"k", "M", "G"} {
		if step >= 500*scale {
			scale, prefix = 1000*scale, next
		}
	}
	ticks := []plot.Tick{{Label: "0"}}
	for value := step; value <= high; value += step {
		ticks = append(ticks, plot.Tick{Value: value, Label: fmt.Sprintf("%.4g%s", value/scale, prefix)})
	}
	return ticks
}
