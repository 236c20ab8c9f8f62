package traces

import "bytes"

// refsDecoder decodes a list of tokens. It never needs a whole line, so a
// reference string may be of any length.
type refsDecoder struct {
	*text
	names *nameTable // set if the tokens are names
	hex   bool       // set if they are hex addresses

	tokens    []byte // taken from text, not yet parsed
	inComment bool
	lastLine  int64 // where the last record was
}

func (r *Reader) startRefs(t *text, body []headLine) {
	tokens := fieldsOf(body)
	if names, numbers := count(tokens, mayBeName), count(tokens, isDecimal); names > numbers || names == numbers && mayBeName(tokens[0]) {
		r.names = newNameTable(t.notes)
		if _, phrase, found := quotedPhrase(body); found {
			t.notes.add("quotes do not join words: %s is read as %d names", quote(phrase), len(splitFields(phrase)))
		}
		if is0xHex(tokens[0]) {
			t.notes.add("tokens such as %s are read as names, not as addresses", quote(tokens[0]))
		}
	}
	r.decoder, r.blocks = &refsDecoder{text: t, names: r.names}, true
}

func (d *refsDecoder) decode(into []record) (n int, err error) {
	if len(d.tokens) == 0 {
		if d.tokens, err = d.wholeTokens(); err != nil {
			return 0, err
		}
	}
	b, i := d.tokens, 0
	if d.inComment {
		i = d.skipComment(b, 0)
	}
	for i < len(b) && n < len(into) {
		if isGap(b[i]) {
			i++
			continue
		}
		if b[i] == '\n' {
			d.line++
			i++
			continue
		}
		value, next, ok := d.number(b, i)
		if !ok || next-i > maxTokenBytes {
			if startsComment(b[i:]) {
				i = d.skipComment(b, i)
				continue
			}
			if d.isStarLine(b, i) {
				i++
				continue
			}
			next = fieldEnd(b, i+1)
			if value, err = d.name(b[i:next]); err != nil {
				return n, err
			}
		}
		into[n] = record{address: value, line: d.line}
		n++
		i, d.lastLine = next, d.line
	}
	d.tokens = b[i:]
	return n, nil
}

func (d *refsDecoder) number(b []byte, i int) (value uint64, next int, ok bool) {
	switch {
	case d.names != nil:
		return 0, i, false
	case d.hex:
		return hexField(b, i)
	}
	return decimalField(b, i)
}

// name numbers a token that is no number, or says why it cannot.
func (d *refsDecoder) name(token []byte) (uint64, error) {
	switch {
	case len(token) > maxTokenBytes:
		return 0, d.tooLong(token, "token", maxTokenBytes)
	case d.hex:
		return 0, d.unexpected(token, expectAddress)
	case d.names != nil:
		number, expected := d.names.number(token)
		if expected != "" {
			return 0, d.unexpected(token, expected)
		}
		return number, nil
	}
	expected := "a decimal block number of at most 64 bits"
	switch word := string(token); {
	case isHex(word) && hasDigit(word) && !isDecimal(word):
		expected += " (for hex addresses, use --format hex)"
		if startsName(word) { // such as A1
			expected += "; numbers and names cannot be mixed"
		}
	case mayBeName(word):
		expected += " (numbers and names cannot be mixed)"
	}
	return 0, d.unexpected(token, expected)
}

// skipComment goes to the end of the line, which may be beyond b.
func (d *refsDecoder) skipComment(b []byte, i int) int {
	length := bytes.IndexByte(b[i:], '\n')
	if d.inComment = length < 0; d.inComment {
		return len(b)
	}
	return i + length
}

// isStarLine recognises the lines of just * that LIRS traces have.
func (d *refsDecoder) isStarLine(b []byte, i int) bool {
	if b[i] != '*' || d.lastLine == d.line {
		return false
	}
	if i++; i < len(b) && b[i] != '\n' && !isGap(b[i]) {
		return false // a name, such as *p or *#p
	}
	for i < len(b) && isGap(b[i]) {
		i++
	}
	return i == len(b) || b[i] == '\n' || startsComment(b[i:])
}
