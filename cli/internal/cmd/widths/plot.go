package widths

import (
	"fmt"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/cli/internal/plot"
	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb/widths"
)

func chartOf(r widths.Report, config sets.Config) plot.Widths {
	const flatWidths = 2 // enough to show that a curve has settled
	chart := plot.Widths{
		Title:    fmt.Sprintf("Counter widths of %s on %s", config.Policy, r.DescribeTraces()),
		Subtitle: app.DescribeCache(config) + words.AfterWarmup(r.Warmup),
	}
	var accesses uint64
	for _, trace := range r.Traces {
		accesses += trace.Accesses
	}
	point := func(bits int, s widths.Score) plot.WidthPoint {
		return plot.WidthPoint{
			Bits: bits, HitRatio: s.HitRatio, MissIncrease: s.MissIncrease,
			ChangedRatio: float64(s.ChangedVictims) / float64(max(1, accesses)),
		}
	}
	for _, c := range r.UsedCounters() {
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
