package traces

import (
	"bytes"
	"strings"
)

// `perf mem report -D` prints a table with three quirks: its header is a comment
// with commas above rows with spaces, its operations are bits, and it misprints
// the first address.

func perfTable(h head) (tab table, isPerf bool) {
	header, isPerf := strings.CutPrefix(h.lastComment.text, "# PID, TID, IP, ADDR,")
	if !isPerf {
		return tab, false
	}
	tab = headerless(nil, h.lines)
	tab.columns, tab.isPerf = cellsOf("PID, TID, IP, ADDR,"+header, ','), true
	if !strings.ContainsAny(h.lines[0].text[:min(len(h.lines[0].text), len("4194304,"))], ",;\t|") {
		tab.delimiter = ' '
	}
	return tab, true
}

// mendFirstAddress undoes the 0x016 that perf prints for 0x.
func (tab table) mendFirstAddress(t *text) {
	const column, misprint = 3, "0x016"
	first := tab.rows[0]
	if len(first.fields) > column && strings.HasPrefix(first.fields[column], misprint) {
		line := t.unread[first.start:first.end]
		at := bytes.LastIndex(line, []byte(first.fields[column]))
		copy(line[at:], "0x000")
	}
}

// perfOperation reads the bits that say where a sample came from.
func perfOperation(cell []byte) (k kind, ok bool) {
	const store = 4
	source, ok := radix{base: 16}.whole(cell)
	if source&store != 0 {
		return write, ok
	}
	return read, ok
}
