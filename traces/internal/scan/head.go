package scan

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/wayout/wayout/traces/internal/record"
)

// How much detection looks at.
const (
	headLines  = 300
	HeadFields = 1000 // of each line
)

// Head is the top of a text file, split up for detection.
type Head struct {
	Lines Lines // without blank lines and comments
	// LastComment is the comment just above lines[0], which may be a header.
	LastComment Line
	IsDeclared  bool // the comment names the format, so the data starts right below it
}

// Line is one line of a Head.
type Line struct {
	Text       string // with its \n
	Fields     Tokens
	Number     int64
	Start, End int // where the line is in text.unread
}

// ReadHead looks at the top of the file. It takes nothing from t but comments.
func ReadHead(t *Text) (Head, error) {
	for {
		t.refill()
		atEnd := errors.Is(t.err, io.EOF)
		if t.err != nil && !atEnd {
			return Head{}, record.FileError(t.Name, t.err)
		}
		h, start := splitHead(t, headLines)
		switch {
		case len(h.Lines) > 0 && (start < record.MaxLineBytes/2 || atEnd):
			return h, nil
		case atEnd:
			return Head{}, record.NoRecords(t.Name)
		case start == 0:
			return Head{}, t.TooLong(t.Unread, "line", record.MaxLineBytes)
		}
		t.Skip(start) // so many comments that too little data is in view
	}
}

// SeparatedAt returns the head as it would be after Text.SeparateAt.
func (h Head) SeparatedAt(separator byte) Head {
	lines := h.Lines
	h.Lines = nil
	for _, l := range lines {
		l.Text = strings.ReplaceAll(l.Text, string(separator), " ")
		if l.Fields = dataFields(l.Text); len(l.Fields) > 0 {
			h.Lines = append(h.Lines, l)
		}
	}
	return h
}

// LinesInView returns all the lines that are in the buffer.
func (t *Text) LinesInView() Lines {
	h, _ := splitHead(t, record.MaxLineBytes)
	return h.Lines
}

// splitHead also returns where the first line with data starts.
func splitHead(t *Text, limit int) (h Head, start int) {
	end, number := 0, t.Line-1
	for raw := range bytes.Lines(t.Unread) {
		end += len(raw)
		number++
		line := Line{Text: string(raw), Number: number, Start: end - len(raw), End: end}
		isWhole := strings.HasSuffix(line.Text, "\n")
		if !isWhole {
			if len(raw) < record.MaxLineBytes/4 {
				break
			}
			// A reference string may be longer than the buffer.
			line.Text += "\n"
		}
		line.Fields = dataFields(line.Text)
		switch {
		case len(line.Fields) > 0 && !slices.Equal(line.Fields, []string{"*"}):
			h.Lines = append(h.Lines, line)
		case len(h.Lines) == 0 && isWhole:
			start = end
			if strings.Contains(line.Text, "#") {
				h.LastComment = line
			}
		}
		if len(h.Lines) == limit {
			break
		}
	}
	return h, start
}

// dataFields splits a line up to its comment.
func dataFields(line string) Tokens {
	var fields Tokens
	b := []byte(line)
	for i := SkipGaps(b, 0); b[i] != '\n' && !StartsComment(b[i:]) && len(fields) < HeadFields; {
		end := FieldEnd(b, i+1)
		if before, _, found := strings.Cut(line[i:end], "#"); found && before != "" {
			if cut := append(slices.Clone(fields), before); CannotBeNames(cut) {
				return cut
			}
		}
		fields = append(fields, line[i:end])
		i = SkipGaps(b, end)
	}
	if last := len(fields) - 1; last >= 0 {
		fields[last] = string(WithoutFullStop([]byte(fields[last]), last > 0))
	}
	return fields
}

// WithoutFullStop takes the stop that ends a sentence off the last token of a
// line: off a number, and off a short name that is not alone.
func WithoutFullStop(token []byte, followsAnother bool) []byte {
	rest, found := bytes.CutSuffix(token, []byte("."))
	if !found || len(rest) == 0 {
		return token
	}
	number, _, isGlued := CutGlued(rest)
	if IsAddress(string(rest)) || isGlued && IsAddress(string(number)) || followsAnother && isShortName(string(rest)) {
		return rest
	}
	return token
}

// CannotBeNames tells "12" and "r ffe0", where a # right after starts a
// comment, from "file" and "C", where it goes on with the name.
func CannotBeNames(fields Tokens) bool {
	mayBeAddress := func(field string) bool { return IsNumber(field) || len(field) >= 4 && IsHex(field) }
	first, last := fields[0], fields[len(fields)-1]
	if IsDecimal(first) || IsDecimal(last) || Is0xHex(last) || len(last) >= 4 && IsHex(last) && IsDigit(last[0]) {
		return true
	}
	return len(fields) > 1 &&
		(IsOperation(first) && mayBeAddress(fields[1]) || mayBeAddress(first) && IsOperation(fields[1]))
}

// FieldsOf returns the fields of all the lines.
func FieldsOf(lines Lines) Tokens {
	n := 0
	for _, line := range lines {
		n += len(line.Fields)
	}
	fields := make(Tokens, 0, n)
	for _, line := range lines {
		fields = append(fields, line.Fields...)
	}
	return fields
}

// Parses reports whether a parser takes the line for a record.
func (l Line) Parses(parse LineParser) bool {
	if l.Fields.Some(func(field string) bool { return strings.IndexByte(field, '#') > 0 }) {
		return false // a name such as A100#1, which parse would take for an address and a comment
	}
	_, expected := parse([]byte(l.Text), &record.Record{})
	return expected == ""
}

// Column returns field i of the lines that have one.
func Column(lines Lines, i int) (values Tokens) {
	for _, line := range lines {
		if i < len(line.Fields) {
			values = append(values, line.Fields[i])
		}
	}
	return values
}

// IsTable reports whether several lines all have the same number of fields, and more than one.
func IsTable(lines Lines) bool {
	columns := len(lines[0].Fields)
	return len(lines) > 1 && columns > 1 && lines.All(func(l Line) bool { return len(l.Fields) == columns })
}

// AnyStartsWith reports whether a line starts with one of the letters, in either case.
func AnyStartsWith(lines Lines, letters string) bool {
	return lines.Some(func(l Line) bool { return strings.IndexByte(letters, Lower(l.Fields[0][0])) >= 0 })
}
