package sweep

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/wayout/wayout/tb"
)

// Report is a sweep's results. Its JSON is that of `wayout sweep --json`.
type Report struct {
	Complete bool   `json:"complete"`        // no point is missing or has failed
	Shard    string `json:"shard,omitempty"` // "I/N", if this is only that part
	Goal
	Best       *Mean     `json:"best"` // within the budget
	Means      []Mean    `json:"means"`
	Points     []Row     `json:"points"`
	Impossible []Problem `json:"impossible"`
	Failed     []Problem `json:"failed"`
	Missing    []Problem `json:"missing"`

	Plan     *Plan    `json:"-"`
	Notes    []string `json:"-"`
	Mismatch bool     `json:"-"` // a point failed against its golden model

	paramNames []string // of all that vary
}

// Row is a point that has a result.
type Row struct {
	Trace string `json:"trace"`
	tb.Result
	// Settings are the varied flags that a result does not show.
	Settings Design `json:"settings,omitempty"`
	// Pareto is about the front of this trace alone.
	Pareto bool `json:"pareto"`

	design int
}

// Mean is a design that has a result on every trace.
type Mean struct {
	Policy   string `json:"policy"`
	Sets     *int   `json:"sets"` // nil, like Line, where the traces' defaults differ
	Ways     int    `json:"ways"`
	Line     *int   `json:"line"`
	Settings Design `json:"settings,omitempty"`

	MissRatio       float64  `json:"miss_ratio"` // each trace weighs the same
	Misses          uint64   `json:"misses"`     // of all traces together
	CyclesPerAccess *float64 `json:"cycles_per_access"`
	Cost            *float64 `json:"cost"` // as the goal measures it; the largest of any trace
	Pareto          bool     `json:"pareto"`

	Design Design `json:"-"`
}

// Problem is a point that has no result.
type Problem struct {
	Trace  string `json:"trace"`
	Design Design `json:"design"`
	Reason string `json:"reason,omitempty"`
}

// NewReport reads the results off the outcomes, one for each of the plan's points.
func NewReport(plan *Plan, outcomes []Outcome) *Report {
	r := &Report{Goal: plan.Goal, Plan: plan,
		Means: []Mean{}, Points: []Row{}, Impossible: []Problem{}, Failed: []Problem{}, Missing: []Problem{}}
	for t, trace := range plan.Traces {
		first := len(r.Points)
		for d := range plan.Designs {
			point := t*len(plan.Designs) + d
			r.add(trace.Name, d, plan.Points[point], outcomes[point])
		}
		r.markFront(r.Points[first:])
	}
	names := map[string]string{}
	for _, params := range plan.Params {
		maps.Copy(names, params)
	}
	r.paramNames = slices.Sorted(maps.Keys(names))
	r.Complete = len(r.Failed)+len(r.Missing) == 0

	rowsOf := make([][]*Row, len(plan.Designs))
	for i, row := range r.Points {
		rowsOf[row.design] = append(rowsOf[row.design], &r.Points[i])
	}
	var tradeOffs []tradeOff
	for _, rows := range rowsOf {
		if len(rows) == len(plan.Traces) {
			mean := r.meanOf(rows)
			r.Means, tradeOffs = append(r.Means, mean), append(tradeOffs, tradeOff{mean.Cost, mean.MissRatio})
		}
	}
	for i, on := range front(tradeOffs) {
		mean := &r.Means[i]
		mean.Pareto = on
		fits := on && r.Budget != nil && *mean.Cost <= *r.Budget
		if fits && (r.Best == nil || mean.MissRatio < r.Best.MissRatio) {
			r.Best = mean
		}
	}
	return r
}

func (r *Report) add(trace string, design int, point Point, outcome Outcome) {
	problem := Problem{trace, r.Plan.Designs[design], cmp.Or(point.Impossible, outcome.Impossible, outcome.Failed)}
	switch {
	case outcome.Result != nil:
		settings := Design{}
		for _, flag := range r.SettingFlags() {
			settings[flag] = cmp.Or(problem.Design[flag], "none")
		}
		r.Points = append(r.Points, Row{Trace: trace, Result: *outcome.Result, Settings: settings, design: design})
	case outcome.Failed != "":
		r.Failed, r.Mismatch = append(r.Failed, problem), r.Mismatch || outcome.Mismatch
	case problem.Reason != "":
		r.Impossible = append(r.Impossible, problem)
	default:
		r.Missing = append(r.Missing, problem)
	}
	for _, note := range outcome.Notes {
		if note = trace + ": " + note; !slices.Contains(r.Notes, note) {
			r.Notes = append(r.Notes, note)
		}
	}
}

// Possible counts the points that are done, missing or have failed.
func (r *Report) Possible() int { return len(r.Points) + len(r.Missing) + len(r.Failed) }

// SettingFlags returns the varied flags that a result does not show.
func (r *Report) SettingFlags() []string {
	return without(r.Plan.Varied, "policy", "sets", "ways", "line", "size")
}

func without(flags []string, unwanted ...string) []string {
	return slices.DeleteFunc(slices.Clone(flags), func(flag string) bool { return slices.Contains(unwanted, flag) })
}

func (r *Report) markFront(rows []Row) {
	var tradeOffs []tradeOff
	for _, row := range rows {
		tradeOffs = append(tradeOffs, tradeOff{r.of(row.Cost), float64(row.missesToMemory())})
	}
	for i, on := range front(tradeOffs) {
		rows[i].Pareto = on
	}
}

// missesToMemory are those of the last level: the cost is that of all levels,
// and L1's misses would show no gain from an L2.
func (r *Row) missesToMemory() uint64 {
	if last := cmp.Or(r.L3, r.L2); last != nil {
		return last.Misses
	}
	return r.Misses
}

func (r *Report) meanOf(rows []*Row) Mean {
	first := rows[0]
	mean := Mean{
		Policy: first.Policy, Sets: &first.Sets, Ways: first.Ways, Line: &first.Line, Settings: first.Settings,
		Cost: r.of(first.Cost), Design: r.Plan.Designs[first.design],
	}
	var missRatios, cycles []float64
	for _, row := range rows {
		accesses := float64(max(1, row.Accesses))
		mean.Misses += row.missesToMemory()
		missRatios = append(missRatios, float64(row.missesToMemory())/accesses)
		if row.Cycles != nil {
			cycles = append(cycles, float64(*row.Cycles)/accesses)
		}
		if cost := r.of(row.Cost); cost != nil && mean.Cost != nil && *cost > *mean.Cost {
			mean.Cost = cost
		}
		if row.Sets != first.Sets {
			mean.Sets = nil
		}
		if row.Line != first.Line {
			mean.Line = nil
		}
	}
	mean.MissRatio = average(missRatios)
	if len(cycles) == len(rows) {
		mean.CyclesPerAccess = new(average(cycles))
	}
	return mean
}

// average adds in order. A library's vector sum may round by the machine, and
// tables must be identical.
func average(values []float64) (sum float64) {
	for _, value := range values {
		sum += value
	}
	return sum / float64(len(values))
}

// ForShard withdraws all that compares designs, which only the whole sweep can do.
func (r *Report) ForShard(shard Shard) {
	r.Shard, r.Complete = fmt.Sprint(shard.Index, "/", shard.Count), len(r.Failed) == 0
	r.Means, r.Best, r.Missing = []Mean{}, nil, []Problem{}
	for i := range r.Points {
		r.Points[i].Pareto = false
	}
}
