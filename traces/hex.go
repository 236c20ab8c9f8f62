package traces

import (
	"bytes"
	"slices"
)

// newHexDecoder reads short rows of numbers as a list only if the user chose the format.
func newHexDecoder(t *text, body []headLine, chosen bool) decoder {
	if isHexList(body) || chosen && hasHexRows(body) {
		if isTable(body) {
			t.notes.add("all %d numbers on each line are read as addresses; --csv-address N reads column N alone", len(body[0].fields))
		}
		return &refsDecoder{text: t, hex: true}
	}
	p := &hexParser{notes: t.notes}
	return &lineDecoder{text: t, parse: p.parse, quick: quickHex(p)}
}

// isHexList recognises "0x10 0x20 0x30". Rows of two or three numbers may be no
// list: their columns could mean different things.
func isHexList(body []headLine) bool {
	return all(fieldsOf(body), isHex) && slices.ContainsFunc(body, func(l headLine) bool { return len(l.fields) > 1 }) &&
		(len(body) == 1 || most(body, func(l headLine) bool { return len(l.fields) > 3 }))
}

func isHexRow(l headLine) bool { return len(l.fields) > 1 && all(l.fields, isHex) }

// hasHexRows recognises a list however it is wrapped, even with a damaged number.
func hasHexRows(body []headLine) bool {
	tokens := fieldsOf(body)
	return slices.ContainsFunc(body, isHexRow) && most(tokens, isHex) && !slices.ContainsFunc(tokens, isOperation)
}

// hexParser reads "1f40", "r 1f40", "1f40 R" and "l 0x1f40 3". The first
// record sets the pattern, so that a line that has lost a field is noticed.
type hexParser struct {
	notes     *notes
	started   bool
	first     hexShape
	notedBare bool
}

type hexShape struct{ opBefore, opAfter, number bool }

func (p *hexParser) parse(b []byte, rec *record) (length int, expected string) {
	var shape hexShape
	var ok bool
	start := skipGaps(b, 0)
	op := start
	if kind, next, found := operation(b, start); found {
		rec.kind, start, shape.opBefore = kind, skipGaps(b, next), true
	}
	i := start
	if rec.address, i, ok = hexField(b, i); !ok {
		return 0, expectAddress + `, as in "r 1f40"`
	}

	length, ended := lineEnd(b, i)
	if !ended && !shape.opBefore {
		op = length
		if rec.kind, i, shape.opAfter = operation(b, op); !shape.opAfter {
			return 0, "one hex address, with at most an operation (r, l, w, s or i) before or after it"
		}
		length, ended = lineEnd(b, i)
	}
	if !ended {
		shape.number = true
		if length, expected = p.lastNumber(b, length, lower(b[op]), rec); expected != "" {
			return 0, expected
		}
	}
	if !p.started || shape != p.first {
		return length, p.compare(shape, has0x(b, start))
	}
	return length, ""
}

// lastNumber reads the third field. Traces that say l and s count the
// instructions since the last access there; elsewhere it is a size.
func (p *hexParser) lastNumber(b []byte, i int, op byte, rec *record) (length int, expected string) {
	value, i, ok := decimalField(b, i)
	length, ended := lineEnd(b, i)
	if !ok || !ended {
		return 0, "at most one decimal number after the operation and the address"
	}
	note := "the number after the address of an l or s is not read as a size; --format lackey reads it as one"
	if op != 'l' && op != 's' {
		if value > maxRecordSize {
			return 0, "a " + expectSize
		}
		rec.size, note = uint32(value), "the third field is read as a size in bytes, in decimal"
	}
	if !p.started {
		p.notes.add("%s", note)
	}
	return length, ""
}

// compare checks a line whose shape is not that of the first record.
func (p *hexParser) compare(shape hexShape, prefixed bool) (expected string) {
	bare := hexShape{}
	switch {
	case !p.started:
		p.started, p.first = true, shape
	case shape.number != p.first.number:
		return "as many fields as the first record has"
	case shape == bare && (p.first.opAfter || !prefixed):
		return "an operation beside the address, as the first record has"
	case (shape == bare || p.first == bare) && !p.notedBare:
		p.notedBare = true
		p.notes.add("addresses without an operation are counted as reads")
	}
	return ""
}

// operation parses r, l, w, s, i or a word that one of them stands for.
func operation(b []byte, i int) (k kind, next int, ok bool) {
	switch lower(b[i]) {
	case 'r', 'l':
		k = read
	case 'w', 's':
		k = write
	case 'i', 'f':
		k = fetch
	default:
		return read, i, false
	}
	if lower(b[i]) != 'f' && (isGap(b[i+1]) || b[i+1] == '\n' || b[i+1] == '#') {
		return k, i + 1, true
	}
	word, _, _ := bytes.Cut(b[i:fieldEnd(b, i)], []byte("#"))
	var buffer [16]byte
	switch string(lowerWord(&buffer, word)) {
	case "read", "rd", "load", "ld", "write", "wr", "store", "st", "inst", "instr", "instruction", "ifetch", "fetch":
		return k, i + len(word), true
	}
	return read, i, false
}

// lowerWord lowers a short word without allocating. A long one gives nothing.
func lowerWord(buffer *[16]byte, word []byte) []byte {
	if len(word) > len(buffer) {
		return nil
	}
	for i, c := range word {
		if 'A' <= c && c <= 'Z' {
			c = lower(c)
		}
		buffer[i] = c
	}
	return buffer[:len(word)]
}
