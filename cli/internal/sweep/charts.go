package sweep

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/wayout/wayout/cli/internal/plot"
	"github.com/wayout/wayout/internal/figure"
	"github.com/wayout/wayout/internal/words"
)

// FrontChart draws the means against their cost.
func (r *Report) FrontChart(format figure.Format) ([]byte, error) {
	name, unit := r.Words()
	chart := plot.Front{
		Title: "Misses against " + name, Subtitle: r.subtitle(),
		CostLabel: fmt.Sprintf("%s (%s)", name, unit), MissLabel: r.missLabel(), Budget: r.Budget,
	}
	for i, mean := range r.Means {
		if mean.Cost != nil {
			chart.Designs = append(chart.Designs, plot.Design{
				Name: mean.Design.Label(r.Plan.Varied), Cost: *mean.Cost, MissRatio: mean.MissRatio,
				OnFront: mean.Pareto, Best: r.Best == &r.Means[i],
			})
		}
	}
	if chart.Designs == nil {
		return nil, errors.New("there is no front to plot: no design has both a circuit and a result on every trace")
	}
	return chart.Draw(format)
}

// SizeChart draws the means against the size of the cache.
func (r *Report) SizeChart(format figure.Format) ([]byte, error) {
	chart := plot.Sizes{Title: "Misses against size", Subtitle: r.subtitle(), MissLabel: r.missLabel(), InBlocks: true}
	along := r.flagsOfSize()
	others := without(r.Plan.Varied, along...)
	curveOf := map[string]int{}
	for _, mean := range r.Means {
		size := bytesOf(mean.Sets, mean.Ways, mean.Line)
		if size == nil {
			continue
		}
		name := mean.Design.Label(others)
		if _, known := curveOf[name]; !known {
			curveOf[name], chart.Curves = len(chart.Curves), append(chart.Curves, plot.SizeCurve{Name: name})
		}
		curve := &chart.Curves[curveOf[name]]
		curve.Points = append(curve.Points, plot.SizePoint{Size: *size, MissRatio: mean.MissRatio})
		chart.InBlocks = chart.InBlocks && *mean.Line == 1
	}
	if chart.Curves == nil {
		return nil, errors.New("there are no sizes to plot: no design has one size and a result on every trace")
	}
	rankCurves(chart.Curves)
	return chart.Draw(format)
}

// flagsOfSize returns the flags that change along one curve.
func (r *Report) flagsOfSize() []string {
	switch {
	case r.Plan.Designs[0]["size"] != "", slices.Contains(r.Plan.Varied, "sets"):
		return []string{"size", "sets"}
	case slices.Contains(r.Plan.Varied, "ways"):
		return []string{"ways"}
	}
	return []string{"line"}
}

// rankCurves puts each policy's best curve first, then each one's second best,
// and so on. The best is nearest to the fewest misses at its sizes.
func rankCurves(curves []plot.SizeCurve) {
	fewest := map[int64]float64{}
	for _, curve := range curves {
		slices.SortStableFunc(curve.Points, func(a, b plot.SizePoint) int { return cmp.Compare(a.Size, b.Size) })
		for _, point := range curve.Points {
			if ratio, known := fewest[point.Size]; !known || point.MissRatio < ratio {
				fewest[point.Size] = point.MissRatio
			}
		}
	}
	excess := map[string]float64{}
	for _, curve := range curves {
		for _, point := range curve.Points {
			excess[curve.Name] += (point.MissRatio - fewest[point.Size]) / float64(len(curve.Points))
		}
	}
	slices.SortStableFunc(curves, func(a, b plot.SizeCurve) int { return cmp.Compare(excess[a.Name], excess[b.Name]) })

	place, seen := map[string]int{}, map[string]int{}
	for _, curve := range curves {
		policy := curve.Name[:strings.IndexAny(curve.Name+",", ":,")]
		place[curve.Name] = seen[policy]
		seen[policy]++
	}
	slices.SortStableFunc(curves, func(a, b plot.SizeCurve) int { return place[a.Name] - place[b.Name] })
}

func (r *Report) missLabel() string {
	if r.HasLevels() {
		return "misses of the last level (% of accesses)"
	}
	return "misses (% of accesses)"
}

// subtitle names the traces, and the geometry that labels leave out because all designs share it.
func (r *Report) subtitle() string {
	text := r.Plan.TraceNames()
	if len(r.Plan.Traces) > 1 {
		text = "mean of " + text
	}
	text += words.AfterWarmup(r.Plan.Reading.Warmup)
	if !r.Complete {
		text = "NOT COMPLETE; " + text
	}
	var shared []string
	if sets := r.common(func(m Mean) *int { return m.Sets }); sets > 0 {
		shared = append(shared, words.Count(sets, "set"))
	}
	if ways := r.common(func(m Mean) *int { return &m.Ways }); ways > 0 {
		shared = append(shared, words.Count(ways, "way"))
	}
	if line := r.common(func(m Mean) *int { return m.Line }); line > 1 { // block numbers have none
		shared = append(shared, fmt.Sprint(line, "-byte lines"))
	}
	if size := r.Plan.Designs[0]["size"]; size != "" && !slices.Contains(r.Plan.Varied, "size") {
		shared = append(shared, size)
	}
	return strings.TrimSuffix(text+"; "+strings.Join(shared, ", "), "; ")
}

// common returns the value that all means have, or 0.
func (r *Report) common(of func(Mean) *int) (value int) {
	for _, mean := range r.Means {
		if of(mean) == nil || value != 0 && value != *of(mean) {
			return 0
		}
		value = *of(mean)
	}
	return value
}

// TraceNames lists the traces, or counts them if that would be long.
func (p *Plan) TraceNames() string {
	var names []string
	for _, trace := range p.Traces {
		names = append(names, trace.Name)
	}
	if text := strings.Join(names, ", "); len(names) == 1 || len(text) <= 70 {
		return text
	}
	return fmt.Sprint(len(names), " traces")
}
