package formats

import (
	"slices"
	"strings"
	"unicode"

	"github.com/wayout/wayout/traces/internal/record"
	"github.com/wayout/wayout/traces/internal/scan"
)

// The functions here serve several formats. Where a file has two readings,
// they name the other one and its flag. An ordinary file gets no note.

// doubt is a note that applies only if the format was detected.
func (in *Input) doubt(format string, args ...any) {
	if in.IsGuess {
		in.Notes.Add(format, args...)
	}
}

// skipTitles drops the lines above the data, says so, and returns both.
func (in *Input) skipTitles() (titles, body scan.Lines) {
	titles, body = in.Head.SplitTitles()
	in.DropTitles(titles)
	return titles, body
}

// ownRadix is for a format that defines its base, which only the user can overrule.
func (in *Input) ownRadix(base int) scan.Radix {
	if in.Base != 0 {
		base = in.Base
	}
	if base == 16 {
		return scan.Radix{Base: base, PaddedTo: scan.AnyWidth}
	}
	return scan.Radix{Base: base}
}

// radixOf is scan.RadixOf, with a note where --radix 16 does not have the last word.
func (in *Input) radixOf(base int, addresses scan.Tokens) scan.Radix {
	if in.Base == 16 && len(addresses) > 0 && addresses.All(scan.Is0bBinary) {
		in.Notes.Add("%s is read as binary, as 0b says so; put 0x before it if it is hex", record.Quote(addresses[0]))
	}
	return scan.RadixOf(base, addresses, in.Base != 0)
}

// hexUnlessDecimal chooses the radix where bare numbers are usually hex.
func (in *Input) hexUnlessDecimal(body scan.Lines, addressesOf func(scan.Lines) scan.Tokens) scan.Radix {
	addresses := addressesOf(body).Those(scan.IsHex)
	bare := addresses.Those(func(a string) bool { return !scan.IsPrefixed(a) })
	switch {
	case in.Base != 0:
		return in.radixOf(in.Base, addresses)
	case len(bare) == 0 || bare.Some(scan.HasHexLetters):
		return in.radixOf(16, addresses)
	case scan.MustBeBinary(bare):
		return scan.Radix{Base: 2}
	}
	// The first lines may be one short loop, so look as far as the buffer goes.
	addresses = addressesOf(in.LinesInView()).Those(scan.IsHex)
	if in.IsGuess && scan.AreSurelyDecimal(addresses) && !scan.MayBeBinary(addresses) {
		in.Hint += " (the first addresses look decimal; --radix 16 reads them as hex)"
		return scan.Radix{Base: 10}
	}
	in.doubtHex(addresses)
	return in.radixOf(16, addresses)
}

// doubtHex is for addresses that are read as hex.
func (in *Input) doubtHex(addresses scan.Tokens) {
	bare := addresses.Those(func(a string) bool { return !scan.IsPrefixed(a) })
	switch {
	case in.Base != 0 || !bare.All(scan.IsDecimal):
	case scan.MayBeBinary(bare):
		in.doubt("addresses are read as hex, although they have only the digits 0 and 1; --radix 2 reads them " +
			"as binary")
	case scan.AreSurelyDecimal(bare):
		in.Notes.Add("addresses are read as hex, but look decimal; --radix 10 reads them so")
	case bare.Most(scan.IsPadded) && bare.All(scan.MayBeAlignedHex): // as programs print hex
	case bare.Some(scan.LongerThan(1)):
		in.doubt("addresses are read as hex, although the first ones have only decimal digits; " +
			"--radix 10 reads them as decimal")
	}
}

// doubtCounts is for exercises that start with the number of references, and perhaps of frames.
func (in *Input) doubtCounts(body scan.Lines) {
	const fewest = 3
	tokens := scan.FieldsOf(body[:min(len(body), 2)])
	first, ok := scan.ValueOf(tokens[0], 10)
	isOfAddresses := in.Unit != Unit{} && len(body[0].Fields) > 2 // as in "3, 180, 43, 2"
	if !in.IsGuess || isOfAddresses || !ok || !scan.IsDecimal(tokens[0]) {
		return
	}
	if first >= fewest {
		in.Notes.AddIfTotal(first+1, "the first number, %d, is the count of the rest, but is read as a reference; "+
			"if it is only a count, delete it", first)
	}
	if len(tokens) < 2 || !scan.IsDecimal(tokens[1]) {
		return
	}
	const two = "the first numbers, %d and %d, may be a count of frames and the count of the references, " +
		"but are read as references; if they are only counts, delete them"
	second, _ := scan.ValueOf(tokens[1], 10)
	if second >= fewest && first > 0 {
		in.Notes.AddIfTotal(second+2, two, first, second)
	}
	standsApart := len(body[0].Fields) <= 2 && body.Some(func(l scan.Line) bool { return len(l.Fields) > 2 })
	if first >= fewest && standsApart {
		in.Notes.AddIfTotal(first+2, "the first number, %d, may be the count of the references, and another "+
			"the count of frames, but both are read as references; if they are only counts, delete them", first)
	}
}

// doubtRunTogether is for "ABCABD" and "701203", which are one reference each.
func (in *Input) doubtRunTogether(tokens scan.Tokens) bool {
	const mostGroups = 8
	if len(tokens) > mostGroups || len(scan.Distinct(tokens)) < len(tokens) {
		return false
	}
	joined := strings.Join(tokens, "")
	used := scan.Distinct(strings.Split(joined, ""))
	longest := slices.MaxFunc(tokens, func(a, b string) int { return len(a) - len(b) })
	recur := 4*len(used) <= 3*len(joined) || len(tokens) == 1
	isOther := func(c rune) bool { return !unicode.IsUpper(c) }
	fromA := used[0] == "a" && len(used[len(used)-1]) == 1 && int(used[len(used)-1][0]-'a') <= len(used)
	areLetters := len(longest) >= 3 && (!strings.ContainsFunc(joined, isOther) || fromA)
	areDigits := len(tokens) == 1 && scan.IsDecimal(joined) && !scan.IsBits(joined) && len(joined) >= 6
	areJoined := len(tokens) == 1 && strings.Count(joined, "-") > 1 // as in "A-B-A"
	if !recur || !areLetters && !areDigits && !areJoined {
		return false
	}
	in.doubt("%s is read as one reference; if each character is one, put spaces between them", record.Quote(longest))
	return true
}

// tableAdvice names the flags for rows of numbers that mean something else in each column.
func tableAdvice(body scan.Lines) string {
	switch {
	case mayBeRamulator(body):
		return "--format ramulator-cpu reads each line as a count of instructions and decimal addresses"
	case !scan.IsTable(belowHeader(body)):
		return ""
	case len(body[0].Fields) == 3 && scan.AreTimes(scan.Column(body, 0)):
		return "--csv-address 2 --unit block reads each line as a time, an id and a size"
	}
	return "--csv-address N reads column N alone"
}

// belowHeader drops the ",0" that a data-frame library writes above an index and one column.
func belowHeader(body scan.Lines) scan.Lines {
	if len(body) > 2 && strings.HasPrefix(body[0].Text, ",") {
		return body[1:]
	}
	return body
}
