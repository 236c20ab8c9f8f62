package area

import (
	"fmt"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/internal/table"
	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/rtl/synth"
)

func printCost(a *app.Env, c *costed) {
	for i, level := range c.levels() {
		name := "cache"
		if c.L2 != nil {
			name = fmt.Sprint("L", i+1)
		}
		a.Printf("%-8s%s\npolicy  %s\n\n", name, app.DescribeCache(level.config), level.config.Policy)
		a.Printf("%s\n%s\n", level.bitsTable().Text(), level.unitTable().Text())
		if level.PolicyPerSet > 0 {
			a.Printf("In SRAM, the %s a set would be %.1f%% of the tag array, and about %.0f µm².\n\n",
				words.Count(level.PolicyPerSet, "bit"), 100*level.SRAM.Share, level.SRAM.AreaUM2)
		}
	}
	if all := c.AllLevels; all != nil {
		a.Printf("All levels have %s, %s and units of %.0f µm².\n\n",
			words.Count(all.PolicyBits, "state bit"), words.Count(all.TagBits, "tag bit"), all.AreaUM2)
	}
	printNotes(a, c)
	a.PrintCaveats(c.config.Policy.Name())
}

func (c *costed) bitsTable() table.Table {
	t := table.Table{Header: []string{"state", "bits", "count", "a set", "in all"}}
	for _, field := range c.Fields {
		each := int64(field.Bits * field.Count)
		if field.Shared {
			t.Add(field.Name+" (shared)", field.Bits, field.Count, "", each)
		} else {
			t.Add(field.Name, field.Bits, field.Count, each, each*int64(c.config.Sets))
		}
	}
	t.Add("policy", "", "", c.PolicyPerSet, c.PolicyTotal)
	t.Add("tags, valid, dirty", "", "", c.TagTotal/int64(c.config.Sets), c.TagTotal)
	return t
}

func (c *costed) unitTable() table.Table {
	t, unit := table.Table{Header: []string{"unit", "flip-flops", "NAND2", "µm²", "delay ns"}}, c.Unit
	addPart := func(name string, flops any, um2 float64) {
		t.Add(name, flops, app.Whole(um2*unit.NAND2/max(1, unit.AreaUM2)), app.Whole(um2), "")
	}
	addPart("storage", unit.Flops, unit.Parts.Storage)
	addPart("update logic", "", unit.Parts.Update)
	addPart("victim logic", "", unit.Parts.Victim)
	t.Add("estimate", unit.Flops, app.Whole(unit.NAND2), app.Whole(unit.AreaUM2), nanoseconds(&unit.DelayNS))
	if s := c.Synthesis; s != nil {
		t.Add(s.Tool, s.Flops, app.Whole(s.NAND2), app.Whole(s.AreaUM2), nanoseconds(s.DelayNS))
	}
	return t
}

// printCosts prints a row for each policy. Further levels are the same for all.
func printCosts(a *app.Env, caches []*costed) {
	first := caches[0]
	t := table.Table{Header: []string{
		"policy", "bits a set", "of tag array",
		"flip-flops", "NAND2", "µm²", "storage", "update", "victim", "delay ns",
	}}
	if first.Synthesis != nil {
		t.Header = append(t.Header, "Yosys: flip-flops", "NAND2", "µm²", "delay ns")
	}
	add := func(name string, c *costed) {
		u, share := c.Unit, fmt.Sprintf("%.1f%%", 100*c.SRAM.Share)
		row := []any{name, c.PolicyPerSet, share, u.Flops, app.Whole(u.NAND2), app.Whole(u.AreaUM2),
			app.Whole(u.Parts.Storage), app.Whole(u.Parts.Update), app.Whole(u.Parts.Victim), nanoseconds(&u.DelayNS)}
		if s := c.Synthesis; s != nil {
			row = append(row, s.Flops, app.Whole(s.NAND2), app.Whole(s.AreaUM2), nanoseconds(s.DelayNS))
		}
		t.Add(row...)
	}
	for _, c := range caches {
		add(c.Policy, c)
	}
	a.Printf("cache   %s\n", app.DescribeCache(first.config))
	for i, level := range first.levels()[1:] {
		a.Printf("L%d      %s\n", i+2, app.DescribeCache(level.config))
		add(fmt.Sprintf("L%d: %s", i+2, level.config.Policy), level)
	}
	a.Printf("\n%s\n", t.Text())
	a.Printf("Storage, update and victim are parts of the µm². The share of the tag array is\nfor state in SRAM.\n\n")
	printNotes(a, first)
}

func printNotes(a *app.Env, c *costed) {
	measured := c.Unit.Error
	a.Printf("The estimate is for the OSU 0.18 µm cells, with all state in flip-flops. On %d\n"+
		"designs, its area was off Yosys's by %.1f%% in the median and %.1f%% at worst.\n"+
		"Delay is without buffers, and only ranks designs.\n",
		measured.Designs, 100*measured.Median, 100*measured.Worst)
	if c.Synthesis != nil && c.Synthesis.Liberty != synth.DefaultLiberty {
		a.Printf("Yosys's figures are for %q, in its unit of area.\n", c.Synthesis.Liberty)
	}
}

func nanoseconds(delay *float64) string {
	if delay == nil {
		return ""
	}
	return fmt.Sprintf("%.2f", *delay)
}
