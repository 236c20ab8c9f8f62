package traces

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strconv"
	"strings"
	"unicode/utf8"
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

// fileError names the file once, whether or not err already does.
func fileError(name string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		if info, statErr := os.Stat(pathErr.Path); statErr == nil && info.IsDir() {
			return mismatch(name, "a directory", "a trace file")
		}
		err = pathErr.Err
	}
	return fmt.Errorf("%s: %w", name, err)
}
