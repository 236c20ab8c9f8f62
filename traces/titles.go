package traces

import (
	"slices"
	"strings"
	"unicode"
)

// maxTitles is where lines of words stop being a heading and start being the data.
const maxTitles = 30

// splitTitles separates the titles and headers at the top from the data,
// of which there is always at least one line.
func (h head) splitTitles() (titles, body []headLine) {
	if h.isDeclared {
		return nil, h.lines
	}
	n := 0
	for n < len(h.lines) && isTitle(h.lines[n]) && !startsLabelledList(h.lines[n:]) {
		n++
	}
	if n > maxTitles {
		return nil, h.lines
	}
	if n < len(h.lines) && startsLabelledList(h.lines[n:]) {
		label, data, _ := cutLabel(h.lines[n])
		return append(slices.Clone(h.lines[:n]), label), append([]headLine{data}, h.lines[n+1:]...)
	}
	if couldAllBeNames(h.lines[:n], h.lines[n:]) {
		// Then only a line that says so, by its punctuation, is a title.
		for n > 0 && (n == len(h.lines) || !isHeading(h.lines[n-1]) && !areSettings(h.lines[:n], h.lines[n:])) {
			n--
		}
	}
	return h.lines[:n], h.lines[n:]
}

// couldAllBeNames reports whether words at the top may be the first names of
// a reference string. Above a string of short names, they stand out as a title.
func couldAllBeNames(top, below []headLine) bool {
	tokens := fieldsOf(below)
	recurs := func(l headLine) bool { return len(l.fields) == 1 && slices.Contains(tokens, l.fields[0]) }
	if most(tokens, startsName) && (most(below, isTitle) || slices.ContainsFunc(top, recurs)) {
		return true
	}
	if !all(tokens, isName) || most(tokens, hasDigit) {
		return false
	}
	return len(tokens) < 3 || 2*len(top) > len(tokens) || slices.ContainsFunc(below, isTitle)
}

func isHeading(l headLine) bool {
	return isRule(l) || strings.HasSuffix(strings.TrimSpace(l.text), ":")
}

func isRule(l headLine) bool {
	return len(l.fields[0]) >= 3 && strings.Trim(l.text, "-=_*~+|,; \t\n") == ""
}

// isTitle reports whether a line is words, a date or an underline, rather than
// a record, sound or damaged.
func isTitle(l headLine) bool {
	const longestTitle = 4096
	if countControls([]byte(l.text)) > 0 || len(l.text) > longestTitle || startsLikeRecord(l) {
		return false
	}
	return isRule(l) || slices.ContainsFunc(l.fields, isWord) || slices.ContainsFunc(l.fields, isDate)
}

func startsLikeRecord(l headLine) bool {
	first := strings.TrimSuffix(l.fields[0], ":") // as after Pin's program counter
	if is0xHex(first) || isOneOf(first, "nan inf null") {
		return true
	}
	if len(l.fields) == 1 {
		return false
	}
	second := l.fields[1]
	switch {
	case len(first) == 1 && strings.ContainsAny(strings.ToLower(first), "012345rwimcvls"):
		// "I ran this" and "2 way cache" are titles: more words, after a plain space.
		return hasDigit(second) || len(l.fields) == 2 || !strings.Contains(l.text, first+" "+second)
	case isOperation(first), isOperationOrData(first) && len(l.fields) == 2 && len(second) > 2:
		return hasDigit(second) || isHex(second)
	case isNumber(first) && (isOperationOrData(second) || isNumber(second) && some(l.fields, isOperation)):
		return true
	}
	return isHex(first) && isOperation(second) || isDecimal(first) && len(l.fields) > 2 && most(l.fields, isDecimal)
}

// isWord accepts a field that starts with three letters and is no hex number.
// Bytes of an unknown code page count as letters.
func isWord(field string) bool {
	letters := 0
	for _, c := range strings.TrimLeft(field, "-=*%<") {
		if !unicode.IsLetter(c) && c != unicode.ReplacementChar {
			break
		}
		letters++
	}
	return letters >= 3 && !isHex(field) || strings.EqualFold(field, "id")
}

func isDate(field string) bool {
	parts := strings.FieldsFunc(field, func(c rune) bool { return strings.ContainsRune("-/:", c) })
	return len(parts) == 3 && all(parts, isDecimal)
}
