package sweep

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/cli/internal/flagset"
	"github.com/wayout/wayout/cli/internal/sweep"
	"github.com/wayout/wayout/internal/table"
	"github.com/wayout/wayout/internal/words"
)

// A longer list is cut, unless --all is given.
const mostDesignsListed, mostProblemsListed = 60, 20

func printReport(a *app.Env, r *sweep.Report, folder sweep.Folder, all bool) {
	if r.Shard != "" {
		printShard(a, r, folder)
		return
	}
	a.Printf("traces  %s\n", r.Plan.TraceNames())
	a.PrintWarmup(r.Plan.Reading.Warmup)
	a.Printf("points  %s\n", describePoints(r.Plan, len(r.Impossible)))
	if !r.Complete {
		a.Printf("        NOT COMPLETE: %d missing, %d failed\n", len(r.Missing), len(r.Failed))
	}
	means := r.ByCost()
	if len(means) > mostDesignsListed && means[0].Pareto && !all {
		means = slices.DeleteFunc(means, func(mean sweep.Mean) bool { return !mean.Pareto })
	}
	if len(means) == 0 {
		a.Printf("\nNo design has a result on every trace, so there are no means; --csv shows the points.\n")
	} else {
		a.Printf("\n%s\n", meansTable(r, means).Text())
		explainMeans(a, r, len(means))
		var specs []string
		for _, mean := range means {
			specs = append(specs, mean.Policy)
		}
		a.PrintCaveats(specs...)
	}
	if r.Budget != nil {
		a.Printf("\n%s\n", describeBest(r))
	}
	printProblems(a, r, "Impossible", r.Impossible, all)
	printProblems(a, r, "Failed", r.Failed, all)
	printProblems(a, r, "Missing", r.Missing, all)
}

func printShard(a *app.Env, r *sweep.Report, folder sweep.Folder) {
	a.Printf("shard %s: %s done\n", r.Shard, words.Count(len(r.Points), "point"))
	a.PrintWarmup(r.Plan.Reading.Warmup)
	printProblems(a, r, "Failed", r.Failed, false)
	if folder != "" {
		a.Printf("\nOnce all shards are done:\n\n    wayout sweep merge %s\n", words.QuotePath(string(folder)))
	} else {
		t := table.Table{Header: []string{"policy", "trace", "sets", "ways", "line", "misses", "hit ratio"}}
		for _, p := range r.Points {
			t.Add(p.Policy, p.Trace, p.Sets, p.Ways, p.Line, p.Misses, app.Percent(p.HitRatio))
		}
		a.Printf("\n%s\n--csv shows every column, and -o DIR keeps the points for `wayout sweep merge`.\n", t.Text())
	}
}

func describePoints(plan *sweep.Plan, impossible int) string {
	designs, traces := words.Count(len(plan.Designs), "design"), words.Count(len(plan.Traces), "trace")
	text := fmt.Sprintf("%d: %s on %s", len(plan.Points), designs, traces)
	if impossible > 0 {
		text += fmt.Sprintf("; %d impossible", impossible)
	}
	return text
}

func meansTable(r *sweep.Report, means []sweep.Mean) table.Table {
	_, unit := r.Words()
	settings := r.SettingFlags()
	design := append([]string{"policy", "sets", "ways", "line", "size"}, settings...)
	t := table.Table{Header: append(design, "miss ratio", "cycles", unit, "front")}
	for _, mean := range means {
		row := []any{mean.Policy, "", mean.Ways, "", ""}
		if mean.Sets != nil {
			row[1] = *mean.Sets
		}
		if mean.Line != nil {
			row[3] = *mean.Line
		}
		if mean.Sets != nil && mean.Line != nil {
			row[4] = new(flagset.Size(*mean.Sets) * flagset.Size(mean.Ways) * flagset.Size(*mean.Line))
			if *mean.Line == 1 {
				row[4] = *mean.Sets * mean.Ways // blocks
			}
		}
		for _, flag := range settings {
			row = append(row, mean.Settings[flag])
		}
		cycles, cost, front := "", "", ""
		if mean.CyclesPerAccess != nil {
			cycles = fmt.Sprintf("%.2f", *mean.CyclesPerAccess)
		}
		if mean.Cost != nil {
			cost = app.Whole(*mean.Cost)
		}
		if mean.Pareto {
			front = "*"
		}
		t.Add(append(row, fmt.Sprintf("%.3f%%", 100*mean.MissRatio), cycles, cost, front)...)
	}
	return t
}

func explainMeans(a *app.Env, r *sweep.Report, listed int) {
	name, _ := r.Words()
	if slices.ContainsFunc(r.Means, func(mean sweep.Mean) bool { return mean.Pareto }) {
		a.Printf("* On the front: any design that misses less takes more %s.\n", name)
	}
	if len(r.Plan.Traces) > 1 {
		a.Printf("Miss ratio and cycles an access are means over the traces; --csv shows each.\n")
	}
	if r.Cost == "bits" && r.SizesDiffer() {
		a.Printf("The caches differ in size, which policy state does not pay for; --cost all-bits adds the tags.\n")
	}
	if r.HasLevels() {
		a.Printf("Misses are those of the last level, and the cost is that of all levels.\n")
	}
	if listed < len(r.Means) {
		a.Printf("Not listed: %s off the front; --all lists every one.\n", words.Count(len(r.Means)-listed, "design"))
	}
}

func describeBest(r *sweep.Report) string {
	name, unit := r.Words()
	budget := fmt.Sprintf("%s %s of %s", strconv.FormatFloat(*r.Budget, 'f', -1, 64), unit, name)
	if r.Best != nil {
		return fmt.Sprintf("Best within %s: %s, with %.3f%% misses for %.0f %s.",
			budget, r.Best.Design.Label(r.Plan.Varied), 100*r.Best.MissRatio, *r.Best.Cost, unit)
	}
	if means := r.ByCost(); len(means) > 0 && means[0].Cost != nil {
		return fmt.Sprintf("Nothing fits %s: the cheapest design takes %.0f.", budget, *means[0].Cost)
	}
	return fmt.Sprintf("Nothing fits %s: no design has both a circuit and a result on every trace.", budget)
}

func printProblems(a *app.Env, r *sweep.Report, heading string, problems []sweep.Problem, all bool) {
	if len(problems) > 0 {
		a.Printf("\n%s:\n%s", heading, table.Table{Rows: problemLines(r, problems, all)}.Text())
	}
}

// problemLines names the points that share a reason in one line, unless all are asked for.
func problemLines(r *sweep.Report, problems []sweep.Problem, all bool) (lines [][]string) {
	type group struct {
		first           sweep.Problem
		designs, traces map[string]bool
	}
	var groups []*group
	groupOf := map[string]*group{}
	for _, p := range problems {
		label := p.Design.Label(r.Plan.Varied)
		key := p.Reason
		if all || len(problems) <= mostProblemsListed*len(r.Plan.Traces) || p.Reason == "" {
			key += label
		}
		if groupOf[key] == nil {
			groupOf[key] = &group{p, map[string]bool{}, map[string]bool{}}
			groups = append(groups, groupOf[key])
		}
		groupOf[key].designs[label], groupOf[key].traces[p.Trace] = true, true
	}
	for i, g := range groups {
		if i == mostProblemsListed && !all {
			return append(lines, []string{fmt.Sprintf("and %d more", len(groups)-i), "--all or --json lists them"})
		}
		what := g.first.Design.Label(r.Plan.Varied)
		if len(g.designs) > 1 {
			what += fmt.Sprintf(" (and %d more)", len(g.designs)-1)
		}
		if len(g.traces) == 1 && len(r.Plan.Traces) > 1 {
			what += " on " + g.first.Trace
		} else if len(g.traces) < len(r.Plan.Traces) {
			what += " on " + words.Count(len(g.traces), "trace")
		}
		lines = append(lines, []string{what, strings.TrimSpace(g.first.Reason)})
	}
	return lines
}

type count struct {
	Designs    int             `json:"designs"`
	Traces     int             `json:"traces"`
	Points     int             `json:"points"` // possible or not
	Stored     int             `json:"stored"`
	ToRun      int             `json:"to_run"`
	Impossible []sweep.Problem `json:"impossible"`
}

func printCount(a *app.Env, r *sweep.Report, points, pending int, all bool) error {
	c := count{len(r.Plan.Designs), len(r.Plan.Traces), len(r.Plan.Points), points - pending, pending, r.Impossible}
	return a.Print(c, func() {
		a.Printf("points  %s\n", describePoints(r.Plan, len(c.Impossible)))
		if c.Stored > 0 {
			a.Printf("stored  %d\n", c.Stored)
		}
		a.Printf("to run  %d\n", c.ToRun)
		printProblems(a, r, "Impossible", c.Impossible, all)
	})
}
