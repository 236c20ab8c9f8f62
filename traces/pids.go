package traces

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// processTable numbers the values of a process column as they first appear.
type processTable struct {
	column    string // for messages
	numbers   map[string]uint8
	names     []string
	complete  bool // the whole file has been seen
	isDefined bool // by the format, so that there is no doubt that they are processes
}

// number returns a cell's number, or what was expected instead.
func (t *processTable) number(cell []byte) (number uint8, expected string) {
	if number, known := t.numbers[string(cell)]; known {
		return number, ""
	}
	name := string(cell)
	unprintable := !utf8.ValidString(name) || strings.ContainsFunc(name, unicode.IsControl)
	switch {
	case t.complete:
		return 0, "a process that was there when the file was opened (is it still being written?)"
	case name == "" || len(name) > maxTokenBytes || unprintable || isScientific(name) || name[0] == '#':
		return 0, fmt.Sprintf("the number or name of a process in %s (--csv-pid none ignores the column)", t.column)
	case len(t.names) == maxProcesses:
		return 0, fmt.Sprintf("at most %d processes in %s (--csv-pid none ignores the column)", maxProcesses, t.column)
	}
	number = uint8(len(t.names))
	t.numbers[name], t.names = number, append(t.names, name)
	return number, ""
}
