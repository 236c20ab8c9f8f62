package formats

import (
	"cmp"
	"fmt"
	"strconv"

	"github.com/wayout/wayout/traces/internal/record"
	"github.com/wayout/wayout/traces/internal/scan"
)

// hexFormat is what people write by hand and print from their own programs:
// "1f40", "r 1f40", "1f40 R", "l 0x1f40 3", or a list of addresses. The base of
// bare numbers and the meaning of a third field follow from the evidence.
func hexFormat() Format {
	return Format{
		Name: "hex", Fits: fitsHex, Start: startHex,
		Holds: Holds{Addresses: true, Writes: true, Fetches: true}, NewEncoder: eachLine("", appendHex),
	}
}

func fitsHex(body scan.Lines) bool {
	isMarked := func(l scan.Line) bool { return IsHexLine(l) && (len(l.Fields) > 1 || scan.IsPrefixed(l.Fields[0])) }
	if body.Most(IsHexLine) && body.Some(isMarked) {
		return true
	}
	list := ListOf(body)
	if list.HasOperations() {
		return list.numbers.Some(scan.HasHexLetters)
	}
	return IsHexList(body) && list.numbers.Most(scan.IsPrefixed)
}

// IsHexLine recognises one address, with at most an operation and a number.
func IsHexLine(l scan.Line) bool {
	if len(l.Fields) > 1 && !l.Fields[:2].Some(scan.IsOperation) && !l.Fields[:2].Some(mayHaveData) {
		return false
	}
	return l.Parses((&hexParser{Text: &scan.Text{Notes: &record.Notes{}}, ignoresThird: true}).parse)
}

// mayHaveData tells the address in "1044 D" from the name in "A1 D".
func mayHaveData(field string) bool {
	return len(field) > 2 && scan.IsHex(field) && scan.HasDigit(field)
}

// IsHexList recognises "0x10 0x20 0x30". Rows of two or three numbers may be no
// list: their columns could mean different things.
func IsHexList(body scan.Lines) bool {
	return scan.FieldsOf(body).All(scan.IsHex) && body.Some(IsHexRow) &&
		(len(body) == 1 || body.Most(func(l scan.Line) bool { return len(l.Fields) > 3 }))
}

// IsHexRow recognises a line of several numbers and nothing else.
func IsHexRow(l scan.Line) bool {
	return len(l.Fields) > 1 && l.Fields.All(scan.IsHex) && !IsHexLine(l)
}

// HasHexRows recognises a list however it is wrapped, even with a damaged number.
func HasHexRows(body scan.Lines) bool {
	tokens := scan.FieldsOf(body)
	hasOperations := tokens.Some(scan.IsOperation) || body.Several(hasOperation)
	return body.Some(IsHexRow) && tokens.Most(scan.IsHex) && !hasOperations
}

func hasOperation(l scan.Line) bool { return len(l.Fields) > 1 && IsHexLine(l) }

func startHex(in *Input) (Reading, error) {
	titles, body := in.skipTitles()
	scan.NoteUnreadValues(in.Notes, titles, func(value string) bool {
		return scan.Is0xHex(value) || scan.IsHex(value) && scan.IsHex(body[0].Fields[0])
	})
	in.doubtCounts(body)
	// Short rows of numbers are a list only if the user has said how to read them.
	if ListOf(body).HasOperations() || IsHexList(body) || (!in.IsGuess || in.Base != 0) && HasHexRows(body) {
		return startHexList(in, body)
	}
	p := &hexParser{Text: in.Text, Radix: in.hexUnlessDecimal(body, hexAddresses)}
	p.weighThird(in, body)
	in.doubtAddresses(body, p.Radix)
	return Reading{Decoder: &scan.LineDecoder{Text: in.Text, Parse: p.parse, Quick: p.ReadQuickly}, Base: p.Base}, nil
}

func startHexList(in *Input, body scan.Lines) (Reading, error) {
	list := ListOf(body)
	bare := list.numbers.Those(func(n string) bool { return !scan.IsPrefixed(n) && len(n) > 1 })
	base := cmp.Or(in.Base, 16)
	if in.Base == 0 && scan.MustBeBinary(bare) {
		base = 2
	} else if in.IsGuess && in.Base == 0 && len(bare) > 0 && bare.All(scan.IsDecimal) {
		return Reading{}, record.Mismatch(record.AtLine(in.Name, body[0].Number),
			record.Quote(bare[0])+" among numbers with a prefix",
			"0x or 0b before each, or else --radix 10 or --radix 16")
	}
	if scan.IsTable(body) && !list.HasOperations() {
		in.Notes.Add("all %d numbers on each line are read as addresses; --csv-address N reads column N alone",
			len(body[0].Fields))
	}
	d := &listDecoder{Text: in.Text, Radix: in.radixOf(base, list.numbers), operations: list.operations}
	return Reading{Decoder: d, Base: d.Base}, nil
}

func hexAddresses(lines scan.Lines) (addresses scan.Tokens) {
	for _, l := range lines {
		addresses = append(addresses, l.Fields[AddressField(l)])
	}
	return addresses
}

// AddressField returns where the address is in a line of the hex format.
func AddressField(l scan.Line) int {
	if len(l.Fields) > 1 && scan.IsOperationOrData(l.Fields[0]) && !scan.IsOperation(l.Fields[1]) {
		return 1
	}
	return 0
}

// thirdFields leaves out the lengths of instructions, which may be any small number.
func thirdFields(body scan.Lines) scan.Tokens {
	return scan.Column(body.Those(func(l scan.Line) bool {
		return len(l.Fields) > 2 && (len(l.Fields[2]) > 2 || scan.KindOf(l.Fields[1-AddressField(l)]) != record.Fetch)
	}),

		2)
}

// weighThird decides whether the number after the address and the operation is a size.
func (p *hexParser) weighThird(in *Input, body scan.Lines) {
	has := func(l scan.Line) bool { return len(l.Fields) > 2 }
	isLoadOrStore := func(l scan.Line) bool { return has(l) && countsInstructions(l.Fields[1-AddressField(l)][0]) }
	isWrite := func(l scan.Line) bool {
		return len(l.Fields) > 1 && scan.KindOf(l.Fields[1-AddressField(l)]) == record.Write
	}
	values, with := thirdFields(body), body.Those(has)
	isOnWritesOnly := with.All(isWrite) && !body.All(isWrite) && len(with) == body.Count(isWrite)
	p.isMixed = len(with) > 1 && len(body)-len(with) > 1
	switch {
	case len(values) == 0:
	case isOnWritesOnly:
		p.ignoreThird(body)
	case scan.AreSizes(values, 10) && values.Most(scan.LongerThan(2)) && !mayBeDiskOffsets(hexAddresses(body)):
		in.doubtSizes(body) // they may be the addresses, after a time or a core
	case scan.AreSizes(values, 10):
		if with.Some(isLoadOrStore) {
			in.Notes.Add("the number after the address of an l or s is not read as a size; %s reads it as one",
				columnFlags(body, true))
		}
	case with.All(isLoadOrStore):
		p.ignoresThird = values.All(scan.IsDecimal) || scan.AreData(values)
		in.Hint += " (" + otherAddress + ")"
	case scan.AreTimes(values) && len(scan.Distinct(values)) >= scan.ManyValues:
		p.ignoresThird = true
	case scan.AreTimes(values), scan.AreData(values), with.All(isWrite) && !body.All(isWrite):
		p.ignoreThird(body)
	default:
		in.doubtSizes(body)
	}
}

func (p *hexParser) ignoreThird(body scan.Lines) {
	p.ignoresThird, p.isMixed = true, body.Count(func(l scan.Line) bool { return len(l.Fields) == 2 }) > 0
	p.Notes.Add("the third field is ignored, as it looks like times or data; %s reads it as a size, and %s",
		columnFlags(body, true), otherAddress)
}

// mayBeDiskOffsets leaves out the small numbers that count lines or name cores.
func mayBeDiskOffsets(addresses scan.Tokens) bool {
	return !addresses.All(scan.IsDecimal) || addresses.Most(scan.LongerThan(2)) && !scan.AreTimes(addresses)
}

// countsInstructions reports whether an operation is l or s. Traces that say so
// count the instructions since the last access in their third field.
func countsInstructions(op byte) bool { return scan.Lower(op) == 'l' || scan.Lower(op) == 's' }

const otherAddress = "--csv-address 3 reads the third field as the address"

// doubtSizes is for a third field that is read as a size, but does not look like one.
func (in *Input) doubtSizes(body scan.Lines) {
	advice := fmt.Sprintf("%s ignores it, and %s", columnFlags(body, false), otherAddress)
	in.Notes.Add("the third field is read as a size in bytes, but does not look like one; %s", advice)
	in.Hint += " (if the third field is no size, " + advice + ")"
}

// columnFlags spells the flags that read lines of an address and an operation as a table.
func columnFlags(body scan.Lines, withSize bool) string {
	address := AddressField(body[0])
	flags := fmt.Sprintf("--csv-address %d --csv-op %d", address+1, 2-address)
	if withSize {
		flags += " --csv-size 3"
	}
	addresses := hexAddresses(body)
	looksDecimal := addresses.All(scan.IsDecimal) && !addresses.Some(scan.IsPadded) // as it would in a table
	if looksDecimal && !scan.AreSurelyDecimal(addresses) {
		flags += " --radix 16"
	}
	return flags
}

// doubtAddresses is for files that are hex byte addresses only by a narrow margin.
func (in *Input) doubtAddresses(body scan.Lines, r scan.Radix) {
	addresses := hexAddresses(body)
	isPage := func(a string) bool { return scan.IsDecimal(a) && len(a) <= 2 }
	isLong := scan.LongerThan(6)
	startsApart := len(body[0].Fields) == 1 && addresses[len(addresses)/2:].All(isLong)
	lettered := addresses.Those(scan.HasHexLetters)
	isBareList := !body.Some(hasOperation) && !addresses.All(scan.IsPrefixed)
	switch {
	case in.Base != 0 || in.doubtRunTogether(scan.FieldsOf(body)):
	case len(addresses) >= scan.ManyValues && !isLong(addresses[0]) && scan.IsDecimal(addresses[0]) && startsApart:
		in.doubt("the first line, %s, is read as an address, though the rest are far longer; "+
			"if the first lines describe the cache, put a # before them", record.Quote(addresses[0]))
	case in.Unit == Unit{} && addresses.All(isPage) && !addresses.All(scan.MayBeAlignedHex):
		in.doubt("the numbers are read as byte addresses; --unit block reads them as pages or blocks")
	case r.Base == 16 && isBareList && len(lettered) > 0 && len(lettered) < scan.ManyValues:
		in.doubt("every number is read as a hex byte address, because of %s", record.Quote(lettered[0]))
	}
}

// hexParser reads one record a line. The first sets the pattern, so that a line
// that has lost a field is noticed.
type hexParser struct {
	*scan.Text
	scan.Radix
	ignoresThird bool
	isMixed      bool // some lines have a third field and some have none

	started, notedBare bool
	first              hexShape
	quick              scan.QuickReader
}

type hexShape struct{ opBefore, opAfter, number bool }

func (p *hexParser) parse(b []byte, rec *record.Record) (length int, expected string) {
	var shape hexShape
	start := scan.SkipGaps(b, 0)
	op := start
	kind, next, ok := scan.Operation(b, start)
	if !ok && scan.Lower(b[start]) == 'd' && (p.first.opBefore || !p.started) {
		kind, next, ok = scan.OperationOrData(b, start)
		ok = ok && scan.Classes[b[scan.SkipGaps(b, next)]] >= scan.ClassDigit // alone, it is the address 0xd
	}
	if ok {
		rec.Kind, start, shape.opBefore = kind, scan.SkipGaps(b, next), true
	}
	i := start
	if rec.Address, i, ok = p.Field(b, i); !ok {
		return 0, p.Expected() + `, as in "r 1f40"`
	}

	length, ended := scan.LineEnd(b, i)
	if !ended && !shape.opBefore {
		op = length
		if rec.Kind, i, shape.opAfter = scan.OperationOrData(b, op); !shape.opAfter {
			return 0, "one hex address, with at most an operation (r, l, w, s, i or d) before or after it"
		}
		length, ended = scan.LineEnd(b, i)
	}
	if !ended {
		shape.number = true
		if length, expected = p.third(b, length, b[op], rec); expected != "" {
			return 0, expected
		}
	}
	if !p.started || shape != p.first {
		return length, p.compare(shape, scan.Has0x(b, start), b)
	}
	return length, ""
}

func (p *hexParser) third(b []byte, start int, op byte, rec *record.Record) (length int, expected string) {
	value, i, ok := scan.Radix{Base: 10, PaddedTo: scan.AnyWidth}.Field(b, start)
	if !ok && p.ignoresThird {
		i = scan.FieldEnd(b, start)
		ok = scan.IsHex(string(b[start:i])) || scan.IsFraction(string(b[start:i]))
	}
	length, ended := scan.LineEnd(b, i)
	switch {
	case !ok || !ended:
		return 0, "at most one decimal number after the operation and the address"
	case p.ignoresThird || countsInstructions(op) && !scan.Has0x(b, start):
	case value > record.MaxRecordSize || countsInstructions(op):
		return 0, "a decimal " + scan.ExpectSize
	default:
		rec.Size = uint32(value)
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
		p.Notes.Add("addresses without an operation are counted as reads")
	case shape.number == p.first.number || p.isMixed:
	case p.IsCutOff(rest):
		return "as many fields as the first record has"
	default:
		p.isMixed = true
		p.Notes.Add("line %d has not as many fields as the first record; one without a size touches only its address",
			p.Line)
	}
	return ""
}

// ReadQuickly takes the lines that have the shape of the first record, once parse has seen that.
func (p *hexParser) ReadQuickly(b []byte, into []record.Access, f *record.Filter) (length, lines, accesses int) {
	if p.quick == nil && p.started {
		l := &scan.Layout{OpBefore: p.first.opBefore, OpAfter: p.first.opAfter, BeforeSize: ' '}
		if p.first.number {
			l.SizeBase = 10
		}
		l.Allow("lL", record.Read, f)
		l.Allow("sS", record.Write, f)
		l.IgnoreSizes()
		l.Allow("rRdD", record.Read, f)
		l.Allow("wW", record.Write, f)
		l.Allow("iI", record.Fetch, f)
		p.quick = l.Reader(p.Radix)
	}
	if p.quick == nil {
		return 0, 0, 0
	}
	return p.quick(b, into, f)
}

func appendHex(b []byte, rec record.Record, _ int64) []byte {
	return strconv.AppendUint(append(b, opLetters[rec.Kind], ' ', '0', 'x'), rec.Address, 16)
}
