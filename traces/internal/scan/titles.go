package scan

import (
	"slices"
	"strings"
	"unicode"

	"github.com/wayout/wayout/traces/internal/source"
)

// MaxTitles is where lines of words stop being a heading and start being the data.
const MaxTitles = 30

// SplitTitles separates the titles and headers at the top from the data,
// of which there is always at least one line.
func (h Head) SplitTitles() (titles, body Lines) {
	if h.IsDeclared {
		return nil, h.Lines
	}
	n := 0
	for n < len(h.Lines) && IsTitle(h.Lines[n]) && !StartsLabelledList(h.Lines[n:]) {
		n++
	}
	if n > MaxTitles {
		return nil, h.Lines
	}
	if n < len(h.Lines) && StartsLabelledList(h.Lines[n:]) {
		label, data, _ := cutLabel(h.Lines[n])
		return append(slices.Clone(h.Lines[:n]), label), append(Lines{data}, h.Lines[n+1:]...)
	}
	if couldAllBeNames(h.Lines[:n], h.Lines[n:]) {
		// Then only a line that says so, by its punctuation, is a title.
		for n > 0 && (n == len(h.Lines) || !isHeading(h.Lines[n-1]) && !areSettings(h.Lines[:n], h.Lines[n:])) {
			n--
		}
	}
	return h.Lines[:n], h.Lines[n:]
}

// couldAllBeNames reports whether words at the top may be the first names of
// a reference string. Above a string of short names, they stand out as a title.
func couldAllBeNames(top, below Lines) bool {
	tokens := FieldsOf(below)
	recurs := func(l Line) bool { return len(l.Fields) == 1 && slices.Contains(tokens, l.Fields[0]) }
	if tokens.Most(StartsName) && (below.Most(IsTitle) || top.Some(recurs)) {
		return true
	}
	if !tokens.All(IsName) || tokens.Most(HasDigit) {
		return false
	}
	return len(tokens) < 3 || 2*len(top) > len(tokens) || below.Some(IsTitle)
}

func isHeading(l Line) bool {
	return isRule(l) || strings.HasSuffix(strings.TrimSpace(l.Text), ":")
}

func isRule(l Line) bool {
	return len(l.Fields[0]) >= 3 && strings.Trim(l.Text, "-=_*~+|,; \t\n") == ""
}

// IsTitle reports whether a line is words, a date or an underline, rather than
// a record, sound or damaged.
func IsTitle(l Line) bool {
	const longestTitle = 4096
	if source.CountControls([]byte(l.Text)) > 0 || len(l.Text) > longestTitle || startsLikeRecord(l) {
		return false
	}
	return isRule(l) || l.Fields.Some(IsWord) || l.Fields.Some(isDate)
}

func startsLikeRecord(l Line) bool {
	first := strings.TrimSuffix(l.Fields[0], ":") // as after Pin's program counter
	if Is0xHex(first) || IsOneOf(first, "nan inf null") {
		return true
	}
	if len(l.Fields) == 1 {
		return false
	}
	second := l.Fields[1]
	switch {
	case len(first) == 1 && strings.ContainsAny(strings.ToLower(first), "012345rwimcvls"):
		// "I ran this" and "2 way cache" are titles: more words, after a plain space.
		return HasDigit(second) || len(l.Fields) == 2 || !strings.Contains(l.Text, first+" "+second)
	case IsOperation(first), IsOperationOrData(first) && len(l.Fields) == 2 && len(second) > 2:
		return HasDigit(second) || IsHex(second)
	case len(l.Fields) > 4 && l.Fields.Most(IsDecimal) && l.Fields.Some(IsOperation): // with a damaged first field
		return true
	case IsNumber(first) && (IsOperationOrData(second) || IsNumber(second) && l.Fields.Some(IsOperation)):
		return true
	}
	return IsHex(first) && IsOperation(second) || IsDecimal(first) && len(l.Fields) > 2 && l.Fields.Most(IsDecimal)
}

// IsWord accepts a field that starts with three letters and is no hex number.
// Bytes of an unknown code page count as letters.
func IsWord(field string) bool {
	letters := 0
	for _, c := range strings.TrimLeft(field, "-=*%<") {
		if !unicode.IsLetter(c) && c != unicode.ReplacementChar {
			break
		}
		letters++
	}
	return letters >= 3 && !IsHex(field) || strings.EqualFold(field, "id")
}

func isDate(field string) bool {
	parts := Tokens(strings.FieldsFunc(field, func(c rune) bool { return strings.ContainsRune("-/:", c) }))
	return len(parts) == 3 && parts.All(IsDecimal)
}
