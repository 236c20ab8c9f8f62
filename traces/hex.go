package traces

import (
	"cmp"
	"fmt"
	"strconv"
)

// hexFormat is what people write by hand and print from their own programs:
// "1f40", "r 1f40", "1f40 R", "l 0x1f40 3", or a list of addresses. The base of
// bare numbers and the meaning of a third field follow from the evidence.
func hexFormat() format {
	return format{
		name: "hex", fits: fitsHex, start: startHex,
		holds: holds{addresses: true, writes: true, fetches: true}, newEncoder: eachLine("", appendHex),
	}
}

func fitsHex(body []headLine) bool {
	isMarked := func(l headLine) bool { return isHexLine(l) && (len(l.fields) > 1 || isPrefixed(l.fields[0])) }
	if most(body, isHexLine) && some(body, isMarked) {
		return true
	}
	list := listOf(body)
	if list.hasOperations() {
		return some(list.numbers, hasHexLetters)
	}
	return isHexList(body) && most(list.numbers, isPrefixed)
}

func isHexLine(l headLine) bool {
	if len(l.fields) > 1 && !some(l.fields[:2], isOperation) && !some(l.fields[:2], mayHaveData) {
		return false
	}
	return l.parses((&hexParser{text: &text{notes: &notes{}}, ignoresThird: true}).parse)
}

// mayHaveData tells the address in "1044 D" from the name in "A1 D".
func mayHaveData(field string) bool { return len(field) > 2 && isHex(field) && hasDigit(field) }

// isHexList recognises "0x10 0x20 0x30". Rows of two or three numbers may be no
// list: their columns could mean different things.
func isHexList(body []headLine) bool {
	return all(fieldsOf(body), isHex) && some(body, isHexRow) &&
		(len(body) == 1 || most(body, func(l headLine) bool { return len(l.fields) > 3 }))
}

func isHexRow(l headLine) bool { return len(l.fields) > 1 && all(l.fields, isHex) && !isHexLine(l) }

// hasHexRows recognises a list however it is wrapped, even with a damaged number.
func hasHexRows(body []headLine) bool {
	tokens := fieldsOf(body)
	return some(body, isHexRow) && most(tokens, isHex) && !some(tokens, isOperation) && !several(body, hasOperation)
}

func hasOperation(l headLine) bool { return len(l.fields) > 1 && isHexLine(l) }

func startHex(in *input) (reading, error) {
	titles, body := in.skipTitles()
	noteUnreadValues(in.notes, titles, func(value string) bool {
		return is0xHex(value) || isHex(value) && isHex(body[0].fields[0])
	})
	in.doubtCounts(body)
	// Short rows of numbers are a list only if the user has said how to read them.
	if listOf(body).hasOperations() || isHexList(body) || (!in.isGuess || in.base != 0) && hasHexRows(body) {
		return startHexList(in, body)
	}
	p := &hexParser{text: in.text, radix: in.hexUnlessDecimal(body, hexAddresses)}
	p.weighThird(in, body)
	in.doubtAddresses(body, p.radix)
	return reading{decoder: &lineDecoder{text: in.text, parse: p.parse, quick: p.readQuickly}, base: p.base}, nil
}

func startHexList(in *input, body []headLine) (reading, error) {
	list := listOf(body)
	bare := those(list.numbers, func(n string) bool { return !isPrefixed(n) && len(n) > 1 })
	base := cmp.Or(in.base, 16)
	if in.base == 0 && mustBeBinary(bare) {
		base = 2
	} else if in.isGuess && in.base == 0 && len(bare) > 0 && all(bare, isDecimal) {
		return reading{}, mismatch(atLine(in.name, body[0].number), quote(bare[0])+" among numbers with a prefix",
			"0x or 0b before each, or else --radix 10 or --radix 16")
	}
	if isTable(body) && !list.hasOperations() {
		in.notes.add("all %d numbers on each line are read as addresses; --csv-address N reads column N alone",
			len(body[0].fields))
	}
	d := &listDecoder{text: in.text, radix: radixOf(base, list.numbers), operations: list.operations}
	return reading{decoder: d, base: d.base}, nil
}

func hexAddresses(lines []headLine) (addresses []string) {
	for _, l := range lines {
		addresses = append(addresses, l.fields[addressField(l)])
	}
	return addresses
}

func addressField(l headLine) int {
	if len(l.fields) > 1 && isOperationOrData(l.fields[0]) && !isOperation(l.fields[1]) {
		return 1
	}
	return 0
}

// thirdFields leaves out the lengths of instructions, which may be any small number.
func thirdFields(body []headLine) []string {
	return column(those(body, func(l headLine) bool {
		return len(l.fields) > 2 && (len(l.fields[2]) > 2 || kindOf(l.fields[1-addressField(l)]) != fetch)
	}), 2)
}

// weighThird decides whether the number after the address and the operation is a size.
func (p *hexParser) weighThird(in *input, body []headLine) {
	has := func(l headLine) bool { return len(l.fields) > 2 }
	isLoadOrStore := func(l headLine) bool { return has(l) && countsInstructions(l.fields[1-addressField(l)][0]) }
	isWrite := func(l headLine) bool { return len(l.fields) > 1 && kindOf(l.fields[1-addressField(l)]) == write }
	values, with := thirdFields(body), those(body, has)
	p.isMixed = len(with) > 1 && len(body)-len(with) > 1
	switch {
	case len(values) == 0:
	case areSizes(values, 10):
		if some(with, isLoadOrStore) {
			in.notes.add("the number after the address of an l or s is not read as a size; %s reads it as one",
				columnFlags(body, true))
		}
	case all(with, isLoadOrStore):
		p.ignoresThird = all(values, isDecimal) || areData(values)
		in.hint += " (" + otherAddress + ")"
	case areTimes(values) && len(distinct(values)) >= manyValues:
		p.ignoresThird = true
	case areTimes(values), areData(values), all(with, isWrite) && !all(body, isWrite):
		p.ignoresThird, p.isMixed = true, len(with) < len(body)-1 || p.isMixed
		in.notes.add("the third field is ignored, as it looks like times or data; %s reads it as a size, and %s",
			columnFlags(body, true), otherAddress)
	default:
		in.doubtSizes(body)
	}
}

// countsInstructions reports whether an operation is l or s. Traces that say so
// count the instructions since the last access in their third field.
func countsInstructions(op byte) bool { return lower(op) == 'l' || lower(op) == 's' }

const otherAddress = "--csv-address 3 reads the third field as the address"

// doubtSizes is for a third field that is read as a size, but does not look like one.
func (in *input) doubtSizes(body []headLine) {
	advice := fmt.Sprintf("%s ignores it, and %s", columnFlags(body, false), otherAddress)
	in.notes.add("the third field is read as a size in bytes, but does not look like one; %s", advice)
	in.hint += " (if the third field is no size, " + advice + ")"
}

// columnFlags spells the flags that read lines of an address and an operation as a table.
func columnFlags(body []headLine, withSize bool) string {
	address := addressField(body[0])
	flags := fmt.Sprintf("--csv-address %d --csv-op %d", address+1, 2-address)
	if withSize {
		flags += " --csv-size 3"
	}
	if addresses := hexAddresses(body); all(addresses, isDecimal) && !some(addresses, isPadded) && !areSurelyDecimal(addresses) {
		flags += " --radix 16"
	}
	return flags
}

// doubtAddresses is for files that are hex byte addresses only by a narrow margin.
func (in *input) doubtAddresses(body []headLine, r radix) {
	addresses := hexAddresses(body)
	isPage := func(a string) bool { return isDecimal(a) && len(a) <= 2 }
	lettered := those(addresses, hasHexLetters)
	switch {
	case in.base != 0 || in.doubtRunTogether(fieldsOf(body)):
	case in.unit == unit{} && all(addresses, isPage) && !all(addresses, mayBeAlignedHex):
		in.doubt("the numbers are read as byte addresses; --unit block reads them as pages or blocks")
	case r.base == 16 && !some(body, hasOperation) && !all(addresses, isPrefixed) && len(lettered) > 0 && len(lettered) < manyValues:
		in.doubt("every number is read as a hex byte address, because of %s", quote(lettered[0]))
	}
}

// hexParser reads one record a line. The first sets the pattern, so that a line
// that has lost a field is noticed.
type hexParser struct {
	*text
	radix
	ignoresThird bool
	isMixed      bool // some lines have a third field and some have none

	started, notedBare bool
	first              hexShape
	quick              quickReader
}

type hexShape struct{ opBefore, opAfter, number bool }

func (p *hexParser) parse(b []byte, rec *record) (length int, expected string) {
	var shape hexShape
	start := skipGaps(b, 0)
	op := start
	kind, next, ok := operation(b, start)
	if !ok && lower(b[start]) == 'd' && (p.first.opBefore || !p.started) {
		kind, next, ok = operationOrData(b, start)
		ok = ok && classes[b[skipGaps(b, next)]] >= classDigit // alone, it is the address 0xd
	}
	if ok {
		rec.kind, start, shape.opBefore = kind, skipGaps(b, next), true
	}
	i := start
	if rec.address, i, ok = p.field(b, i); !ok {
		return 0, p.expected() + `, as in "r 1f40"`
	}

	length, ended := lineEnd(b, i)
	if !ended && !shape.opBefore {
		op = length
		if rec.kind, i, shape.opAfter = operationOrData(b, op); !shape.opAfter {
			return 0, "one hex address, with at most an operation (r, l, w, s, i or d) before or after it"
		}
		length, ended = lineEnd(b, i)
	}
	if !ended {
		shape.number = true
		if length, expected = p.third(b, length, b[op], rec); expected != "" {
			return 0, expected
		}
	}
	if !p.started || shape != p.first {
		return length, p.compare(shape, has0x(b, start), b)
	}
	return length, ""
}

func (p *hexParser) third(b []byte, start int, op byte, rec *record) (length int, expected string) {
	value, i, ok := radix{base: 10, paddedTo: anyWidth}.field(b, start)
	if !ok && p.ignoresThird {
		i = fieldEnd(b, start)
		ok = isHex(string(b[start:i])) || isFraction(string(b[start:i]))
	}
	length, ended := lineEnd(b, i)
	switch {
	case !ok || !ended:
		return 0, "at most one decimal number after the operation and the address"
	case p.ignoresThird || countsInstructions(op) && !has0x(b, start):
	case value > maxRecordSize || countsInstructions(op):
		return 0, "a decimal " + expectSize
	default:
		rec.size = uint32(value)
	}
	return length, ""
}

// compare checks a line whose shape is not that of the first record.
func (p *hexParser) compare(shape hexShape, prefixed bool, rest []byte) (expected string) {
	bare := hexShape{}
	switch {
	case !p.started:
		p.started, p.first = true, shape
	case shape == bare && (p.first.opAfter || p.first.number || !prefixed):
		return "an operation beside the address, as the first record has"
	case (shape == bare || p.first == bare) && !p.notedBare:
		p.notedBare = true
		p.notes.add("addresses without an operation are counted as reads")
	case shape.number == p.first.number || p.isMixed:
	case p.isCutOff(rest):
		return "as many fields as the first record has"
	default:
		p.isMixed = true
		p.notes.add("line %d has not as many fields as the first record; one without a size touches only its address", p.line)
	}
	return ""
}

// readQuickly takes the lines that have the shape of the first record, once parse has seen that.
func (p *hexParser) readQuickly(b []byte, into []Access, f *filter) (length, lines, accesses int) {
	if p.quick == nil && p.started {
		l := &layout{opBefore: p.first.opBefore, opAfter: p.first.opAfter, beforeSize: ' '}
		if p.first.number {
			l.sizeBase = 10
		}
		l.allow("lL", read, f)
		l.allow("sS", write, f)
		l.ignoreSizes()
		l.allow("rRdD", read, f)
		l.allow("wW", write, f)
		l.allow("iI", fetch, f)
		p.quick = l.reader(p.radix)
	}
	if p.quick == nil {
		return 0, 0, 0
	}
	return p.quick(b, into, f)
}

func appendHex(b []byte, rec record, _ int64) []byte {
	return strconv.AppendUint(append(b, opLetters[rec.kind], ' ', '0', 'x'), rec.address, 16)
}
