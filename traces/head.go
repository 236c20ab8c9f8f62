package traces

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
)

const (
	headLines  = 300  // how many lines detection looks at
	headFields = 1000 // and how many fields of each
)

// head is the top of a text file, split up for detection.
type head struct {
	lines []headLine // without blank lines and comments
	// lastComment is the comment just above lines[0], which may be a header.
	lastComment headLine
	isDeclared  bool // the comment names the format, so the data starts right below it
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
		atEnd := errors.Is(t.err, io.EOF)
		if t.err != nil && !atEnd {
			return head{}, fileError(t.name, t.err)
		}
		h, start := splitHead(t, headLines)
		switch {
		case len(h.lines) > 0 && (start < maxLineBytes/2 || atEnd):
			return h, nil
		case atEnd:
			return head{}, noRecords(t.name)
		case start == 0:
			return head{}, t.tooLong(t.unread, "line", maxLineBytes)
		}
		t.skip(start) // so many comments that too little data is in view
	}
}

// linesInView returns all the lines that are in the buffer.
func (t *text) linesInView() []headLine {
	h, _ := splitHead(t, maxLineBytes)
	return h.lines
}

// splitHead also returns where the first line with data starts.
func splitHead(t *text, limit int) (h head, start int) {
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
		if len(h.lines) == limit {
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
		if before, _, found := strings.Cut(line[i:end], "#"); found && before != "" {
			if cut := append(slices.Clone(fields), before); cannotBeNames(cut) {
				return cut
			}
		}
		fields = append(fields, line[i:end])
		i = skipGaps(b, end)
	}
	if last := len(fields) - 1; last >= 0 {
		fields[last] = string(withoutFullStop([]byte(fields[last]), last > 0))
	}
	return fields
}

// withoutFullStop takes the stop that ends a sentence off the last token of a
// line: off a number, and off a short name that is not alone.
func withoutFullStop(token []byte, followsAnother bool) []byte {
	rest, found := bytes.CutSuffix(token, []byte("."))
	if !found || len(rest) == 0 {
		return token
	}
	number, _, isGlued := cutGlued(rest)
	if isAddress(string(rest)) || isGlued && isAddress(string(number)) || followsAnother && isShortName(string(rest)) {
		return rest
	}
	return token
}

// cannotBeNames tells "12" and "r ffe0", where a # right after starts a
// comment, from "file" and "C", where it goes on with the name.
func cannotBeNames(fields []string) bool {
	mayBeAddress := func(field string) bool { return isNumber(field) || len(field) >= 4 && isHex(field) }
	first, last := fields[0], fields[len(fields)-1]
	if isDecimal(first) || isDecimal(last) || is0xHex(last) || len(last) >= 4 && isHex(last) && isDigit(last[0]) {
		return true
	}
	return len(fields) > 1 &&
		(isOperation(first) && mayBeAddress(fields[1]) || mayBeAddress(first) && isOperation(fields[1]))
}

func fieldsOf(lines []headLine) []string {
	n := 0
	for _, line := range lines {
		n += len(line.fields)
	}
	fields := make([]string, 0, n)
	for _, line := range lines {
		fields = append(fields, line.fields...)
	}
	return fields
}

func (l headLine) parses(parse lineParser) bool {
	if slices.ContainsFunc(l.fields, func(field string) bool { return strings.IndexByte(field, '#') > 0 }) {
		return false // a name such as A100#1, which parse would take for an address and a comment
	}
	_, expected := parse([]byte(l.text), &record{})
	return expected == ""
}

// column returns field i of the lines that have one.
func column(lines []headLine, i int) (values []string) {
	for _, line := range lines {
		if i < len(line.fields) {
			values = append(values, line.fields[i])
		}
	}
	return values
}

func isTable(lines []headLine) bool {
	columns := len(lines[0].fields)
	return len(lines) > 1 && columns > 1 && all(lines, func(l headLine) bool { return len(l.fields) == columns })
}

func anyStartsWith(lines []headLine, letters string) bool {
	return some(lines, func(l headLine) bool { return strings.IndexByte(letters, lower(l.fields[0][0])) >= 0 })
}
