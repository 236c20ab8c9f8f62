package record

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Mismatch is the one shape of every complaint about a trace.
func Mismatch(where, found, expected string) error {
	return fmt.Errorf("%s: found %s, expected %s", where, found, expected)
}

// AtLine names a place in a text file.
func AtLine(name string, line int64) string { return fmt.Sprintf("%s:%d", name, line) }

// AtRecord names a place in a binary file.
func AtRecord(name string, number int64) string { return fmt.Sprintf("%s: record %d", name, number) }

// NoRecords is the error for a trace with nothing in it.
func NoRecords(name string) error { return Mismatch(name, "no records", "at least one") }

// Quote makes any text short and safe to print on one line.
func Quote(s string) string {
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

// FileError names the file once, whether or not err already does.
func FileError(name string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		if info, statErr := os.Stat(pathErr.Path); statErr == nil && info.IsDir() {
			return Mismatch(name, "a directory", "a trace file")
		}
		err = pathErr.Err
	}
	return fmt.Errorf("%s: %w", name, err)
}
