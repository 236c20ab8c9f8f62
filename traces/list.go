package traces

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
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

// list is the start of a file, taken as a list.
type list struct {
	numbers    []string // the tokens without their operations; names, if it is of names
	operations operationPlace
	isGlued    bool
}

func (l list) hasOperations() bool { return l.isGlued || l.operations != nowhere }

func listOf(body []headLine) list {
	plain := list{numbers: fieldsOf(body)}
	if all(plain.numbers, isHex) {
		return plain
	}
	tokens := those(plain.numbers, func(token string) bool { return token != "and" })
	isPair := func(pair []string) bool {
		return len(pair) == 2 && count(pair, isOperation) == 1 && count(pair, isHex) == 1
	}
	hasSeveral := func(l headLine) bool { return count(l.fields, isOperation) > 1 }
	if some(body, hasSeveral) && some(tokens, isAddress) && most(slices.Collect(slices.Chunk(tokens, 2)), isPair) {
		l := list{numbers: those(tokens, isHex), operations: afterNumbers}
		if isOperation(tokens[0]) {
			l.operations = beforeNumbers
		}
		return l
	}

	var numbers, glued []string
	for _, token := range tokens {
		number, _, found := cutGlued([]byte(token))
		if found && isAddress(string(number)) {
			token, glued = string(number), append(glued, token)
		}
		numbers = append(numbers, token)
	}
	// "R1 R2 R1" are names. With a W among them, or a plain number, they are not.
	startsWith := func(letter byte) func(string) bool { return func(t string) bool { return lower(t[0]) == letter } }
	areNames := len(glued) == len(tokens) && all(glued, isLetterAndNumber) &&
		(all(glued, startsWith('r')) || all(glued, startsWith('w')))
	if len(glued) == 0 || areNames || !nearlyAll(numbers, isHex) || !most(numbers, isAddress) {
		return plain
	}
	return list{numbers: numbers, isGlued: true}
}

func isLetterAndNumber(token string) bool { return !isDigit(token[0]) && isDecimal(token[1:]) }

// listDecoder never needs a whole line, so a list may be of any length.
type listDecoder struct {
	*text
	radix
	names      *nameTable // set if the tokens are names
	blocks     bool
	operations operationPlace

	tokens    []byte // taken from text, not yet parsed
	inComment bool
	lastLine  int64  // where the last record was
	half      record // what the first word of a pair said
	hasHalf   bool
}

func (d *listDecoder) decode(into []record) (n int, err error) {
	if len(d.tokens) == 0 {
		if d.tokens, err = d.wholeTokens(); errors.Is(err, io.EOF) && d.hasHalf {
			return 0, mismatch(atLine(d.name, d.half.line), "the end of the list", expectPairs)
		} else if err != nil {
			return 0, err
		}
	}
	b, i := d.tokens, 0
	if d.inComment {
		i = d.skipComment(b, 0)
	}
	for i < len(b) && n < len(into) {
		if isGap(b[i]) || b[i] == '\n' {
			if b[i] == '\n' {
				d.line++
			}
			i++
			continue
		}
		rec, next, isRecord := record{line: d.line}, i, false
		if d.names == nil && d.operations == nowhere {
			rec.address, next, isRecord = d.field(b, i)
		}
		switch {
		case isRecord && next-i <= maxTokenBytes:
		case startsComment(b[i:]):
			next = d.skipComment(b, i)
		case d.isStarLine(b, i):
			next = i + 1
		default:
			next = fieldEnd(b, i+1)
			if isRecord, err = d.parseToken(d.token(b, i, next), &rec); err != nil {
				return n, err
			}
		}
		if i = next; isRecord {
			into[n], d.lastLine = rec, d.line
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
	return withoutFullStop(b[i:end], d.lastLine == d.line || d.hasHalf)
}

const expectPairs = `an operation with each address, as in "r 0x10 w 0x20"; a size needs one record a line`

// parseToken reads whatever is not a plain number.
func (d *listDecoder) parseToken(token []byte, rec *record) (isRecord bool, err error) {
	var expected string
	switch {
	case len(token) > maxTokenBytes:
		return false, d.tooLong(token, "token", maxTokenBytes)
	case d.names != nil:
		rec.address, expected = d.names.number(token)
	case string(token) == "and":
		return false, nil
	case d.operations != nowhere:
		return d.parseHalf(token, rec)
	default:
		number, kind, isGlued := cutGlued(token)
		if !isGlued {
			number = token
		}
		if rec.address, isRecord = d.whole(number); !isRecord {
			expected = d.expectedInstead(string(token))
		}
		rec.kind = kind
	}
	if expected != "" {
		return false, d.unexpected(token, expected)
	}
	return true, nil
}

// parseHalf reads one word of a pair, and makes the record after the second.
func (d *listDecoder) parseHalf(token []byte, rec *record) (isRecord bool, err error) {
	var ok bool
	if wantsOperation := d.hasHalf == (d.operations == afterNumbers); wantsOperation {
		var buffer [16]byte
		d.half.kind, _, ok = operation(append(lowerWord(&buffer, token), '\n'), 0)
	} else {
		d.half.address, ok = d.whole(token)
	}
	if !ok {
		return false, d.unexpected(token, expectPairs)
	}
	d.half.line, d.hasHalf = d.line, !d.hasHalf
	*rec = d.half
	return !d.hasHalf, nil
}

func (d *listDecoder) expectedInstead(token string) string {
	if !d.blocks || d.base != 10 {
		return d.expected()
	}
	expected := "a decimal block number of at most 64 bits"
	switch {
	case isBits(token):
		expected += " (for binary addresses, use --radix 2)"
	case isHex(token) && hasDigit(token) && !isDecimal(token):
		expected += " (for hex addresses, use --format hex)"
		if startsName(token) { // such as A1
			expected += "; numbers and names cannot be mixed"
		}
	case mayBeName(token):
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
	return b[i] == '*' && d.lastLine != d.line && fieldEnd(b, i) == i+1 && isLastInLine(b, i+1)
}

func isLastInLine(b []byte, i int) bool {
	for i < len(b) && isGap(b[i]) {
		i++
	}
	return i == len(b) || b[i] == '\n' || startsComment(b[i:])
}

// readQuickly takes numbers that each have one gap or line end after them, and perhaps a space.
func (d *listDecoder) readQuickly(into []Access, f *filter) (accesses, records int) {
	if d.names != nil || d.operations != nowhere || d.inComment || !f.wanted[read] {
		return 0, 0
	}
	b, i, n, highest := d.tokens, 0, 0, f.highest()
	for ; i < len(b) && (b[i] == '\n' || isGap(b[i])); i++ { // decode stops right after a token
		if b[i] == '\n' {
			d.line++
		}
	}
	for inDecimal := d.base == 10; i < len(b) && n < len(into); n++ {
		w, prefix := windowAt(b, i), 0
		var value uint64
		var digits int
		switch {
		case inDecimal:
			value, digits = w.decimal()
		case w[0] == '0' && w[1] == 'x':
			value, digits = windowAt(b, i+2).hex()
			prefix = 2
		}
		after := w.char(prefix + digits)
		if digits == 0 || after != '\n' && !isGap(after) || value > highest {
			break
		}
		into[n], d.lastLine = Access{Address: value}, d.line
		if i += prefix + digits + 1; after == '\n' {
			d.line++
		} else if i < len(b) && b[i] == ' ' {
			i++
		}
	}
	d.tokens = b[i:]
	return n, n
}

// quotedPhrase finds several names in one pair of quotes, unless those hold the whole list.
func quotedPhrase(body []headLine) (line headLine, phrase string, found bool) {
	tokens := len(fieldsOf(body))
	for _, line := range body {
		text, _, _ := strings.Cut(line.text, " #")
		text, _, _ = strings.Cut(text, " //")
		for _, part := range quotedParts(strings.ReplaceAll(text, "'", `"`)) {
			words := splitFields(part)
			isClosed := !strings.HasSuffix(part, "\n")
			if isClosed && len(words) > 1 && len(words) < min(tokens, headFields) && some(words, mayBeName) {
				return line, part, true
			}
		}
	}
	return line, "", false
}
