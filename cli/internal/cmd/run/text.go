package run

import (
	"fmt"
	"os"
	"strings"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/internal/screen"
	"github.com/wayout/wayout/internal/table"
	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
	"github.com/wayout/wayout/tb"
	"github.com/wayout/wayout/traces"
)

func report(a *app.Env, o *Options, config sets.Config, trace *traces.Reader, r tb.Result) error {
	a.TellAboutCounts(trace, config, r.Warmup, r.Accesses)
	for _, note := range r.Notes {
		a.Tell("%s", note)
	}
	if r.Waveform != nil && r.Waveform.Cut {
		const advice = "choose others with --vcd-accesses, or raise --vcd-limit"
		a.Tell("the dump reached %s and ends at access %d of %d; %s",
			&o.Waves.limit, r.Waveform.Last, r.Warmup+r.Accesses, advice)
	}
	if r.Waveform != nil && a.JSON {
		a.Tell("%s", o.Waves.describe(r.Waveform))
	}
	return a.Print(r, func() {
		a.PrintTrace(trace, len("policy  "))
		a.Printf("cache   %s\npolicy  %s, on the %s engine\n", app.DescribeCache(config), r.Policy, r.Engine)
		a.Printf("address %s\n", describeAddress(config))
		a.PrintWarmup(r.Warmup)
		score := scoreTable(config, r, int(o.Trace.MemLatency))
		for _, t := range []table.Table{score, levelsTable(config, r), processTable(r), trafficTable(config, r)} {
			if t.Rows != nil {
				a.Printf("\n%s", t.Text())
			}
		}
		a.PrintCaveats(r.Policy)
		if o.verify {
			a.Printf("\nEvery access agrees with the golden model.\n")
		}
		if r.Waveform != nil {
			a.Printf("\n%s\n", o.Waves.describe(r.Waveform))
		}
	})
}

func scoreTable(config sets.Config, r tb.Result, memLatency int) table.Table {
	var t table.Table
	t.Add("accesses", r.Accesses)
	t.Add("hits", r.Hits, app.Percent(r.HitRatio))
	t.Add("misses", r.Misses, words.Count(r.ReadMisses, "read")+", "+words.Count(r.WriteMisses, "write"))
	if c := r.Causes; c != nil {
		t.Add("  compulsory", c.Compulsory, "the first access to a line")
		t.Add("  capacity", c.Capacity, "a fully associative lru cache misses too")
		t.Add("  conflict", c.Conflict, "that cache hits")
	}
	t.Add("evictions", r.Evictions)
	t.Add("write-backs", r.Writebacks)
	if p := r.Prefetches; p != nil {
		fate := fmt.Sprintf("%d used, %d wasted; %d more were there already", p.Used, p.Wasted, p.Redundant)
		t.Add("prefetches", p.Issued, fate)
	}
	if r.Cycles != nil {
		each := float64(*r.Cycles) / float64(max(1, r.Accesses))
		t.Add("cycles", *r.Cycles, fmt.Sprintf("%.2f an access, at a memory latency of %d", each, memLatency))
	}
	t.Add("access time", fmt.Sprintf("%.2f", r.EffectiveAccess), "cycles, by the formula h × tc + (1 − h) × tm")
	if r.Cost != nil {
		t.Add("state bits", r.Cost.PolicyTotal, fmt.Sprintf("%d a set%s", r.Cost.PolicyPerSet, besideLRU(config)))
		t.Add("tag bits", r.Cost.TagTotal)
		gates := fmt.Sprintf("µm², estimated, for the replacement unit: %.0f NAND2", r.Cost.Unit.NAND2)
		t.Add("area", app.Whole(r.Cost.Unit.AreaUM2), gates)
	}
	return t
}

// besideLRU gives the state bits a yardstick.
func besideLRU(config sets.Config) string {
	if config.Policy.Name() == "lru" {
		return ""
	}
	config.Policy, _ = policy.Parse("lru") // a failure shows in the next step
	unit, err := sets.UnitCircuit(config)
	if err != nil {
		return ""
	}
	return fmt.Sprintf("; lru needs %d", sets.CountBits(unit).PolicyPerSet)
}

// levelsTable has a column for each level, if there are several.
func levelsTable(config sets.Config, r tb.Result) table.Table {
	if r.L2 == nil {
		return table.Table{}
	}
	l1 := &tb.Level{Policy: r.Policy, Sets: r.Sets, Ways: r.Ways, Latency: 1, Counts: r.Counts}
	levels := []*tb.Level{l1, r.L2, r.L3}[:len(config.Levels())]
	t := table.Table{Header: strings.Fields("level policy sets ways latency accesses misses hits write-backs")}
	if r.Causes != nil {
		t.Header = append(t.Header, "compulsory", "capacity", "conflict")
	}
	for i, l := range levels {
		row := []any{fmt.Sprint("L", i+1), l.Policy, l.Sets, l.Ways, l.Latency}
		row = append(row, l.Accesses, l.Misses, app.Percent(l.HitRatio), l.Writebacks)
		if c := l.Causes; c != nil {
			row = append(row, c.Compulsory, c.Capacity, c.Conflict)
		}
		if r.Cost != nil {
			cost := []*tb.Cost{r.Cost, r.Cost.L2, r.Cost.L3}[i]
			row = append(row, cost.PolicyTotal, app.Whole(cost.Unit.AreaUM2))
		}
		t.Add(row...)
	}
	if r.Cost != nil {
		total := make([]string, len(t.Header))
		total[0], t.Header = "all", append(t.Header, "state bits", "area µm²")
		total = append(total, fmt.Sprint(r.Cost.AllLevels.PolicyBits), app.Whole(r.Cost.AllLevels.AreaUM2))
		t.Rows = append(t.Rows, total)
	}
	return t
}

func processTable(r tb.Result) table.Table {
	t := table.Table{Header: []string{"process", "accesses", "misses", "hits", "lines lost to others"}}
	for _, p := range r.Processes {
		t.Add(p.Name, p.Accesses, p.Misses, app.Percent(p.HitRatio), p.Lost)
	}
	return t
}

func trafficTable(config sets.Config, r tb.Result) table.Table {
	t := table.Table{Header: []string{"memory traffic", "lines read", "lines written", "single writes", "requests"}}
	add := func(name string, m *tb.Traffic) {
		t.Add(name, m.LineReads, m.LineWrites, m.WordWrites, m.LineReads+m.LineWrites+m.WordWrites)
	}
	if r.WriteBack != nil {
		add("write-back", r.WriteBack)
		add("write-through", r.WriteThrough)
	} else if config.WriteThrough || config.NoWriteAllocate || config.Prefetch > 0 || r.L2 != nil {
		add("this run", &r.Memory) // otherwise it is just the misses and write-backs
	}
	return t
}

func describeAddress(c sets.Config) string {
	tag := fmt.Sprint(c.TagBits(), " of tag")
	if c.ProcessBits() > 0 {
		tag += fmt.Sprintf(" (%d for the process)", c.ProcessBits())
	}
	return fmt.Sprintf("%s: %s, %d of index, %d of offset",
		words.Count(c.AddressBits(), "bit"), tag, c.SetBits(), c.OffsetBits())
}

func (f *Waves) describe(w *tb.Waveform) string {
	watched := words.Count(len(w.Sets), "set")
	if len(w.Sets) <= 8 {
		list := strings.ReplaceAll(strings.Trim(fmt.Sprint(w.Sets), "[]"), " ", ", ")
		_, noun, _ := strings.Cut(watched, " ")
		watched = noun + " " + list
	}
	part := fmt.Sprintf("accesses %d to %d", w.First, w.Last)
	if w.First == w.Last {
		part = fmt.Sprint("access ", w.First)
	} else if w.Last < w.First {
		part = "no whole access"
	}
	if f.Temporary {
		return fmt.Sprintf("Dumped %s, with %s.", part, watched)
	}
	var names []string
	if f.Files.VCD != "" {
		names = append(names, fmt.Sprintf("%s (%s)", f.Files.VCD, words.RoughBytes(w.Bytes)))
	}
	if info, err := os.Stat(f.Files.FST); err == nil {
		names = append(names, fmt.Sprintf("%s (%s)", f.Files.FST, words.RoughBytes(info.Size())))
	}
	text := screen.Safe(fmt.Sprintf("Wrote %s, with %s, to %s.", part, watched, strings.Join(names, " and ")))
	if saveFile := f.Files.SaveFilePath(); saveFile != "" {
		text += " Open it with:\n\n    gtkwave " + words.QuotePath(saveFile)
	}
	return text
}
