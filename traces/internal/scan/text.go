// Package scan is the toolbox of the text formats: a window on the file, its
// first lines for detection, and parsers and judges of fields.
package scan

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/traces/internal/record"
	"github.com/wayout/wayout/traces/internal/source"
)

// Text is a window on a text file, which decoders parse in place.
// Every line in it ends with \n, whatever the file used.
type Text struct {
	from   io.Reader
	Name   string
	Notes  *record.Notes
	buffer []byte
	Unread []byte // the part of buffer that no decoder has been given
	Line   int64  // the number of the line being parsed
	err    error  // why from has no more
	Hint   string // added to messages where the format was a guess

	separator    byte // an unusual one, which is turned into spaces; or 0
	afterCR      bool // a \n that comes next belongs to the line before
	addedNewline bool // the file's last line had no end
}

// NewText returns a window on the start of a file, which messages call name.
func NewText(from io.Reader, name string, n *record.Notes) *Text {
	// One spare byte is for the longest line's \n, one for a missing last \n.
	const size = record.MaxLineBytes + 2
	return &Text{from: from, Name: name, Notes: n, Line: 1, buffer: make([]byte, size, size+WindowBytes)}
}

// refill moves what is unread to the front of the buffer and reads behind it.
func (t *Text) refill() {
	if t.err != nil {
		return
	}
	end := copy(t.buffer, t.Unread)
	for room := len(t.buffer) - 1; end < room && t.err == nil; {
		var n int
		n, t.err = source.Fill(t.from, t.buffer[end:room])
		end += t.unifyLineEnds(t.buffer[end : end+n])
	}
	t.Unread = t.buffer[:end]
	if errors.Is(t.err, io.EOF) {
		t.Unread = bytes.TrimSuffix(t.Unread, []byte{0x1a}) // how DOS ended a file
		if len(t.Unread) > 0 && t.Unread[len(t.Unread)-1] != '\n' {
			t.Unread, t.addedNewline = append(t.Unread, '\n'), true
		}
	}
	if !isASCII(t.Unread) {
		t.blankTypography()
	}
	if t.separator != 0 {
		t.SeparateAt(t.separator)
	}
}

// SeparateAt makes a character separate fields from here on, as a space does.
func (t *Text) SeparateAt(separator byte) {
	t.separator = separator
	for i, c := range t.Unread {
		if c == separator {
			t.Unread[i] = ' '
		}
	}
}

// unifyLineEnds turns CRLF and CR into \n and returns the new length.
func (t *Text) unifyLineEnds(b []byte) int {
	n := 0
	for rest := b; len(rest) > 0; {
		if t.afterCR && rest[0] == '\n' {
			rest = rest[1:]
		}
		at := bytes.IndexByte(rest, '\r')
		if t.afterCR = at >= 0; !t.afterCR {
			return n + copy(b[n:], rest) // which costs nothing if they are the same bytes
		}
		n += copy(b[n:], rest[:at]) + 1
		b[n-1], rest = '\n', rest[at+1:]
	}
	return n
}

// blankTypography overwrites with spaces what editors and web pages add:
// byte-order marks, unusual spaces and curly quotes.
func (t *Text) blankTypography() {
	for _, mark := range []string{
		"\ufeff", "\u200b", "\u00a0", "\u202f", "\u2002", "\u2003", "\u2009", "\u3000", "“", "”", "‘", "’",
	} {
		for at := 0; ; at += len(mark) {
			ahead := bytes.Index(t.Unread[at:], []byte(mark))
			if ahead < 0 {
				break
			}
			if at += ahead; !separatesThousands(t.Unread[:at], t.Unread[at+len(mark):]) {
				copy(t.Unread[at:at+len(mark)], "   ")
			}
		}
	}
}

// separatesThousands spots a no-break space inside 12 345. That one stays,
// so that the number is refused rather than read as two.
func separatesThousands(before, after []byte) bool {
	digits := len(after) - len(bytes.TrimLeft(after, "0123456789abcdefABCDEF"))
	return len(before) > 0 && IsDigit(before[len(before)-1]) && digits == 3 && IsDecimal(string(after[:3]))
}

// wholeLines returns the next stretch of the file, up to the end of a line.
func (t *Text) wholeLines() ([]byte, error) {
	t.refill()
	return t.take(bytes.LastIndexByte(t.Unread, '\n')+1, "line", record.MaxLineBytes)
}

// WholeTokens returns the next stretch of the file, up to the end of a token.
func (t *Text) WholeTokens() ([]byte, error) {
	t.refill()
	return t.take(afterLastGap(t.Unread), "token", record.MaxTokenBytes)
}

func afterLastGap(b []byte) int {
	n := len(b)
	for n > 0 && b[n-1] != '\n' && !IsGap(b[n-1]) {
		n--
	}
	return n
}

func (t *Text) take(n int, unit string, limit int) ([]byte, error) {
	switch {
	case n > 0:
		taken := t.Unread[:n]
		t.Unread = t.Unread[n:]
		return taken, nil
	case t.err == nil:
		return nil, t.TooLong(t.Unread, unit, limit)
	case errors.Is(t.err, io.EOF):
		return nil, io.EOF
	}
	return nil, record.FileError(record.AtLine(t.Name, t.Line), t.err)
}

// TooLong is the error for a line or a token that is past its limit.
func (t *Text) TooLong(found []byte, unit string, limit int) error {
	return record.Mismatch(record.AtLine(t.Name, t.Line),
		fmt.Sprintf("too long a %s, %s", unit, record.Quote(string(found))),
		fmt.Sprintf("at most %d bytes", limit))
}

// Skip drops the next n bytes.
func (t *Text) Skip(n int) {
	t.Line += int64(bytes.Count(t.Unread[:n], []byte("\n")))
	t.Unread = t.Unread[n:]
}

// IsCutOff reports whether rest, which a decoder has yet to parse, is a last line that had no end.
func (t *Text) IsCutOff(rest []byte) bool {
	return t.addedNewline && NextLine(rest, 0) == len(rest)
}

// DropTitles skips the lines above the data, and says so.
func (t *Text) DropTitles(titles Lines) {
	t.NoteTitles(titles)
	if len(titles) > 0 {
		t.Skip(titles[len(titles)-1].End)
	}
}

// NoteTitles says that the lines above the data are not read.
func (t *Text) NoteTitles(titles Lines) {
	if len(titles) > 0 {
		t.Notes.Add("skipped %s above the data, starting at line %d: %s",
			words.Count(len(titles), "title or header line"), titles[0].Number, record.Quote(titles[0].Text))
	}
}

// Unexpected is the error for the current line.
func (t *Text) Unexpected(found []byte, expected string) error {
	return record.Mismatch(record.AtLine(t.Name, t.Line), Describe(string(found)), expected+t.Hint)
}
