package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/wayout/wayout/internal/table"
	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
	"github.com/wayout/wayout/tb"
)

func init() { parts["worth"] = worthTheirBits }

// contest is every policy in one cache on one trace.
type contest struct {
	title, trace string
	cache        sets.Config

	entries []entry // fewest bits first
	optimum float64
}

// entry is a policy with a circuit. What the sets share is spread over their bits.
type entry struct {
	name           string
	bits, hitRatio float64
}

func worthTheirBits() (string, error) {
	contests := []*contest{
		{title: "A processor: gcc in 8 KiB", trace: "ucsd/gcc.trace.gz",
			cache: sets.Config{Sets: 8, Ways: 16, Line: 64, AddrBits: 32}},
		{title: "Storage: OLTP in 1,024 blocks", trace: "arc/OLTP.lis.zst",
			cache: sets.Config{Sets: 64, Ways: 16, Line: 1, AddrBits: 32}},
	}
	fronts := table.Table{Header: []string{"trace", "worth their bits (bits a set, hit ratio)", "opt"}}
	var worthy []string
	for _, c := range contests {
		if err := c.run(); err != nil {
			return "", err
		}
		var steps []string
		for _, e := range c.front() {
			worthy = append(worthy, e.name)
			steps = append(steps, fmt.Sprintf("%s (%.3g, %s)", e.name, e.bits, percent(e.hitRatio)))
		}
		fronts.Rows = append(fronts.Rows, []string{c.title, strings.Join(steps, ", "), percent(c.optimum)})
	}
	var never []string
	for _, p := range policy.All() {
		if p.Circuit != nil && !slices.Contains(worthy, p.Name) {
			never = append(never, "`"+p.Name+"`")
		}
	}
	const image = "images/worth.svg"
	var err error
	images[image], err = drawContests(contests)
	return fmt.Sprintf("![Hit ratio against state bits for every policy, on two traces](%s)\n\n%s\n"+
		"These are worth their bits on neither trace: %s.", image, fronts.Markdown(), words.List(never, "and")), err
}

func (c *contest) run() error {
	var specs []string
	for _, p := range policy.All() {
		specs = append(specs, p.Name)
	}
	results, err := measure(c.trace, c.cache, specs...)
	for _, r := range results {
		if r.Cost == nil {
			c.optimum = r.HitRatio
		} else {
			c.entries = append(c.entries, c.entryOf(r))
		}
	}
	slices.SortStableFunc(c.entries, func(a, b entry) int {
		return cmp.Or(cmp.Compare(a.bits, b.bits), cmp.Compare(b.hitRatio, a.hitRatio))
	})
	return err
}

func (c *contest) entryOf(r tb.Result) entry {
	return entry{r.Policy, float64(r.Cost.PolicyTotal) / float64(c.cache.Sets), r.HitRatio}
}

// front returns the policies that hit more often than every cheaper one.
func (c *contest) front() (front []entry) {
	for _, e := range c.entries {
		if len(front) == 0 || e.hitRatio > front[len(front)-1].hitRatio {
			front = append(front, e)
		}
	}
	return front
}
