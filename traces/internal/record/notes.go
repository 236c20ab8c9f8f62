package record

import (
	"fmt"
	"slices"

	"github.com/wayout/wayout/internal/words"
)

// Notes collects the remarks for the user on how a trace was read or written.
type Notes struct {
	remarks []string
	tallies []tally
	ifTotal map[uint64]string // remarks that hold if the trace has so many records
}

type tally struct {
	sentence, noun string
	n              int
}

// Add records a remark, unless it has been made already.
func (n *Notes) Add(format string, args ...any) {
	if slices.Contains(n.remarks, format) {
		return // quickly, as a parser may say the same on every line
	}
	if remark := fmt.Sprintf(format, args...); !slices.Contains(n.remarks, remark) {
		n.remarks = append(n.remarks, remark)
	}
}

// OneMore counts a thing for a sentence whose %s becomes "3 lines", or just "3" without a noun.
func (n *Notes) OneMore(sentence, noun string) {
	for i := range n.tallies {
		if n.tallies[i].sentence == sentence {
			n.tallies[i].n++
			return
		}
	}
	n.tallies = append(n.tallies, tally{sentence, noun, 1})
}

// AddIfTotal holds a remark back until the trace turns out to have so many records.
func (n *Notes) AddIfTotal(records uint64, format string, args ...any) {
	if n.ifTotal == nil {
		n.ifTotal = map[uint64]string{}
	}
	n.ifTotal[records] = fmt.Sprintf(format, args...)
}

// Conclude is told how many records the whole trace has.
func (n *Notes) Conclude(records uint64) {
	if remark, holds := n.ifTotal[records]; holds {
		n.Add("%s", remark)
	}
}

// Lines returns the remarks, and then the counts.
func (n *Notes) Lines() []string {
	lines := slices.Clone(n.remarks)
	for _, t := range n.tallies {
		amount := fmt.Sprint(t.n)
		if t.noun != "" {
			amount = words.Count(t.n, t.noun)
		}
		lines = append(lines, fmt.Sprintf(t.sentence, amount))
	}
	return lines
}
