package check

import (
	"fmt"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/internal/table"
	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb/cosim"
)

func printReport(a *app.Env, config sets.Config, r cosim.Report, saveFile string) {
	a.Printf("cache   %s\npolicy  %s, under %s\n\n", app.DescribeCache(config), config.Policy, r.Simulator)
	if r.Verdict == cosim.Pass {
		a.Printf("PASS: %s.\n", r.Message)
		return
	}
	a.Printf("FAIL: %s\n", r.Message)
	if len(r.Sequence) == 0 {
		return
	}
	length := words.Count(len(r.Sequence), "access")
	a.Printf("\nA fault first showed at access %d. The one above takes only %s:\n", r.Accesses, length)
	a.Printf("\n%s", faultTable(config, r).Text())
	a.Printf("\nSee it with:\n\n    gtkwave %s\n", words.QuotePath(saveFile))
}

func faultTable(config sets.Config, r cosim.Report) table.Table {
	names := map[uint64]string{}
	name := func(address uint64) string {
		line := address >> config.OffsetBits()
		if names[line] == "" {
			names[line] = app.Lettered(len(names))
		}
		return names[line]
	}
	t := table.Table{Header: []string{"access", "before it", "op", "block", "set", "model", "your unit"}}
	for i, step := range r.Sequence {
		before, op, model, unit := "", "read", fmt.Sprint("fills way ", step.Way), ""
		switch {
		case step.Reset:
			before = "reset"
		case step.Idle > 0:
			before = words.Count(step.Idle, "idle cycle")
		}
		if step.Write {
			op = "write"
		}
		block := name(step.Address)
		switch {
		case step.Hit:
			model = fmt.Sprint("hits way ", step.Way)
		case step.Evicts:
			model, unit = fmt.Sprintf("evicts way %d (%s)", step.Way, name(step.Evicted)), "the same"
		case step.Way < 0:
			model = "fills no way"
		}
		if i == len(r.Sequence)-1 {
			unit = map[cosim.Verdict]string{cosim.X: "X", cosim.NoAnswer: "no answer"}[r.Verdict]
			if r.UnitWay != nil {
				unit = fmt.Sprint("evicts way ", *r.UnitWay)
			}
		}
		t.Add(i+1, before, op, block, config.SetOf(step.Address), model, unit)
	}
	return t
}
