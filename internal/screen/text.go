// Package screen fits text to a terminal, and takes a terminal over for a
// program that is driven by keys.
package screen

import (
	"os"
	"strconv"
	"strings"
	"unicode"

	"github.com/rivo/uniseg"
	"golang.org/x/term"
)

// DefaultColumns suits a file or a sheet of paper.
const DefaultColumns = 100

// Columns is the terminal's width, or else what COLUMNS says, or else 0.
func Columns(out *os.File) int {
	if width, _, err := term.GetSize(int(out.Fd())); err == nil && width > 0 {
		return width
	}
	if width, err := strconv.Atoi(os.Getenv("COLUMNS")); err == nil && width > 0 {
		return width
	}
	return 0
}

// isTerminal reports whether out is a terminal that knows escape codes.
func isTerminal(out *os.File) bool {
	return term.IsTerminal(int(out.Fd())) && os.Getenv("TERM") != "dumb"
}

// HasColor reports whether out should be coloured.
func HasColor(out *os.File) bool { return isTerminal(out) && os.Getenv("NO_COLOR") == "" }

// Safe spells out what a terminal would obey or hide: an escape becomes \x1b.
func Safe(text string) string {
	if isPlain(text) {
		return text
	}
	var safe strings.Builder
	for _, c := range text {
		if unicode.IsPrint(c) {
			safe.WriteRune(c)
		} else {
			safe.WriteString(strings.Trim(strconv.QuoteRuneToASCII(c), "'"))
		}
	}
	return safe.String()
}

func isPlain(text string) bool {
	for i := range len(text) {
		if text[i] < ' ' || text[i] > '~' {
			return false
		}
	}
	return true
}

// Width is how many columns safe text takes.
func Width(text string) int {
	if isPlain(text) {
		return len(text)
	}
	return uniseg.StringWidth(text)
}

// Pad adds spaces on the right, up to a width.
func Pad(text string, width int) string { return text + strings.Repeat(" ", max(0, width-Width(text))) }

// Split returns as much of the text as fits a width, and the rest.
func Split(text string, width int) (head, rest string) {
	for rest = text; rest != ""; {
		_, after, taken, _ := uniseg.FirstGraphemeClusterInString(rest, -1)
		if width -= taken; width < 0 {
			break
		}
		rest = after
	}
	return text[:len(text)-len(rest)], rest
}

// Shorten ends text with an ellipsis if it does not fit a width.
func Shorten(text string, width int) string {
	if Width(text) <= width {
		return text
	}
	head, _ := Split(text, width-1)
	return head + "…"
}

// Wrap breaks text at spaces, and indents each line after the first. A word
// that is wider than a line stays whole.
func Wrap(text string, width int) []string {
	if Width(text) <= width {
		return []string{text}
	}
	words := strings.Split(text, " ")
	lines := words[:1:1]
	for _, word := range words[1:] {
		if last := &lines[len(lines)-1]; Width(*last)+1+Width(word) <= width {
			*last += " " + word
		} else if word != "" {
			lines = append(lines, "  "+word)
		}
	}
	return lines
}
