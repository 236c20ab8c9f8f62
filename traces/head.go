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
		h, start := splitHead(t)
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
		if before, _, found := strings.Cut(line[i:end], "#"); found && before != "" {
			if cut := append(slices.Clone(fields), before); cannotBeNames(cut) {
				return cut
			}
		}
		fields = append(fields, line[i:end])
		i = skipGaps(b, end)
	}
	return fields
}

// cannotBeNames tells "12" and "r ffe0", where a # right after starts a
// comment, from "file" and "C", where it goes on with the name.
func cannotBeNames(fields []string) bool {
	isAddress := func(field string) bool { return isNumber(field) || len(field) >= 4 && isHex(field) }
	first, last := fields[0], fields[len(fields)-1]
	if isDecimal(first) || isDecimal(last) || is0xHex(last) || len(last) >= 4 && isHex(last) && isDigit(last[0]) {
		return true
	}
	return len(fields) > 1 && (isOperation(first) && isAddress(fields[1]) || isAddress(first) && isOperation(fields[1]))
}

func fieldsOf(lines []headLine) []string {
	var fields []string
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

func (h head) hasValgrindLines() bool {
	return slices.ContainsFunc(h.lines, func(l headLine) bool { return isValgrindLine([]byte(l.text)) })
}
