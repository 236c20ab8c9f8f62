package dump

import (
	"slices"

	"github.com/wayout/wayout/waves"
)

// Picture is, for drawing as text, what GTKWave would show at first of a cache's dump.
// It also returns the title of the set whose rows are in it.
func Picture(view waves.SaveFile, width int) (picture waves.Picture, set string) {
	picture = waves.Picture{
		Ruler: waves.Variable{Scope: []string{"cache", "bench"}, Name: "cycle"},
		From:  view.From, To: view.To + waves.Period, Width: width,
	}
	for _, group := range view.Groups {
		if !group.Closed {
			picture.Rows, set = append(picture.Rows, group.Rows...), group.Title
		}
	}
	// A column is a cycle, so there is no need for the clock.
	picture.Rows = slices.DeleteFunc(picture.Rows, func(r waves.Row) bool { return r.Variable.Name == "clk" })
	return picture, set
}
