package formats

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"

	"github.com/wayout/wayout/traces/internal/record"
	"github.com/wayout/wayout/traces/internal/scan"
)

// Dinero IV has two formats, and both are hex by definition:
//
//	din   2 408ed4     a label and an address
//	xdin  r ff2f80 4   a letter, an address and a size
//
// It ignores the rest of a line.

func dinFormat() Format {
	return Format{
		Name: "din", Fits: fitsDin, Start: startDin,
		Holds: Holds{Addresses: true, Writes: true, Fetches: true}, NewEncoder: eachLine("", appendDin),
	}
}

func xdinFormat() Format {
	return Format{
		Name: "xdin", Fits: fitsXdin, Start: startXdin,
		Holds: Holds{Addresses: true, Writes: true, Fetches: true, Sizes: true}, NewEncoder: eachLine("", appendXdin),
	}
}

// dineroKinds gives the kinds of the labels 0 to 5, which xdin spells as
// xdinLetters. A 3 is "miscellaneous" and counts as a read.
var dineroKinds = [...]record.Kind{
	record.Read, record.Write, record.Fetch, record.Read, record.Maintenance, record.Maintenance,
}

const (
	xdinLetters = "rwimcv"
	rowNumbers  = "012345" // all that could pass for labels
)

func fitsDin(body scan.Lines) bool {
	if first := body[0].Fields; len(body) == 1 && len(first) > 2 && first.All(scan.IsHex) {
		return false // a list, such as "3 b4 2b"
	}
	isPlainlyHex := func(l scan.Line) bool {
		return isDinLine(l) && len(l.Fields[1]) > 1 && !scan.IsDecimal(l.Fields[1])
	}
	return body.Several(isDinLine) || body.Most(isPlainlyHex)
}

// isDinLine leaves out "1 2 3 4", which is a reference string far more often.
func isDinLine(l scan.Line) bool {
	if !l.Parses(dinero{}.parseDin) {
		return false
	}
	isLong := len(l.Fields[1]) >= 3
	if l.Fields.All(scan.IsDecimal) {
		return len(l.Fields) == 2 || len(l.Fields) == 3 && isLong
	}
	return isLong || !l.Fields[2:].Most(scan.IsDecimal)
}

// hasMoreNumbers leaves out the one word of data that old din traces have.
func hasMoreNumbers(l scan.Line) bool {
	return len(l.Fields) > 2 && l.Fields.All(scan.IsDecimalOrFraction) || len(l.Fields) > 3 && l.Fields.All(scan.IsHex)
}

func startDin(in *Input) (Reading, error) {
	_, body := in.skipTitles()
	p := newDinero(in, body)
	advice := tableAdvice(body)
	if addresses := scan.Column(body, 1); in.Base == 0 && !addresses.Some(scan.HasHexLetters) {
		others := "--radix 10 reads the address as decimal, and --format refs reads every number as a decimal block"
		if scan.MayBeBinary(addresses) {
			others = "--radix 2 reads the address as binary"
		}
		in.doubt("each line is read as a Dinero label and a hex address; %s", others)
	}
	if labels := strings.Join(scan.Column(body, 0), ""); len(labels) > 2 && strings.Contains(rowNumbers, labels) {
		in.doubt("the first field is read as a Dinero label; if it numbers the lines, --csv-address 2 ignores it")
	}
	if mayBeRamulator(body) {
		in.doubt("%s", advice)
	} else if body.Most(hasMoreNumbers) {
		in.doubt("all after the second field is ignored, as Dinero does; %s",
			cmp.Or(advice, "--format hex reads every number as an address"))
	}
	if in.IsGuess {
		in.Hint = " (the file looks like din; --format overrides that)"
		if mayBeRamulator(body) {
			in.Hint = " (the file looks like din; " + advice + ")"
		}
	}
	l := &scan.Layout{OpBefore: true, IgnoresRest: true}
	l.Allow("03", record.Read, in.Filter)
	l.Allow("1", record.Write, in.Filter)
	l.Allow("2", record.Fetch, in.Filter)
	return p.reading(in, p.parseDin, l), nil
}

// fitsXdin leaves to the hex format what only has the same shape.
func fitsXdin(body scan.Lines) bool {
	if !body.Most(func(l scan.Line) bool { return l.Parses(dinero{}.parseXdin) }) || !scan.AnyStartsWith(body, "rwim") {
		return false
	}
	third := thirdFields(body)
	hasSecondRecord := func(l scan.Line) bool {
		return len(l.Fields) > 4 && scan.IsOperation(l.Fields[3]) && scan.IsHex(l.Fields[4])
	}
	switch {
	case body.Most(hasSecondRecord):
		return false
	case !body.Most(IsHexLine) || scan.AnyStartsWith(body, "mcv"):
		return true
	case IsSpelledAsXdin(body):
		return !scan.AreTimes(third) || len(scan.Distinct(third)) < scan.ManyValues
	}
	hasDecimalSizes := scan.AreSizes(third, 10) && !scan.AreSizes(third, 16)
	lacksSizes := body.Some(func(l scan.Line) bool { return len(l.Fields) == 2 && IsHexLine(l) })
	hasNoSizes := scan.AreTimes(third) || scan.AreData(third)
	return !lacksSizes && !hasDecimalSizes && !hasNoSizes && !scan.AreSurelyDecimal(scan.Column(body, 1))
}

// IsSpelledAsXdin recognises the very lines that Dinero's tools and ours write.
func IsSpelledAsXdin(body scan.Lines) bool {
	line := regexp.MustCompile(`^[rwimcv] (0|[1-9a-f][0-9a-f]*) [1-9a-f][0-9a-f]*\n$`)
	return body.All(func(l scan.Line) bool { return line.MatchString(l.Text) })
}

func startXdin(in *Input) (Reading, error) {
	_, body := in.skipTitles()
	p := newDinero(in, body)
	in.doubtHex(scan.Column(body, 1))
	sizes := thirdFields(body.Those(func(l scan.Line) bool { return !scan.AnyStartsWith(scan.Lines{l}, "cv") }))
	switch {
	case !in.IsGuess || len(sizes) == 0:
	case body.Most(isGem5Line):
		in.doubt("addresses and sizes are read as hex, as Dinero writes them; --format gem5 reads them as decimal")
	case !scan.AreSizes(sizes, 16) && !scan.AreSizes(sizes, 10):
		in.doubtSizes(body)
	case sizes.All(scan.IsDecimal) && sizes.Some(scan.LongerThan(1)) && scan.AreSizes(sizes, 10):
		in.doubt("sizes are read as hex, as Dinero writes them; --format hex reads the sizes as decimal")
	}
	if in.IsGuess && in.Hint == "" {
		in.Hint = " (the file looks like xdin; --format hex reads lines with or without a size)"
	}
	l := &scan.Layout{OpBefore: true, SizeBase: 16, BeforeSize: ' ', IgnoresRest: true}
	l.Allow("rmRM", record.Read, in.Filter)
	l.Allow("wW", record.Write, in.Filter)
	l.Allow("iI", record.Fetch, in.Filter)
	return p.reading(in, p.parseXdin, l), nil
}

type dinero struct{ scan.Radix }

// newDinero takes 0b for a prefix only if every address has it.
func newDinero(in *Input, body scan.Lines) dinero {
	if in.IsGuess && scan.Column(body, 1).All(scan.Is0bBinary) {
		return dinero{scan.Radix{Base: 16}}
	}
	return dinero{in.ownRadix(16)}
}

func (p dinero) reading(in *Input, parse scan.LineParser, l *scan.Layout) Reading {
	return Reading{Base: p.Base, Decoder: &scan.LineDecoder{
		Text: in.Text, Parse: parse, Quick: l.Reader(p.Radix),
		Skipped:     "skipped %s (Dinero's 4 and 5, or c and v), which the cache does not model",
		SkippedNoun: "copy-back or invalidate record",
	}}
}

func (p dinero) parseDin(b []byte, rec *record.Record) (length int, expected string) {
	i := scan.SkipGaps(b, 0)
	label := b[i] - '0'
	if label > 5 || !scan.IsGap(b[i+1]) {
		return 0, `a label from 0 to 5 and a hex address, as in "2 408ed4"`
	}
	address, i, ok := p.Field(b, scan.SkipGaps(b, i+1))
	if !ok || startsFraction(b, i) {
		return 0, p.Expected() + " after the label"
	}
	rec.Kind, rec.Address = dineroKinds[label], address
	return scan.NextLine(b, i), ""
}

func (p dinero) parseXdin(b []byte, rec *record.Record) (length int, expected string) {
	i := scan.SkipGaps(b, 0)
	label := strings.IndexByte(xdinLetters, scan.Lower(b[i]))
	if label < 0 || !scan.IsGap(b[i+1]) {
		return 0, `r, w, i, m, c or v, a hex address and a hex size, as in "r ff2f80 4"`
	}
	address, i, ok := p.Field(b, scan.SkipGaps(b, i+1))
	if !ok {
		return 0, p.Expected() + " after the letter"
	}
	sizeField := scan.HexField
	if p.Base == 10 { // where addresses are decimal, so are sizes
		sizeField = scan.DecimalField
	}
	size, i, ok := sizeField(b, scan.SkipGaps(b, i))
	if !ok || startsFraction(b, i) || (size > record.MaxRecordSize && dineroKinds[label] != record.Maintenance) {
		return 0, "a hex " + scan.ExpectSize + " after the address"
	}
	rec.Kind, rec.Address, rec.Size = dineroKinds[label], address, uint32(size)
	return scan.NextLine(b, i), ""
}

// startsFraction catches "1,23E+11", of which all but the 1 would otherwise
// pass for the ignored rest of the line.
func startsFraction(b []byte, i int) bool {
	if b[i] != ',' {
		return false
	}
	_, end, _ := scan.HexField(b, i+1)
	return b[end] == '+'
}

func appendDin(b []byte, rec record.Record, _ int64) []byte {
	return strconv.AppendUint(append(b, "012"[rec.Kind], ' '), rec.Address, 16)
}

func appendXdin(b []byte, rec record.Record, _ int64) []byte {
	b = strconv.AppendUint(append(b, opLetters[rec.Kind], ' '), rec.Address, 16)
	return strconv.AppendUint(append(b, ' '), uint64(rec.Size), 16)
}
