package scan

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/wayout/wayout/traces/internal/record"
)

// Processes numbers the values of a process column as they first appear.
type Processes struct {
	Column    string // for messages
	Numbers   map[string]uint8
	Names     []string
	Complete  bool // the whole file has been seen
	IsDefined bool // by the format, so that there is no doubt that they are processes
}

// Number returns a cell's number, or what was expected instead.
func (t *Processes) Number(cell []byte) (number uint8, expected string) {
	if number, known := t.Numbers[string(cell)]; known {
		return number, ""
	}
	name := string(cell)
	unprintable := !utf8.ValidString(name) || strings.ContainsFunc(name, unicode.IsControl)
	switch {
	case t.Complete:
		return 0, "a process that was there when the file was opened (is it still being written?)"
	case name == "" || len(name) > record.MaxTokenBytes || unprintable || IsScientific(name) || name[0] == '#':
		return 0, fmt.Sprintf("the number or name of a process in %s (--csv-pid none ignores the column)", t.Column)
	case len(t.Names) == record.MaxProcesses:
		return 0, fmt.Sprintf("at most %d processes in %s (--csv-pid none ignores the column)", record.MaxProcesses,
			t.Column)
	}
	number = uint8(len(t.Names))
	t.Numbers[name], t.Names = number, append(t.Names, name)
	return number, ""
}
