package traces

import (
	"fmt"
	"slices"

	"github.com/wayout/wayout/internal/words"
)

// notes collects the remarks for the user on how a trace was read or written.
type notes struct {
	remarks []string
	tallies []tally
	ifTotal map[uint64]string // remarks that hold if the trace has so many records
}

type tally struct {
	sentence, noun string
	n              int
}

// add records a remark, unless it has been made already.
func (n *notes) add(format string, args ...any) {
	if slices.Contains(n.remarks, format) {
		return // quickly, as a parser may say the same on every line
	}
	if remark := fmt.Sprintf(format, args...); !slices.Contains(n.remarks, remark) {
		n.remarks = append(n.remarks, remark)
	}
}

// oneMore counts a thing for a sentence whose %s becomes "3 lines", or just "3" without a noun.
func (n *notes) oneMore(sentence, noun string) {
	for i := range n.tallies {
		if n.tallies[i].sentence == sentence {
			n.tallies[i].n++
			return
		}
	}
	n.tallies = append(n.tallies, tally{sentence, noun, 1})
}

// addIfTotal holds a remark back until the trace turns out to have so many records.
func (n *notes) addIfTotal(records uint64, format string, args ...any) {
	if n.ifTotal == nil {
		n.ifTotal = map[uint64]string{}
	}
	n.ifTotal[records] = fmt.Sprintf(format, args...)
}

// conclude is told how many records the whole trace has.
func (n *notes) conclude(records uint64) {
	if remark, holds := n.ifTotal[records]; holds {
		n.add("%s", remark)
	}
}

func (n *notes) lines() []string {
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
