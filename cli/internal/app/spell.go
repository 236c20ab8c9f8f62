package app

import (
	"fmt"
	"os"

	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/traces"
)

// DescribeCache gives the shape of a cache and how it writes, on one line.
func DescribeCache(c sets.Config) string {
	shape := fmt.Sprintf("%s of %s", words.Count(c.Sets, "set"), words.Count(c.Ways, "way"))
	if c.Line > 1 {
		total := words.Bytes(int64(c.Sets * c.Ways * c.Line))
		shape = fmt.Sprintf("%s: %s, %d-byte lines", total, shape, c.Line)
	}
	write, allocate := "write-back", "write-allocate"
	if c.WriteThrough {
		write = "write-through"
	}
	if c.NoWriteAllocate {
		allocate = "no write-allocate"
	}
	text := shape + ", " + write + ", " + allocate
	if c.Processes > 1 {
		text += fmt.Sprintf(", %d processes", c.Processes)
	}
	if c.Prefetch > 0 {
		text += ", prefetching " + words.Count(c.Prefetch, "line")
	}
	return text
}

// DescribeTrace gives the name, format and length of a trace that has been read.
func DescribeTrace(trace *traces.Reader) string {
	return fmt.Sprintf("%s, %s format, %s", trace.Name(), trace.Format(), words.Count(trace.Records(), "record"))
}

// DescribeWarmup says what becomes of the first accesses.
func DescribeWarmup(accesses uint64) string {
	return fmt.Sprintf("%s, left out of every count", words.Count(accesses, "access"))
}

// Percent spells 0.5 as 50.00%.
func Percent(ratio float64) string { return fmt.Sprintf("%.2f%%", 100*ratio) }

// Whole rounds to a whole number.
func Whole(x float64) string { return fmt.Sprintf("%.0f", x) }

// Lettered is A to Z, and then AA, AB and so on.
func Lettered(n int) string {
	if n < 26 {
		return string(rune('A' + n))
	}
	return Lettered(n/26-1) + Lettered(n%26)
}

// ProgramName is as it was typed, since a user's own policy is only in their own program.
func ProgramName() string { return words.QuotePath(os.Args[0]) }
