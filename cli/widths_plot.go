package cli

import (
	"fmt"

	"github.com/wayout/wayout/internal/output"
	"github.com/wayout/wayout/internal/plot"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb/widths"
)

// startWidthsPlot claims the file first, so that a bad name costs no long run.
func startWidthsPlot(files *output.Files, name string, config sets.Config) (save func(widths.Report) error, err error) {
	format, err := plot.FormatOf(name)
	if err != nil {
		return nil, err
	}
	file, err := files.Create(name)
	if err != nil {
		return nil, err
	}
	return func(r widths.Report) error {
		chart := widthsChart(r, config)
		if len(chart.Counters) == 0 {
			return fmt.Errorf("there is nothing to plot: %s has no counter whose width can be set", config.Policy)
		}
		content, err := chart.Draw(format)
		if err != nil {
			return err
		}
		if _, err := file.Write(content); err != nil {
			return err
		}
		return files.Commit()
	}, nil
}

func widthsChart(r widths.Report, config sets.Config) plot.Widths {
	const flatWidths = 2 // enough to show that a curve has settled
	chart := plot.Widths{Title: fmt.Sprintf("Counter widths of %s on %s", config.Policy, nameTraces(r)), Subtitle: describeCache(config)}
	var accesses uint64
	for _, trace := range r.Traces {
		accesses += trace.Accesses
	}
	point := func(bits int, s widths.Score) plot.WidthPoint {
		return plot.WidthPoint{Bits: bits, HitRatio: s.HitRatio, ChangedRatio: float64(s.ChangedVictims) / float64(max(1, accesses))}
	}
	for _, c := range usedCounters(r) {
		curves := plot.WidthCurves{Name: c.Param, ExactBits: c.ExactBits, Shares: valueShares(c)}
		for _, p := range pointsWithNews(c, flatWidths) {
			curves.Given = append(curves.Given, point(p.Bits, p.Score))
			if p.Wrap != nil {
				curves.Wrap = append(curves.Wrap, point(p.Bits, *p.Wrap))
			}
		}
		chart.Counters = append(chart.Counters, curves)
	}
	return chart
}
