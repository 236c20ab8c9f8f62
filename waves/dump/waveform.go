package dump

import (
	"slices"

	"github.com/wayout/wayout/waves"
)

// Waveform describes a dump that was written.
type Waveform struct {
	Sets        []int
	First, Last uint64 // the accesses that it shows whole
	Bytes       int64
	Cut         bool // it ended at MaxBytes
	SaveFile    waves.SaveFile
}

// Picture is, for drawing as text, what GTKWave would show at first. It also
// returns the title of the set whose rows are in it.
func (w *Waveform) Picture(width int) (picture waves.Picture, set string) {
	picture = waves.Picture{
		Ruler: waves.Variable{Scope: []string{"cache", "bench"}, Name: "cycle"},
		From:  w.SaveFile.From, To: w.SaveFile.To + waves.Period, Width: width,
	}
	for _, group := range w.SaveFile.Groups {
		if !group.Closed {
			picture.Rows, set = append(picture.Rows, group.Rows...), group.Title
		}
	}
	// A column is a cycle, so there is no need for the clock.
	picture.Rows = slices.DeleteFunc(picture.Rows, func(r waves.Row) bool { return r.Variable.Name == "clk" })
	return picture, set
}
