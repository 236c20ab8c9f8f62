package traces

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/wayout/wayout/internal/words"
)

// mismatch is the one shape of every complaint about a trace.
func mismatch(where, found, expected string) error {
	return fmt.Errorf("%s: found %s, expected %s", where, found, expected)
}

func atLine(name string, line int64) string { return fmt.Sprintf("%s:%d", name, line) }

func atRecord(name string, number int64) string { return fmt.Sprintf("%s: record %d", name, number) }

func noRecords(name string) error { return mismatch(name, "no records", "at least one") }

// quote makes any text short and safe to print on one line.
func quote(s string) string {
	const limit = 40
	s = strings.Trim(s, " \t\n")
	if len(s) <= limit {
		return strconv.Quote(s)
	}
	end := limit
	for end > limit-utf8.UTFMax && !utf8.RuneStart(s[end]) {
		end--
	}
	return strconv.Quote(s[:end]) + "..."
}

// describe quotes text that could not be read, with the cause if it is a
// familiar one.
func describe(found string) string {
	if countControls([]byte(found)) > 0 {
		return "binary data, " + quote(found)
	}
	for _, token := range append(splitFields(found), quotedParts(found)...) {
		switch {
		case isScientific(token):
			return quote(token) + ", a number that a spreadsheet has rounded to scientific notation (export the column as text)"
		case isGrouped(token):
			return quote(token) + ", a number with thousands separators or a fraction"
		case isFraction(token):
			return quote(token) + ", a number with a decimal point"
		case isTooWide(token):
			return quote(token) + ", a number too large for 64 bits"
		}
	}
	return quote(found)
}

func isTooWide(token string) bool {
	if isDecimal(token) {
		return overflows([]byte(token))
	}
	return isHex(token) && len(strings.TrimLeft(token, "0xX")) > 16
}

// notes collects the remarks that Reader.Notes returns.
type notes struct {
	remarks []string

	maintenance   int // Dinero records skipped
	programOutput int // lines of a Valgrind log skipped
}

// add records a remark, unless it has been made already.
func (n *notes) add(format string, args ...any) {
	if remark := fmt.Sprintf(format, args...); !slices.Contains(n.remarks, remark) {
		n.remarks = append(n.remarks, remark)
	}
}

func (n *notes) lines() []string {
	lines := slices.Clone(n.remarks)
	if n.maintenance > 0 {
		lines = append(lines, fmt.Sprintf("skipped %s (Dinero's 4 and 5, or c and v), which the cache does not model",
			words.Count(n.maintenance, "copy-back or invalidate record")))
	}
	if n.programOutput > 0 {
		lines = append(lines, fmt.Sprintf("skipped %s of the traced program's own output", words.Count(n.programOutput, "line")))
	}
	return lines
}
