package compare

import (
	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/cli/internal/plot"
	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/tb"
	"github.com/wayout/wayout/traces"
)

func (c *comparison) chart(trace *traces.Reader) plot.Comparison {
	missRatio := func(r *tb.Result) *float64 {
		if r == nil {
			return nil
		}
		return new(float64(r.Misses) / float64(max(1, r.Accesses)))
	}
	chart := plot.Comparison{
		Title: app.DescribeTrace(trace) + words.AfterWarmup(c.warmup()), Subtitle: app.DescribeCache(c.cache),
		LRU: missRatio(c.LRU), Optimal: missRatio(c.Opt),
	}
	for _, r := range c.Results {
		row := plot.Compared{Name: r.Policy, MissRatio: *missRatio(&r)}
		if r.Cost != nil {
			row.Bits = &r.Cost.PolicyTotal
		}
		chart.Policies = append(chart.Policies, row)
	}
	return chart
}
