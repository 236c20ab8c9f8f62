package trace

import (
	"fmt"
	"math"
	"strconv"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/internal/table"
	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/traces"
	"github.com/wayout/wayout/traces/tracestats"
)

// profile is the answer of trace stats.
type profile struct {
	Format  string `json:"format"`
	Line    int    `json:"line"`
	Records uint64 `json:"records"`
	profileCounts
	Warmup    uint64          `json:"warmup"`
	Processes []profileCounts `json:"processes,omitempty"`
	Distances []uint64        `json:"reuse_distances"` // by distance
	Misses    []uint64        `json:"lru_misses"`      // by lines in the cache

	inBytes bool // lines have a size worth printing
}

type profileCounts struct {
	Name      string `json:"name,omitempty"`
	Accesses  uint64 `json:"accesses"`
	Reads     uint64 `json:"reads"`
	Writes    uint64 `json:"writes"`
	Footprint uint64 `json:"footprint"` // in lines
}

func newProfile(trace *traces.Reader, line int, s tracestats.Stats) profile {
	counts := func(name string, c tracestats.Counts) profileCounts {
		return profileCounts{name, c.Accesses, c.Accesses - c.Writes, c.Writes, c.Footprint}
	}
	p := profile{
		Format: trace.Format(), Line: line, Records: trace.Records(), Warmup: s.Warmup,
		profileCounts: counts("", s.Counts),
		Distances:     append([]uint64{}, s.Distances...), Misses: s.MissCurve(),
		inBytes: !trace.BlockNumbers() || line > 1,
	}
	for i, name := range trace.Processes() {
		p.Processes = append(p.Processes, counts(name, s.Processes[i]))
	}
	return p
}

func (p profile) missesWith(lines int) uint64 { return p.Misses[min(lines, len(p.Misses)-1)] }

func (p profile) share(n uint64) float64 { return float64(n) / float64(max(1, p.Accesses)) }

// enough is the smallest cache in which only first uses miss.
func (p profile) enough() int { return max(1, len(p.Distances)) }

func (p profile) bytesOf(lines uint64) string {
	if lines > math.MaxInt64/uint64(p.Line) {
		return "8 EiB or more"
	}
	return words.RoughBytes(int64(lines) * int64(p.Line))
}

func (p profile) describeFootprint() string {
	text := words.Count(p.Footprint, "block")
	if p.inBytes {
		text = fmt.Sprintf("%s of %s, %s",
			words.Count(p.Footprint, "line"), words.Count(p.Line, "byte"), p.bytesOf(p.Footprint))
	}
	if p.Warmup > 0 {
		text += ", first used after the warm-up"
	}
	return text
}

func printProfile(a *app.Env, trace *traces.Reader, p profile) {
	var summary table.Table
	summary.Add("trace", app.DescribeTrace(trace))
	for _, example := range trace.Examples() {
		summary.Add("", example)
	}
	if p.Warmup > 0 {
		summary.Add("warm-up", app.DescribeWarmup(p.Warmup))
	}
	summary.Add("accesses", fmt.Sprintf("%d: %s (%s), %s (%s)", p.Accesses,
		words.Count(p.Reads, "read"), app.Percent(p.share(p.Reads)), words.Count(p.Writes,
			"write"), app.Percent(p.share(p.Writes))))
	summary.Add("footprint", p.describeFootprint())
	a.Printf("%s", summary.Text())
	if p.Processes != nil {
		t := table.Table{Header: []string{"process", "accesses", "reads", "writes", "footprint"}}
		for _, c := range p.Processes {
			t.Add(c.Name, c.Accesses, c.Reads, c.Writes, c.Footprint)
		}
		a.Printf("\n%s", t.Text())
	}
	if p.Accesses > 0 {
		a.Printf("\n%s\nA fully associative LRU cache:\n%s", p.distanceTable().Text(), p.curveTable().Text())
		a.Printf("\nFrom %s up, only first uses miss.\n", words.Count(p.enough(), "line"))
	}
}

func (p profile) distanceTable() table.Table {
	t := table.Table{Header: []string{"reuse distance", "accesses", "share"}}
	for low, end := 0, 1; low < len(p.Distances); low, end = end, 2*end {
		label := fmt.Sprint(low)
		if high := min(end, len(p.Distances)) - 1; high > low {
			label = fmt.Sprintf("%d-%d", low, high)
		}
		reuses := p.missesWith(low) - p.missesWith(end)
		t.Add(label, reuses, app.Percent(p.share(reuses)))
	}
	t.Add("first use", p.Footprint, app.Percent(p.share(p.Footprint)))
	return t
}

func (p profile) curveTable() table.Table {
	t := table.Table{Header: []string{"lines", "misses", "miss ratio"}}
	if p.inBytes {
		t.Header = append(t.Header, "size")
	}
	for doubled := 1; doubled < 2*p.enough(); doubled *= 2 {
		lines := min(doubled, p.enough())
		row := []any{lines, p.missesWith(lines), app.Percent(p.share(p.missesWith(lines))), p.bytesOf(uint64(lines))}
		t.Add(row[:len(t.Header)]...)
	}
	return t
}

// printMissCurve prints as it goes, since there may be millions of sizes.
func printMissCurve(a *app.Env, p profile) {
	a.Printf("lines,misses,miss_ratio,reuse_distance,reuses\n")
	for lines := 1; lines <= p.enough(); lines++ {
		misses := p.missesWith(lines)
		ratio := strconv.FormatFloat(p.share(misses), 'f', -1, 64)
		a.Printf("%d,%d,%s,%d,%d\n", lines, misses, ratio, lines-1, p.missesWith(lines-1)-misses)
	}
}
