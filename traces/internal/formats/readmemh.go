package formats

import (
	"bytes"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/wayout/wayout/traces/internal/record"
	"github.com/wayout/wayout/traces/internal/scan"
)

// readmemhFormat is what a Verilog test bench loads with $readmemh: hex words,
// in which _ is ignored, and comments as in C. "@10" is the index of the next
// word in the bench's array, and no access. Each word is read as an address.
func readmemhFormat() Format {
	return Format{
		Name: "readmemh", IsMarked: isReadmemh, Start: startReadmemh, Holds: Holds{Addresses: true},
		NewEncoder: eachLine("@0\n", appendReadmemh),
	}
}

// readmemhWords returns the tokens outside comments, and whether one of those was in /* */.
func readmemhWords(lines scan.Lines) (tokens scan.Tokens, hasBlockComment bool) {
	var text strings.Builder
	for _, l := range lines {
		text.WriteString(l.Text)
	}
	comment := regexp.MustCompile(`//.*|#.*|/\*(?s:.*?)(\*/|\z)`)
	tokens = scan.SplitFields(comment.ReplaceAllStringFunc(text.String(), func(c string) string {
		hasBlockComment = hasBlockComment || c[0] == '/' && c[1] == '*'
		return " "
	}))
	return tokens, hasBlockComment
}

// readmemhTitles stops at a comment, whose end must be found first.
func readmemhTitles(h scan.Head) scan.Lines {
	titles, _ := h.SplitTitles()
	if at := slices.IndexFunc(titles, func(l scan.Line) bool { return strings.Contains(l.Text, "/*") }); at >= 0 {
		return titles[:at]
	}
	return titles
}

func isReadmemh(h scan.Head) bool {
	if !h.Lines.Some(func(l scan.Line) bool { return strings.ContainsAny(l.Text, "@_*") }) {
		return false
	}
	tokens, hasBlockComment := readmemhWords(h.Lines[len(readmemhTitles(h)):])
	isIndex := func(token string) bool {
		return token[0] == '@' && scan.IsBareHex(strings.ReplaceAll(token[1:], "_", ""))
	}
	isWord := func(token string) bool {
		return isIndex(token) || strings.Trim(strings.ToLower(token), "0123456789abcdef_xz") == ""
	}
	// Not "a_1", which is a name, nor "1_000", which is decimal.
	grouped := regexp.MustCompile(`^(?i)(0[xb])?[0-9a-f]+((_[0-9a-f]{4})+|(_[0-9a-f]{8})+|(_[0-9a-f]{2}){3})$`)
	isGrouped := func(token string) bool { return grouped.MatchString(token) && scan.HasDigit(token) }
	hasIndex := tokens.Some(isIndex) && !tokens.All(isIndex)
	hasGroups := tokens.Some(isGrouped) && tokens.Most(startsWithDigitOrIsLong)
	hasMark := hasIndex || hasGroups || hasBlockComment && tokens.Some(scan.HasDigit)
	return hasMark && append(tokens, "0").Several(isWord)
}

func startsWithDigitOrIsLong(token string) bool {
	return scan.IsDigit(token[0]) || len(token) >= len("ffff_0000")
}

type readmemhDecoder struct {
	*scan.LineDecoder
	scan.Radix
	index       uint64 // of the next word
	commentLine int64  // where a /* is that has not been closed, or 0
	word        []byte
}

func startReadmemh(in *Input) (Reading, error) {
	in.DropTitles(readmemhTitles(in.Head))
	tokens, _ := readmemhWords(in.LinesInView())
	var words scan.Tokens
	for _, token := range tokens.Those(func(token string) bool { return token[0] != '@' }) {
		words = append(words, strings.ReplaceAll(token, "_", ""))
	}
	d := &readmemhDecoder{Radix: in.radixOf(16, words)}
	switch words = words.Those(scan.IsHex); {
	case in.Base != 0:
		d.Radix = in.radixOf(in.Base, words)
	case scan.MustBeBinary(words): // as for $readmemb
		d.Radix = scan.Radix{Base: 2}
	case scan.MayBeBinary(words) || !words.Most(scan.IsPadded):
		in.doubtHex(words)
	}
	d.LineDecoder = in.ByLine(d.parseLine)
	d.AtEnd = func(bool) error {
		if d.commentLine != 0 {
			return record.Mismatch(record.AtLine(d.Name, d.commentLine), "a /* that is never closed", "a */ after it")
		}
		return nil
	}
	return Reading{Decoder: d, Base: d.Base}, nil
}

func (d *readmemhDecoder) parseLine(b []byte, rec *record.Record) (length int, expected string) {
	rec.Kind = record.NoRecord
	length = scan.NextLine(b, 0)
	for i := 0; ; {
		if d.commentLine != 0 {
			end := bytes.Index(b[i:length], []byte("*/"))
			if end < 0 {
				return length, ""
			}
			i, d.commentLine = i+end+2, 0
		}
		field, next := scan.NextField(b, i)
		// a comment needs no space before it
		if before, _, found := bytes.Cut(field, []byte("/")); found && len(before) > 0 {
			field, next = before, next-len(field)+len(before)
		}
		switch i = next; {
		case len(field) == 0:
			return length, ""
		case bytes.HasPrefix(field, []byte("/*")):
			i, d.commentLine = next-len(field)+2, d.Line
		default:
			if expected = d.parseWord(field, rec); expected != "" {
				return 0, expected
			}
		}
	}
}

func (d *readmemhDecoder) parseWord(field []byte, rec *record.Record) (expected string) {
	d.word = d.word[:0]
	for _, c := range field {
		if c != '_' {
			d.word = append(d.word, c)
		}
	}
	if field[0] == '@' {
		index, ok := scan.Radix{Base: 16, PaddedTo: scan.AnyWidth}.Whole(d.word[1:])
		if !ok {
			return "a hex index after @"
		}
		if index < d.index {
			d.Notes.Add("an @ goes back to an earlier index; the words are read in the file's order, " +
				"where $readmemh would store them in the array's")
		}
		d.index = index
		return ""
	}
	address, ok := d.Whole(d.word)
	if !ok {
		return d.Expected() + " in each word, with no unknown digit such as x or z"
	}
	d.index++
	d.Also(rec, record.Record{Address: address})
	return ""
}

func appendReadmemh(b []byte, rec record.Record, _ int64) []byte {
	return strconv.AppendUint(b, rec.Address, 16)
}
