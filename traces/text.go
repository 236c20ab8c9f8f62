package traces

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/wayout/wayout/internal/words"
)

// text is a window on a text file, which decoders parse in place.
// Every line in it ends with \n, whatever the file used.
type text struct {
	from   io.Reader
	name   string
	notes  *notes
	buffer []byte
	unread []byte // the part of buffer that no decoder has been given
	line   int64  // the number of the line being parsed
	err    error  // why from has no more
	hint   string // added to messages where the format was a guess

	afterCR      bool // a \n that comes next belongs to the line before
	addedNewline bool // the file's last line had no end
}

func newText(from io.Reader, name string, n *notes) *text {
	// One spare byte is for the longest line's \n, one for a missing last \n.
	const size = maxLineBytes + 2
	return &text{from: from, name: name, notes: n, line: 1, buffer: make([]byte, size, size+windowBytes)}
}

// refill moves what is unread to the front of the buffer and reads behind it.
func (t *text) refill() {
	if t.err != nil {
		return
	}
	end := copy(t.buffer, t.unread)
	for room := len(t.buffer) - 1; end < room && t.err == nil; {
		var n int
		n, t.err = fill(t.from, t.buffer[end:room])
		end += t.unifyLineEnds(t.buffer[end : end+n])
	}
	t.unread = t.buffer[:end]
	if errors.Is(t.err, io.EOF) {
		t.unread = bytes.TrimSuffix(t.unread, []byte{0x1a}) // how DOS ended a file
		if len(t.unread) > 0 && t.unread[len(t.unread)-1] != '\n' {
			t.unread, t.addedNewline = append(t.unread, '\n'), true
		}
	}
	if !isASCII(t.unread) {
		t.blankTypography()
	}
}

// unifyLineEnds turns CRLF and CR into \n and returns the new length.
func (t *text) unifyLineEnds(b []byte) int {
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
func (t *text) blankTypography() {
	for _, mark := range []string{
		"\ufeff", "\u200b", "\u00a0", "\u202f", "\u2002", "\u2003", "\u2009", "\u3000", "“", "”", "‘", "’",
	} {
		for at := 0; ; at += len(mark) {
			ahead := bytes.Index(t.unread[at:], []byte(mark))
			if ahead < 0 {
				break
			}
			if at += ahead; !separatesThousands(t.unread[:at], t.unread[at+len(mark):]) {
				copy(t.unread[at:at+len(mark)], "   ")
			}
		}
	}
}

// separatesThousands spots a no-break space inside 12 345. That one stays,
// so that the number is refused rather than read as two.
func separatesThousands(before, after []byte) bool {
	digits := len(after) - len(bytes.TrimLeft(after, "0123456789abcdefABCDEF"))
	return len(before) > 0 && isDigit(before[len(before)-1]) && digits == 3 && isDecimal(string(after[:3]))
}

// wholeLines returns the next stretch of the file, up to the end of a line.
func (t *text) wholeLines() ([]byte, error) {
	t.refill()
	return t.take(bytes.LastIndexByte(t.unread, '\n')+1, "line", maxLineBytes)
}

// wholeTokens returns the next stretch of the file, up to the end of a token.
func (t *text) wholeTokens() ([]byte, error) {
	t.refill()
	return t.take(afterLastGap(t.unread), "token", maxTokenBytes)
}

func afterLastGap(b []byte) int {
	n := len(b)
	for n > 0 && b[n-1] != '\n' && !isGap(b[n-1]) {
		n--
	}
	return n
}

func (t *text) take(n int, unit string, limit int) ([]byte, error) {
	switch {
	case n > 0:
		taken := t.unread[:n]
		t.unread = t.unread[n:]
		return taken, nil
	case t.err == nil:
		return nil, t.tooLong(t.unread, unit, limit)
	case errors.Is(t.err, io.EOF):
		return nil, io.EOF
	}
	return nil, fileError(atLine(t.name, t.line), t.err)
}

func (t *text) tooLong(found []byte, unit string, limit int) error {
	return mismatch(atLine(t.name, t.line), fmt.Sprintf("too long a %s, %s", unit, quote(string(found))),
		fmt.Sprintf("at most %d bytes", limit))
}

// skip drops the next n bytes.
func (t *text) skip(n int) {
	t.line += int64(bytes.Count(t.unread[:n], []byte("\n")))
	t.unread = t.unread[n:]
}

// isCutOff reports whether rest, which a decoder has yet to parse, is a last line that had no end.
func (t *text) isCutOff(rest []byte) bool {
	return t.addedNewline && nextLine(rest, 0) == len(rest)
}

// dropTitles skips the lines above the data, and says so.
func (t *text) dropTitles(titles []headLine) {
	t.noteTitles(titles)
	if len(titles) > 0 {
		t.skip(titles[len(titles)-1].end)
	}
}

func (t *text) noteTitles(titles []headLine) {
	if len(titles) > 0 {
		t.notes.add("skipped %s above the data, starting at line %d: %s",
			words.Count(len(titles), "title or header line"), titles[0].number, quote(titles[0].text))
	}
}

// unexpected is the error for the current line.
func (t *text) unexpected(found []byte, expected string) error {
	return mismatch(atLine(t.name, t.line), describe(string(found)), expected+t.hint)
}
