package app

import (
	"fmt"
	"os"

	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/traces"
)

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

func DescribeAddress(c sets.Config) string {
	tag := fmt.Sprint(c.TagBits(), " of tag")
	if c.ProcessBits() > 0 {
		tag += fmt.Sprintf(" (%d for the process)", c.ProcessBits())
	}
	return fmt.Sprintf("%s: %s, %d of index, %d of offset",
		words.Count(c.AddressBits(), "bit"), tag, c.SetBits(), c.OffsetBits())
}

func DescribeTrace(trace *traces.Reader) string {
	return fmt.Sprintf("%s, %s format, %s", trace.Name(), trace.Format(), words.Count(trace.Records(), "record"))
}

// PrintTrace starts a summary whose labels are so wide, and shows how the first record was understood.
func (a *Env) PrintTrace(trace *traces.Reader, width int) {
	a.Printf("%-*s%s\n", width, "trace", DescribeTrace(trace))
	if examples := trace.Examples(); examples != nil && !a.PrintsData {
		a.Printf("%*s%s\n", width, "", examples[0])
	}
}

func Percent(ratio float64) string { return fmt.Sprintf("%.2f%%", 100*ratio) }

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
