package formats

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/wayout/wayout/traces/internal/record"
	"github.com/wayout/wayout/traces/internal/scan"
)

// A list has any number of references to a line, as exercises print them:
// "7, 0, 1.", "A B C", "0x10 0x20", "1r 0w" or "R 0x10, W 0x20".

// operationPlace says where a list has its operations as words of their own.
type operationPlace int

const (
	nowhere operationPlace = iota // though they may be glued to the numbers
	beforeNumbers
	afterNumbers
)

// List is the start of a file, taken as a list.
type List struct {
	numbers    scan.Tokens // the tokens without their operations; names, if it is of names
	operations operationPlace
	IsGlued    bool
}

// HasOperations reports whether the list tells reads from writes.
func (l List) HasOperations() bool { return l.IsGlued || l.operations != nowhere }

// ListOf takes the operations, if there are any, off the numbers.
func ListOf(body scan.Lines) List {
	plain := List{numbers: scan.FieldsOf(body)}
	if plain.numbers.All(scan.IsHex) {
		return plain
	}
	tokens := plain.numbers.Those(func(token string) bool { return token != "and" })
	isPair := func(pair scan.Tokens) bool {
		return len(pair) == 2 && pair.Count(scan.IsOperation) == 1 && pair.Count(scan.IsHex) == 1
	}
	hasSeveral := func(l scan.Line) bool { return l.Fields.Count(scan.IsOperation) > 1 }
	pairs := scan.List[scan.Tokens](slices.Collect(slices.Chunk(tokens, 2)))
	if body.Some(hasSeveral) && tokens.Some(scan.IsAddress) && pairs.Most(isPair) {
		l := List{numbers: tokens.Those(scan.IsHex), operations: afterNumbers}
		if scan.IsOperation(tokens[0]) {
			l.operations = beforeNumbers
		}
		return l
	}

	var numbers, glued scan.Tokens
	for _, token := range tokens {
		number, _, found := scan.CutGlued([]byte(token))
		if found && scan.IsAddress(string(number)) {
			token, glued = string(number), append(glued, token)
		}
		numbers = append(numbers, token)
	}
	// "R1 R2 R1" are names. With a W among them, or a plain number, they are not.
	isRead := func(token string) bool { return scan.Lower(token[0]) == 'r' }
	areNames := len(glued) == len(tokens) && glued.All(isLetterAndNumber) &&
		(glued.All(isRead) || !glued.Some(isRead))
	if len(glued) == 0 || areNames || !numbers.NearlyAll(scan.IsHex) || !numbers.Most(scan.IsAddress) {
		return plain
	}
	return List{numbers: numbers, IsGlued: true}
}

func isLetterAndNumber(token string) bool {
	return !scan.IsDigit(token[0]) && scan.IsDecimal(token[1:])
}

// listDecoder never needs a whole line, so a list may be of any length.
type listDecoder struct {
	*scan.Text
	scan.Radix
	names      *scan.Names // set if the tokens are names
	blocks     bool
	operations operationPlace

	tokens    []byte // taken from text, not yet parsed
	inComment bool
	lastLine  int64         // where the last record was
	half      record.Record // what the first word of a pair said
	hasHalf   bool
}

func (d *listDecoder) Decode(into []record.Record) (n int, err error) {
	if len(d.tokens) == 0 {
		if d.tokens, err = d.WholeTokens(); errors.Is(err, io.EOF) && d.hasHalf {
			return 0, record.Mismatch(record.AtLine(d.Name, d.half.Line), "the end of the list", expectPairs)
		} else if err != nil {
			return 0, err
		}
	}
	b, i := d.tokens, 0
	if d.inComment {
		i = d.skipComment(b, 0)
	}
	for i < len(b) && n < len(into) {
		if scan.IsGap(b[i]) || b[i] == '\n' {
			if b[i] == '\n' {
				d.Line++
			}
			i++
			continue
		}
		rec, next, isRecord := record.Record{Line: d.Line}, i, false
		if d.names == nil && d.operations == nowhere {
			rec.Address, next, isRecord = d.Field(b, i)
		}
		switch {
		case isRecord && next-i <= record.MaxTokenBytes:
		case scan.StartsComment(b[i:]):
			next = d.skipComment(b, i)
		case d.isStarLine(b, i):
			next = i + 1
		default:
			next = scan.FieldEnd(b, i+1)
			if isRecord, err = d.parseToken(d.token(b, i, next), &rec); err != nil {
				return n, err
			}
		}
		if i = next; isRecord {
			into[n], d.lastLine = rec, d.Line
			n++
		}
	}
	d.tokens = b[i:]
	return n, nil
}

// token drops a full stop, unless it may be that of "1." above a first exercise.
func (d *listDecoder) token(b []byte, i, end int) []byte {
	if b[end-1] != '.' || d.lastLine == 0 && !d.hasHalf || !isLastInLine(b, end) {
		return b[i:end]
	}
	return scan.WithoutFullStop(b[i:end], d.lastLine == d.Line || d.hasHalf)
}

const expectPairs = `an operation with each address, as in "r 0x10 w 0x20"; a size needs one record a line`

// parseToken reads whatever is not a plain number.
func (d *listDecoder) parseToken(token []byte, rec *record.Record) (isRecord bool, err error) {
	var expected string
	switch {
	case len(token) > record.MaxTokenBytes:
		return false, d.TooLong(token, "token", record.MaxTokenBytes)
	case d.names != nil:
		rec.Address, expected = d.names.Number(token)
	case string(token) == "and":
		return false, nil
	case d.operations != nowhere:
		return d.parseHalf(token, rec)
	default:
		number, kind, isGlued := scan.CutGlued(token)
		if !isGlued {
			number = token
		}
		if rec.Address, isRecord = d.Whole(number); !isRecord {
			expected = d.expectedInstead(string(token))
		}
		rec.Kind = kind
	}
	if expected != "" {
		return false, d.Unexpected(token, expected)
	}
	return true, nil
}

// parseHalf reads one word of a pair, and makes the record after the second.
func (d *listDecoder) parseHalf(token []byte, rec *record.Record) (isRecord bool, err error) {
	var ok bool
	if wantsOperation := d.hasHalf == (d.operations == afterNumbers); wantsOperation {
		var buffer [16]byte
		d.half.Kind, _, ok = scan.Operation(append(scan.LowerWord(&buffer, token), '\n'), 0)
	} else {
		d.half.Address, ok = d.Whole(token)
	}
	if !ok {
		return false, d.Unexpected(token, expectPairs)
	}
	d.half.Line, d.hasHalf = d.Line, !d.hasHalf
	*rec = d.half
	return !d.hasHalf, nil
}

func (d *listDecoder) expectedInstead(token string) string {
	if !d.blocks || d.Base != 10 {
		return d.Expected()
	}
	expected := "a decimal block number of at most 64 bits"
	switch {
	case scan.IsBits(token):
		expected += " (for binary addresses, use --radix 2)"
	case scan.IsHex(token) && scan.HasDigit(token) && !scan.IsDecimal(token):
		expected += " (for hex addresses, use --format hex)"
		if scan.StartsName(token) { // such as A1
			expected += "; numbers and names cannot be mixed"
		}
	case scan.MayBeName(token):
		expected += " (numbers and names cannot be mixed)"
	}
	return expected
}

// skipComment goes to the end of the line, which may be beyond b.
func (d *listDecoder) skipComment(b []byte, i int) int {
	length := bytes.IndexByte(b[i:], '\n')
	if d.inComment = length < 0; d.inComment {
		return len(b)
	}
	return i + length
}

// isStarLine recognises the lines of just * that LIRS traces have, but no name such as *p.
func (d *listDecoder) isStarLine(b []byte, i int) bool {
	return b[i] == '*' && d.lastLine != d.Line && scan.FieldEnd(b, i) == i+1 && isLastInLine(b, i+1)
}

func isLastInLine(b []byte, i int) bool {
	for i < len(b) && scan.IsGap(b[i]) {
		i++
	}
	return i == len(b) || b[i] == '\n' || scan.StartsComment(b[i:])
}

// ReadQuickly takes numbers that each have one gap or line end after them, and perhaps a space.
func (d *listDecoder) ReadQuickly(into []record.Access, f *record.Filter) (accesses, records int) {
	if d.names != nil || d.operations != nowhere || d.inComment || !f.Wanted[record.Read] {
		return 0, 0
	}
	b, i, n, highest := d.tokens, 0, 0, f.Highest()
	for ; i < len(b) && (b[i] == '\n' || scan.IsGap(b[i])); i++ { // decode stops right after a token
		if b[i] == '\n' {
			d.Line++
		}
	}
	for ; i < len(b) && n < len(into); n++ {
		w, prefix := scan.WindowAt(b, i), 0
		var value uint64
		var digits int
		switch {
		case d.Base == 10:
			value, digits = w.Decimal()
		case w[0] == '0' && w[1] == 'x':
			value, digits = scan.WindowAt(b, i+2).Hex()
			prefix = 2
		}
		after := w.Char(prefix + digits)
		if digits == 0 || after != '\n' && !scan.IsGap(after) || value > highest {
			break
		}
		into[n], d.lastLine = record.Access{Address: value}, d.Line
		if i += prefix + digits + 1; after == '\n' {
			d.Line++
		} else if i < len(b) && b[i] == ' ' {
			i++
		}
	}
	d.tokens = b[i:]
	return n, n
}

// QuotedPhrase finds several names in one pair of quotes, unless those hold the whole list.
func QuotedPhrase(body scan.Lines) (line scan.Line, phrase string, found bool) {
	tokens := len(scan.FieldsOf(body))
	for _, line := range body {
		text, _, _ := strings.Cut(line.Text, " #")
		text, _, _ = strings.Cut(text, " //")
		for _, part := range scan.QuotedParts(strings.ReplaceAll(text, "'", `"`)) {
			words := scan.SplitFields(part)
			isClosed := !strings.HasSuffix(part, "\n")
			if isClosed && len(words) > 1 && len(words) < min(tokens, scan.HeadFields) && words.Some(scan.MayBeName) {
				return line, part, true
			}
		}
	}
	return line, "", false
}
