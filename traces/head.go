package traces

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
	"unicode"
)

const (
	headLines  = 300  // how many lines detection looks at
	headFields = 1000 // and how many fields of each
	maxTitles  = 30
)

// head is the top of a text file, split up for detection.
type head struct {
	lines []headLine // without blank lines and comments
	// lastComment is the comment just above lines[0], which may be a header.
	lastComment headLine
}

type headLine struct {
	text       string // with its \n
	fields     []string
	number     int64
	start, end int // where the line is in text.unread
}

// readHead looks at the top of the file. It takes nothing from t but comments.
func readHead(t *text) (head, error) {
	for {
		t.refill()
		if t.err != nil && !errors.Is(t.err, io.EOF) {
			return head{}, fileError(t.name, t.err)
		}
		h, start := splitHead(t)
		switch {
		case len(h.lines) > 0 && (start < maxLineBytes/2 || t.err != nil):
			return h, nil
		case t.err == nil && start > 0:
			t.skip(start) // so many comments that too little data is in view
		case t.err == nil:
			return head{}, t.tooLong(t.unread, "line", maxLineBytes)
		default:
			return head{}, noRecords(t.name)
		}
	}
}

// splitHead also returns where the first line with data starts.
func splitHead(t *text) (h head, start int) {
	end, number := 0, t.line-1
	for raw := range bytes.Lines(t.unread) {
		end += len(raw)
		number++
		line := headLine{text: string(raw), number: number, start: end - len(raw), end: end}
		isWhole := strings.HasSuffix(line.text, "\n")
		if !isWhole {
			if len(raw) < maxLineBytes/4 {
				break
			}
			// A reference string may be longer than the buffer.
			line.text += "\n"
		}
		line.fields = dataFields(line.text)
		switch {
		case len(line.fields) > 0 && !slices.Equal(line.fields, []string{"*"}):
			h.lines = append(h.lines, line)
		case len(h.lines) == 0 && isWhole:
			start = end
			if strings.Contains(line.text, "#") {
				h.lastComment = line
			}
		}
		if len(h.lines) == headLines {
			break
		}
	}
	return h, start
}

// dataFields splits a line up to its comment.
func dataFields(line string) []string {
	var fields []string
	b := []byte(line)
	for i := skipGaps(b, 0); b[i] != '\n' && !startsComment(b[i:]) && len(fields) < headFields; {
		end := fieldEnd(b, i+1)
		fields = append(fields, line[i:end])
		i = skipGaps(b, end)
	}
	return fields
}

func fieldsOf(lines []headLine) []string {
	var fields []string
	for _, line := range lines {
		fields = append(fields, line.fields...)
	}
	return fields
}

func (l headLine) parses(parse lineParser) bool {
	_, expected := parse([]byte(l.text), &record{})
	return expected == ""
}

func (h head) hasValgrindLines() bool {
	return slices.ContainsFunc(h.lines, func(l headLine) bool { return isValgrindLine([]byte(l.text)) })
}

// splitTitles separates the titles and headers at the top from the data.
func (h head) splitTitles() (titles, body []headLine) {
	n := 0
	for n < len(h.lines) && n < maxTitles && isTitle(h.lines[n]) && !hasLabel(h.lines[n]) {
		n++
	}
	if n < len(h.lines) && hasLabel(h.lines[n]) {
		label, data := cutLabel(h.lines[n])
		return append(slices.Clone(h.lines[:n]), label), append([]headLine{data}, h.lines[n+1:]...)
	}
	// Names are words too. Above them, a title must stand out or end with a colon.
	rest := fieldsOf(h.lines[n:])
	if all(rest, isName) && !most(rest, hasDigit) && (len(rest) < 3 || most(h.lines[n:], isTitle) || n > len(rest)/2) {
		for n > 0 && (n == len(h.lines) || !strings.HasSuffix(strings.TrimSpace(h.lines[n-1].text), ":")) {
			n--
		}
	}
	return h.lines[:n], h.lines[n:]
}

// isTitle reports whether a line is words, a date or an underline, rather than
// a record, sound or damaged.
func isTitle(l headLine) bool {
	if countControls([]byte(l.text)) > 0 || len(l.text) > 1000 || startsLikeRecord(l) {
		return false
	}
	isRule := len(l.fields[0]) >= 3 && strings.Trim(l.text, "-=_*~+|,; \t\n") == ""
	return isRule || slices.ContainsFunc(l.fields, func(field string) bool { return isWord(field) || isDate(field) })
}

func startsLikeRecord(l headLine) bool {
	first := l.fields[0]
	if is0xHex(first) || all(l.fields, isName) && len(first) == 1 && len(l.fields) == 2 {
		return true
	}
	if len(l.fields) == 1 {
		return false
	}
	if len(first) == 1 && strings.Contains("012345rwimcvlsRWIMCVLS", first) {
		return hasDigit(l.fields[1]) || len(l.fields) == 2
	}
	return most(l.fields, isDecimal) && isDecimal(first) && len(l.fields) > 2 ||
		isOperation(first) && (hasDigit(l.fields[1]) || isHex(l.fields[1])) ||
		isHex(first) && isOperation(l.fields[1])
}

func isOperation(field string) bool {
	_, _, ok := operation([]byte(field+"\n"), 0)
	return ok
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

// hasLabel recognises "Reference string: 7 0 1 2" and "refs = {A, B, C}".
func hasLabel(l headLine) bool {
	at := strings.IndexAny(l.text, ":=")
	if at < 1 || at > 80 || strings.Contains(l.text[:at], "#") || !strings.ContainsFunc(l.text[:at], unicode.IsLetter) {
		return false
	}
	data := dataFields(l.text[at+1:])
	isShortName := func(field string) bool { return isName(field) && !isWord(field) }
	return len(data) >= 4 && (all(data, isDecimal) || all(data, isShortName))
}

func cutLabel(l headLine) (label, data headLine) {
	at := strings.IndexAny(l.text, ":=") + 1
	label, data = l, l
	label.text = l.text[:at]
	label.end = l.start + at
	data.text = l.text[at:]
	data.fields = dataFields(data.text)
	return label, data
}
