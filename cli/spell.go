package cli

import (
	"fmt"
	"os"

	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/traces"
)

func describeCache(c sets.Config) string {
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

func describeAddress(c sets.Config) string {
	tag := fmt.Sprint(c.TagBits(), " of tag")
	if c.ProcessBits() > 0 {
		tag += fmt.Sprintf(" (%d for the process)", c.ProcessBits())
	}
	return fmt.Sprintf("%s: %s, %d of index, %d of offset",
		words.Count(c.AddressBits(), "bit"), tag, c.SetBits(), c.OffsetBits())
}

func describeTrace(trace *traces.Reader) string {
	return fmt.Sprintf("%s, %s format, %s", trace.Name(), trace.Format(), words.Count(trace.Records(), "record"))
}

// printTrace starts a summary whose labels are so wide, and shows how the first record was understood.
func (a *app) printTrace(trace *traces.Reader, width int) {
	a.printf("%-*s%s\n", width, "trace", describeTrace(trace))
	if examples := trace.Examples(); examples != nil && !a.printsData {
		a.printf("%*s%s\n", width, "", examples[0])
	}
}

func percent(ratio float64) string { return fmt.Sprintf("%.2f%%", 100*ratio) }

func whole(x float64) string { return fmt.Sprintf("%.0f", x) }

// lettered is A to Z, and then AA, AB and so on.
func lettered(n int) string {
	if n < 26 {
		return string(rune('A' + n))
	}
	return lettered(n/26-1) + lettered(n%26)
}

// programName is as it was typed, since a user's own policy is only in their own program.
func programName() string { return words.QuotePath(os.Args[0]) }
