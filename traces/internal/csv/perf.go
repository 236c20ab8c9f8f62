package csv

import (
	"bytes"
	"strings"

	"github.com/wayout/wayout/traces/internal/record"
	"github.com/wayout/wayout/traces/internal/scan"
)

// `perf mem report -D` prints a table with three quirks: its header is a comment
// with commas above rows with spaces, its operations are bits, and it misprints
// the first address.

func perfTable(h scan.Head) (tab table, isPerf bool) {
	header, isPerf := strings.CutPrefix(strings.Join(strings.Fields(h.LastComment.Text), " "), "# PID, TID, IP, ADDR,")
	if !isPerf {
		return tab, false
	}
	tab = headerless(nil, h.Lines)
	tab.columns, tab.isPerf = cellsOf("PID, TID, IP, ADDR,"+header+"\n", ','), true
	if !strings.ContainsAny(h.Lines[0].Text[:min(len(h.Lines[0].Text), len("4194304,"))], ",;\t|") {
		tab.delimiter = ' '
	}
	return tab, true
}

// mendFirstAddress undoes the 0x016 that perf prints for 0x.
func (tab table) mendFirstAddress(t *scan.Text) {
	const column, misprint = 3, "0x016"
	first := tab.rows[0]
	if len(first.Fields) > column && strings.HasPrefix(first.Fields[column], misprint) {
		line := t.Unread[first.Start:first.End]
		at := bytes.LastIndex(line, []byte(first.Fields[column]))
		copy(line[at:], "0x000")
	}
}

// perfOperation reads the bits that say where a sample came from.
func perfOperation(cell []byte) (k record.Kind, ok bool) {
	const store = 4
	source, ok := scan.Radix{Base: 16}.Whole(cell)
	if source&store != 0 {
		return record.Write, ok
	}
	return record.Read, ok
}
