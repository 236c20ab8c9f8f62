package report

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb"
	"github.com/wayout/wayout/tb/widths"
	"github.com/wayout/wayout/traces"
)

// Each chart runs dozens of circuits, so it covers only the start of a long
// trace: this many accesses at up to 8 ways, and fewer in proportion above.
const (
	areaAccesses  = 1_000_000
	widthAccesses = 200_000
)

// Part is the start of the trace that a chart covers, after any warm-up.
type Part struct {
	Accesses uint64 `json:"accesses"`
	Evicts   bool   `json:"evicts"` // if not, no policy or width can matter there
}

// AreaChart is every policy's hits against its cost.
type AreaChart struct {
	Part
	Points  []areaPoint `json:"points"`
	Optimum *uint64     `json:"optimum"` // opt's hits, where they are a bound
	LeftOut []string    `json:"leftOut"` // each with its reason
}

type areaPoint struct {
	Spec      string  `json:"spec"`
	Hits      uint64  `json:"hits"`
	AreaUM2   float64 `json:"area"`
	StateBits int64   `json:"stateBits"`
}

// WidthCharts has a curve for each counter of each replayed policy.
type WidthCharts struct {
	Part
	Curves []widthCurve `json:"curves"`
	Others []string     `json:"others"` // the policies that have widths
}

type widthCurve struct {
	Spec      string       `json:"spec"`
	Param     string       `json:"param"`
	GivenBits int          `json:"givenBits"` // 0 if the policy chooses
	ExactBits int          `json:"exactBits"`
	Points    []widthPoint `json:"points"`
	Wrapping  []widthPoint `json:"wrapping"` // with overflow=wrap
}

type widthPoint struct {
	Bits    int    `json:"bits"`
	Hits    uint64 `json:"hits"`
	Misses  uint64 `json:"misses"`
	Changed uint64 `json:"changed"` // victims
}

func (b *builder) chartPart(atEightWays uint64) Part {
	quick := atEightWays * 8 / uint64(max(8, b.Cache.Ways))
	return Part{Accesses: min(b.page.Counted(), cmp.Or(b.ChartAccesses, quick))}
}

func (b *builder) addAreaChart(ctx context.Context) error {
	chart := &AreaChart{Part: b.chartPart(areaAccesses), LeftOut: []string{}}
	onCircuits := tb.Options{Engine: cmp.Or(b.Engine, "rtl"), MemLatency: b.MemLatency, Warmup: b.Warmup}
	var configs []sets.Config
	for _, spec := range b.Replayed {
		configs = append(configs, b.aloneOf(spec))
	}
	for _, p := range b.Known {
		spec, err := p.With("")
		config := b.aloneOf(spec)
		if err == nil {
			err = onCircuits.CheckCompared(config)
		}
		switch {
		case slices.ContainsFunc(b.Replayed, func(s sets.Spec) bool { return s.String() == spec.String() }):
		case p.Circuit == nil && (err != nil || b.Cache.NoWriteAllocate): // that is opt, which is then no bound
		case err != nil:
			chart.LeftOut = append(chart.LeftOut, p.Name+": "+strings.TrimPrefix(err.Error(), p.Name+": "))
		default:
			configs = append(configs, config)
		}
	}

	results, err := tb.Compare(ctx, configs, b.kept.First(b.Warmup+chart.Accesses), onCircuits)
	for _, r := range results {
		chart.Evicts = chart.Evicts || r.Evictions > 0
		if r.Cost == nil {
			chart.Optimum = &r.Hits
		} else {
			chart.Points = append(chart.Points, areaPoint{r.Policy, r.Hits, r.Cost.Unit.AreaUM2, r.Cost.PolicyTotal})
		}
	}
	b.page.Area = chart
	return err
}

// addCaveats is for the policies in the area chart. One that is replayed also shows its summary.
func (b *builder) addCaveats() {
	for _, p := range b.Known {
		isOfIt := func(point areaPoint) bool { return strings.HasPrefix(point.Spec+":", p.Name+":") }
		if p.Caveat != "" && slices.ContainsFunc(b.page.Area.Points, isOfIt) {
			b.page.Notes = append(b.page.Notes, strings.TrimSuffix(p.Caveat, "."))
		}
	}
}

func (b *builder) addWidthCharts(ctx context.Context) error {
	charts := &WidthCharts{Part: b.chartPart(widthAccesses), Curves: []widthCurve{}, Others: []string{}}
	for _, p := range b.Known {
		if hasWidths(p) {
			charts.Others = append(charts.Others, p.Name)
		}
	}
	for _, spec := range b.Replayed {
		if !hasWidths(spec.Policy()) {
			continue
		}
		trace := []*traces.Reader{b.kept.First(b.Warmup + charts.Accesses)}
		measured, err := widths.Measure(ctx, b.aloneOf(spec), trace, widths.Options{Engine: b.Engine, Warmup: b.Warmup})
		if err != nil {
			return err
		}
		charts.Evicts = measured.Traces[0].Evictions > 0
		for _, counter := range measured.Counters {
			if counter.Used {
				charts.Curves = append(charts.Curves, curveOf(spec, counter))
			}
		}
	}
	b.page.Widths = charts
	return nil
}

func hasWidths(p sets.Policy) bool {
	return slices.ContainsFunc(p.Params, func(param sets.Param) bool { return param.IsWidth })
}

func curveOf(spec sets.Spec, counter widths.Counter) widthCurve {
	curve := widthCurve{
		Spec: spec.String(), Param: counter.Param, ExactBits: counter.ExactBits, Wrapping: []widthPoint{},
	}
	if spec.Given(counter.Param) {
		curve.GivenBits = spec.Int(counter.Param)
	}
	for _, p := range counter.Curve {
		curve.Points = append(curve.Points, widthPoint{p.Bits, p.Hits, p.Misses, p.ChangedVictims})
		if w := p.Wrap; w != nil {
			curve.Wrapping = append(curve.Wrapping, widthPoint{p.Bits, w.Hits, w.Misses, w.ChangedVictims})
		}
	}
	return curve
}
