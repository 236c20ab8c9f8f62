package report

import (
	"cmp"
	"slices"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb/replay"
)

type queue struct {
	Name    string `json:"name"`
	Meaning string `json:"meaning"`
	Slot    string `json:"slot"`
	Field   string `json:"field"`
	Order   string `json:"order"`
	Rising  bool   `json:"rising"`
}

// shapeOf is the shape that the policy declares or, if there is none or the
// register at its heart is missing, the one that suits any policy.
func shapeOf(d sets.Drawing, registers []replay.Register, ways int) string {
	has := func(name string) bool {
		return slices.ContainsFunc(registers, func(r replay.Register) bool { return r.Name == name })
	}
	fits := map[sets.Shape]bool{
		sets.AsQueues:  len(d.Queues) > 0,
		sets.AsClock:   has("way0_r"),
		sets.AsPyramid: has("way0_level"),
		sets.AsMatrix:  has("row1") || ways == 1,
		sets.AsTree:    has("node0_upper") || ways == 1,
		sets.AsLists:   has("p"),
	}
	if !fits[d.Shape] {
		return "registers"
	}
	return string(d.Shape)
}

func encodeQueues(d sets.Drawing) (all []queue) {
	for _, q := range d.Queues {
		all = append(all, queue{q.Name, q.Meaning, cmp.Or(q.Slot, "way"), q.Field, q.Order, q.Rising})
	}
	return all
}
