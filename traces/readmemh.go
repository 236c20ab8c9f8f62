package traces

import (
	"bytes"
	"errors"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// readmemhFormat is what a Verilog test bench loads with $readmemh: hex words,
// in which _ is ignored, and comments as in C. "@10" is the index of the next
// word in the bench's array, and no access. Each word is read as an address.
func readmemhFormat() format {
	return format{
		name: "readmemh", isMarked: isReadmemh, start: startReadmemh, holds: holds{addresses: true},
		newEncoder: eachLine("@0\n", func(b []byte, rec record, _ int64) []byte { return strconv.AppendUint(b, rec.address, 16) }),
	}
}

// readmemhWords returns the tokens outside comments, and whether one of those was in /* */.
func readmemhWords(lines []headLine) (tokens []string, hasBlockComment bool) {
	var text strings.Builder
	for _, l := range lines {
		text.WriteString(l.text)
	}
	comment := regexp.MustCompile(`//.*|#.*|/\*(?s:.*?)(\*/|\z)`)
	tokens = splitFields(comment.ReplaceAllStringFunc(text.String(), func(c string) string {
		hasBlockComment = hasBlockComment || c[0] == '/' && c[1] == '*'
		return " "
	}))
	return tokens, hasBlockComment
}

// readmemhTitles stops at a comment, whose end must be found first.
func readmemhTitles(h head) []headLine {
	titles, _ := h.splitTitles()
	if at := slices.IndexFunc(titles, func(l headLine) bool { return strings.Contains(l.text, "/*") }); at >= 0 {
		return titles[:at]
	}
	return titles
}

func isReadmemh(h head) bool {
	if !some(h.lines, func(l headLine) bool { return strings.ContainsAny(l.text, "@_*") }) {
		return false
	}
	tokens, hasBlockComment := readmemhWords(h.lines[len(readmemhTitles(h)):])
	isIndex := func(token string) bool { return token[0] == '@' && isBareHex(strings.ReplaceAll(token[1:], "_", "")) }
	isWord := func(token string) bool {
		return isIndex(token) || strings.Trim(strings.ToLower(token), "0123456789abcdef_xz") == ""
	}
	// Not "a_1", which is a name, nor "1_000", which is decimal.
	grouped := regexp.MustCompile(`^(?i)(0[xb])?[0-9a-f]+((_[0-9a-f]{4})+|(_[0-9a-f]{8})+|(_[0-9a-f]{2}){3})$`)
	isGrouped := func(token string) bool { return grouped.MatchString(token) && hasDigit(token) }
	hasMark := some(tokens, isIndex) && !all(tokens, isIndex) || some(tokens, isGrouped) && most(tokens, startsWithDigitOrIsLong) ||
		hasBlockComment && some(tokens, hasDigit)
	return hasMark && several(append(tokens, "0"), isWord)
}

func startsWithDigitOrIsLong(token string) bool {
	return isDigit(token[0]) || len(token) >= len("ffff_0000")
}

type readmemhDecoder struct {
	lineDecoder
	radix
	index       uint64 // of the next word
	commentLine int64  // where a /* is that has not been closed, or 0
	word        []byte
}

func startReadmemh(in *input) (reading, error) {
	in.dropTitles(readmemhTitles(in.head))
	tokens, _ := readmemhWords(in.linesInView())
	var words []string
	for _, token := range those(tokens, func(token string) bool { return token[0] != '@' }) {
		words = append(words, strings.ReplaceAll(token, "_", ""))
	}
	d := &readmemhDecoder{radix: radixOf(16, words)}
	switch words = those(words, isHex); {
	case in.base != 0:
		d.radix = radixOf(in.base, words)
	case mustBeBinary(words): // as for $readmemb
		d.radix = radix{base: 2}
	case mayBeBinary(words) || !most(words, isPadded):
		in.doubtHex(words)
	}
	d.lineDecoder = lineDecoder{text: in.text, parse: d.parseLine}
	return reading{decoder: d, base: d.base}, nil
}

func (d *readmemhDecoder) decode(into []record) (int, error) {
	n, err := d.lineDecoder.decode(into)
	if errors.Is(err, io.EOF) && d.commentLine != 0 {
		return n, mismatch(atLine(d.name, d.commentLine), "a /* that is never closed", "a */ after it")
	}
	return n, err
}

func (d *readmemhDecoder) parseLine(b []byte, rec *record) (length int, expected string) {
	rec.kind = noRecord
	length = nextLine(b, 0)
	for i := 0; ; {
		if d.commentLine != 0 {
			end := bytes.Index(b[i:length], []byte("*/"))
			if end < 0 {
				return length, ""
			}
			i, d.commentLine = i+end+2, 0
		}
		field, next := nextField(b, i)
		if before, _, found := bytes.Cut(field, []byte("/")); found && len(before) > 0 { // a comment needs no space before it
			field, next = before, next-len(field)+len(before)
		}
		switch i = next; {
		case len(field) == 0:
			return length, ""
		case hasPrefix(field, "/*"):
			i, d.commentLine = next-len(field)+2, d.line
		default:
			if expected = d.parseWord(field, rec); expected != "" {
				return 0, expected
			}
		}
	}
}

func (d *readmemhDecoder) parseWord(field []byte, rec *record) (expected string) {
	d.word = d.word[:0]
	for _, c := range field {
		if c != '_' {
			d.word = append(d.word, c)
		}
	}
	if field[0] == '@' {
		index, ok := radix{16, anyWidth}.whole(d.word[1:])
		if !ok {
			return "a hex index after @"
		}
		if index < d.index {
			d.notes.add("an @ goes back to an earlier index; the words are read in the file's order, " +
				"where $readmemh would store them in the array's")
		}
		d.index = index
		return ""
	}
	address, ok := d.whole(d.word)
	if !ok {
		return d.expected() + " in each word, with no unknown digit such as x or z"
	}
	d.index++
	d.also(rec, record{address: address})
	return ""
}
