package report

import (
	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/cli/internal/report"
	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/traces"
)

// summary is the JSON of `wayout report`.
type summary struct {
	File            string        `json:"file"`
	Bytes           int           `json:"bytes"`
	Policies        []string      `json:"policies"`
	Warmup          uint64        `json:"warmup"`
	Accesses        uint64        `json:"accesses"`
	Set             int           `json:"set"`
	FirstAccess     uint64        `json:"first_access"`
	LastAccess      uint64        `json:"last_access"`
	Replayed        int           `json:"replayed"`
	FirstDifference *report.Place `json:"first_difference"`
}

func summarize(a *app.Env, page *report.Page, trace *traces.Reader, path string, bytes int) error {
	s := summary{
		File: path, Bytes: bytes, Warmup: page.Warmup, Accesses: page.Counted(),
		Set: page.Set, Replayed: len(page.Requests),
		FirstAccess: page.Requests[0].Access, LastAccess: page.Requests[len(page.Requests)-1].Access,
		FirstDifference: page.Difference,
	}
	for _, replay := range page.Replays {
		s.Policies = append(s.Policies, replay.Spec)
	}
	return a.Print(s, func() {
		a.PrintTrace(trace, len("replays  "))
		a.Printf("cache    %s\nreplays  %s\n", page.Cache, page.Coverage)
		if page.Warmup > 0 {
			a.Printf("warm-up  %s\n", app.DescribeWarmup(page.Warmup))
		}
		if at := page.Difference; at != nil {
			a.Printf("differ   %s and %s first at access %d, in set %d\n",
				s.Policies[0], s.Policies[1], at.Access, at.Set)
		} else if len(s.Policies) > 1 {
			a.Printf("differ   %s and %s nowhere in this trace\n", s.Policies[0], s.Policies[1])
		}
		if page.Area != nil {
			printIfPartial(a, page, "area", page.Area.Part)
		}
		if page.Widths != nil && len(page.Widths.Curves) > 0 {
			printIfPartial(a, page, "widths", page.Widths.Part)
		}
		a.Printf("page     %s, %s; open it in a browser\n", path, words.RoughBytes(int64(bytes)))
	})
}

func printIfPartial(a *app.Env, page *report.Page, chart string, part report.Part) {
	if part.Accesses < page.Counted() {
		covered := words.Count(part.Accesses, "access")
		a.Printf("charts   %s over the first %s; --chart-accesses covers more\n", chart, covered)
	}
}
