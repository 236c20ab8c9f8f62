package traces

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"
)

// Dinero IV has two formats, and both are hex by definition:
//
//	din   2 408ed4     a label and an address
//	xdin  r ff2f80 4   a letter, an address and a size
//
// It ignores the rest of a line.

func dinFormat() format {
	return format{
		name: "din", fits: fitsDin, start: startDin,
		holds: holds{addresses: true, writes: true, fetches: true}, newEncoder: eachLine("", appendDin),
	}
}

func xdinFormat() format {
	return format{
		name: "xdin", fits: fitsXdin, start: startXdin,
		holds: holds{addresses: true, writes: true, fetches: true, sizes: true}, newEncoder: eachLine("", appendXdin),
	}
}

// dineroKinds gives the kinds of the labels 0 to 5, which xdin spells as
// xdinLetters. A 3 is "miscellaneous" and counts as a read.
var dineroKinds = [...]kind{read, write, fetch, read, maintenance, maintenance}

const xdinLetters = "rwimcv"

func fitsDin(body []headLine) bool {
	if first := body[0].fields; len(body) == 1 && len(first) > 2 && all(first, isHex) {
		return false // a list, such as "3 b4 2b"
	}
	isPlainlyHex := func(l headLine) bool { return isDinLine(l) && len(l.fields[1]) > 1 && !isDecimal(l.fields[1]) }
	return several(body, isDinLine) || most(body, isPlainlyHex)
}

// isDinLine leaves out "1 2 3 4", which is a reference string far more often.
func isDinLine(l headLine) bool {
	if !l.parses(dinero{}.parseDin) {
		return false
	}
	isLong := len(l.fields[1]) >= 3
	if all(l.fields, isDecimal) {
		return len(l.fields) == 2 || len(l.fields) == 3 && isLong
	}
	return isLong || !most(l.fields[2:], isDecimal)
}

// hasMoreNumbers leaves out the one word of data that old din traces have.
func hasMoreNumbers(l headLine) bool {
	return len(l.fields) > 2 && all(l.fields, isDecimalOrFraction) || len(l.fields) > 3 && all(l.fields, isHex)
}

func startDin(in *input) (reading, error) {
	_, body := in.skipTitles()
	p := newDinero(in, body)
	advice := tableAdvice(body)
	if addresses := column(body, 1); in.base == 0 && !some(addresses, hasHexLetters) {
		others := "--radix 10 reads the address as decimal, and --format refs reads every number as a decimal block"
		if mayBeBinary(addresses) {
			others = "--radix 2 reads the address as binary"
		}
		in.doubt("each line is read as a Dinero label and a hex address; %s", others)
	}
	if mayBeRamulator(body) {
		in.doubt("%s", advice)
	} else if most(body, hasMoreNumbers) {
		in.doubt("all after the second field is ignored, as Dinero does; %s",
			cmp.Or(advice, "--format hex reads every number as an address"))
	}
	if in.isGuess {
		in.hint = " (the file looks like din; --format overrides that)"
		if mayBeRamulator(body) {
			in.hint = " (the file looks like din; " + advice + ")"
		}
	}
	l := &layout{opBefore: true, ignoresRest: true}
	l.allow("03", read, in.filter)
	l.allow("1", write, in.filter)
	l.allow("2", fetch, in.filter)
	return p.reading(in, p.parseDin, l), nil
}

// fitsXdin leaves to the hex format what only has the same shape.
func fitsXdin(body []headLine) bool {
	if !most(body, func(l headLine) bool { return l.parses(dinero{}.parseXdin) }) || !anyStartsWith(body, "rwim") {
		return false
	}
	third := thirdFields(body)
	hasSecondRecord := func(l headLine) bool { return len(l.fields) > 4 && isOperation(l.fields[3]) && isHex(l.fields[4]) }
	switch {
	case most(body, hasSecondRecord): // which would pass for the ignored rest of the line
		return false
	case !most(body, isHexLine) || anyStartsWith(body, "mcv"):
		return true
	case isSpelledAsXdin(body):
		return !areTimes(third) || len(distinct(third)) < manyValues
	}
	hasDecimalSizes := areSizes(third, 10) && !areSizes(third, 16)
	lacksSizes := some(body, func(l headLine) bool { return len(l.fields) == 2 && isHexLine(l) })
	return !lacksSizes && !hasDecimalSizes && !areTimes(third) && !areData(third) && !areSurelyDecimal(column(body, 1))
}

// isSpelledAsXdin recognises the very lines that Dinero's tools and ours write.
func isSpelledAsXdin(body []headLine) bool {
	line := regexp.MustCompile(`^[rwimcv] (0|[1-9a-f][0-9a-f]*) [1-9a-f][0-9a-f]*\n$`)
	return all(body, func(l headLine) bool { return line.MatchString(l.text) })
}

func startXdin(in *input) (reading, error) {
	_, body := in.skipTitles()
	p := newDinero(in, body)
	in.doubtHex(column(body, 1))
	sizes := thirdFields(those(body, func(l headLine) bool { return !anyStartsWith([]headLine{l}, "cv") }))
	switch {
	case !in.isGuess || len(sizes) == 0:
	case most(body, isGem5Line):
		in.doubt("addresses and sizes are read as hex, as Dinero writes them; --format gem5 reads them as decimal")
	case !areSizes(sizes, 16) && !areSizes(sizes, 10):
		in.doubtSizes(body)
	case all(sizes, isDecimal) && some(sizes, func(s string) bool { return len(s) > 1 }) && areSizes(sizes, 10):
		in.doubt("sizes are read as hex, as Dinero writes them; --format hex reads the sizes as decimal")
	}
	if in.isGuess && in.hint == "" {
		in.hint = " (the file looks like xdin; --format hex reads lines with or without a size)"
	}
	l := &layout{opBefore: true, sizeBase: 16, beforeSize: ' ', ignoresRest: true}
	l.allow("rmRM", read, in.filter)
	l.allow("wW", write, in.filter)
	l.allow("iI", fetch, in.filter)
	return p.reading(in, p.parseXdin, l), nil
}

type dinero struct{ radix }

// newDinero takes 0b for a prefix only if every address has it.
func newDinero(in *input, body []headLine) dinero {
	if in.isGuess && all(column(body, 1), is0bBinary) {
		return dinero{radix{base: 16}}
	}
	return dinero{in.ownRadix(16)}
}

func (p dinero) reading(in *input, parse lineParser, l *layout) reading {
	return reading{base: p.base, decoder: &lineDecoder{
		text: in.text, parse: parse, quick: l.reader(p.radix),
		skipped:     "skipped %s (Dinero's 4 and 5, or c and v), which the cache does not model",
		skippedNoun: "copy-back or invalidate record",
	}}
}

func (p dinero) parseDin(b []byte, rec *record) (length int, expected string) {
	i := skipGaps(b, 0)
	label := b[i] - '0'
	if label > 5 || !isGap(b[i+1]) {
		return 0, `a label from 0 to 5 and a hex address, as in "2 408ed4"`
	}
	address, i, ok := p.field(b, skipGaps(b, i+1))
	if !ok || startsFraction(b, i) {
		return 0, p.expected() + " after the label"
	}
	rec.kind, rec.address = dineroKinds[label], address
	return nextLine(b, i), ""
}

func (p dinero) parseXdin(b []byte, rec *record) (length int, expected string) {
	i := skipGaps(b, 0)
	label := strings.IndexByte(xdinLetters, lower(b[i]))
	if label < 0 || !isGap(b[i+1]) {
		return 0, `r, w, i, m, c or v, a hex address and a hex size, as in "r ff2f80 4"`
	}
	address, i, ok := p.field(b, skipGaps(b, i+1))
	if !ok {
		return 0, p.expected() + " after the letter"
	}
	sizeField := hexField
	if p.base == 10 { // where addresses are decimal, so are sizes
		sizeField = decimalField
	}
	size, i, ok := sizeField(b, skipGaps(b, i))
	if !ok || startsFraction(b, i) || (size > maxRecordSize && dineroKinds[label] != maintenance) {
		return 0, "a hex " + expectSize + " after the address"
	}
	rec.kind, rec.address, rec.size = dineroKinds[label], address, uint32(size)
	return nextLine(b, i), ""
}

// startsFraction catches "1,23E+11", of which all but the 1 would otherwise
// pass for the ignored rest of the line.
func startsFraction(b []byte, i int) bool {
	if b[i] != ',' {
		return false
	}
	_, end, _ := hexField(b, i+1)
	return b[end] == '+'
}

func appendDin(b []byte, rec record, _ int64) []byte {
	return strconv.AppendUint(append(b, "012"[rec.kind], ' '), rec.address, 16)
}

func appendXdin(b []byte, rec record, _ int64) []byte {
	b = strconv.AppendUint(append(b, opLetters[rec.kind], ' '), rec.address, 16)
	return strconv.AppendUint(append(b, ' '), uint64(rec.size), 16)
}
