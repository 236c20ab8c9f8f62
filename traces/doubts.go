package traces

import (
	"slices"
	"strings"
	"unicode"
)

// The functions here serve several formats. Where a file has two readings,
// they name the other one and its flag. An ordinary file gets no note.

// doubt is a note that applies only if the format was detected.
func (in *input) doubt(format string, args ...any) {
	if in.isGuess {
		in.notes.add(format, args...)
	}
}

// skipTitles drops the lines above the data, says so, and returns both.
func (in *input) skipTitles() (titles, body []headLine) {
	titles, body = in.head.splitTitles()
	in.dropTitles(titles)
	return titles, body
}

// ownRadix is for a format that defines its base, which only the user can overrule.
func (in *input) ownRadix(base int) radix {
	if in.base != 0 {
		base = in.base
	}
	if base == 16 {
		return radix{base, anyWidth}
	}
	return radix{base: base}
}

// hexUnlessDecimal chooses the radix where bare numbers are usually hex.
func (in *input) hexUnlessDecimal(body []headLine, addressesOf func([]headLine) []string) radix {
	addresses := those(addressesOf(body), isHex)
	bare := those(addresses, func(a string) bool { return !isPrefixed(a) })
	switch {
	case in.base != 0:
		return radixOf(in.base, addresses)
	case len(bare) == 0 || some(bare, hasHexLetters):
		return radixOf(16, addresses)
	case mustBeBinary(bare):
		return radix{base: 2}
	}
	// The first lines may be one short loop, so look as far as the buffer goes.
	addresses = those(addressesOf(in.linesInView()), isHex)
	if in.isGuess && areSurelyDecimal(addresses) && !mayBeBinary(addresses) {
		in.hint += " (the first addresses look decimal; --radix 16 reads them as hex)"
		return radix{base: 10}
	}
	in.doubtHex(addresses)
	return radixOf(16, addresses)
}

// doubtHex is for addresses that are read as hex.
func (in *input) doubtHex(addresses []string) {
	bare := those(addresses, func(a string) bool { return !isPrefixed(a) })
	switch {
	case in.base != 0 || !all(bare, isDecimal):
	case mayBeBinary(bare):
		in.doubt("addresses are read as hex, although they have only the digits 0 and 1; --radix 2 reads them as binary")
	case areSurelyDecimal(bare):
		in.notes.add("addresses are read as hex, but look decimal; --radix 10 reads them so")
	case most(bare, isPadded) && all(bare, mayBeAlignedHex): // as programs print hex
	case some(bare, func(a string) bool { return len(a) > 1 }):
		in.doubt("addresses are read as hex, although the first ones have only decimal digits; " +
			"--radix 10 reads them as decimal")
	}
}

// doubtCounts is for exercises that start with the number of references, and perhaps of frames.
func (in *input) doubtCounts(body []headLine) {
	const fewest = 3
	tokens := fieldsOf(body[:min(len(body), 2)])
	first, ok := valueOf(tokens[0], 10)
	if !in.isGuess || !ok || !isDecimal(tokens[0]) {
		return
	}
	if first >= fewest {
		in.notes.addIfTotal(first+1, "the first number, %d, is the count of the rest, but is read as a reference; "+
			"if it is only a count, delete it", first)
	}
	if len(tokens) < 2 || !isDecimal(tokens[1]) {
		return
	}
	const two = "the first numbers, %d and %d, may be a count of frames and the count of the references, " +
		"but are read as references; if they are only counts, delete them"
	second, _ := valueOf(tokens[1], 10)
	if second >= fewest && first > 0 {
		in.notes.addIfTotal(second+2, two, first, second)
	}
	standsApart := len(body[0].fields) <= 2 && some(body, func(l headLine) bool { return len(l.fields) > 2 })
	if first >= fewest && standsApart {
		in.notes.addIfTotal(first+2, "the first number, %d, may be the count of the references, and another "+
			"the count of frames, but both are read as references; if they are only counts, delete them", first)
	}
}

// doubtRunTogether is for "ABCABD" and "701203", which are one reference each.
func (in *input) doubtRunTogether(tokens []string) bool {
	const mostGroups = 8
	if len(tokens) > mostGroups || len(distinct(tokens)) < len(tokens) {
		return false
	}
	joined := strings.Join(tokens, "")
	used := distinct(strings.Split(joined, ""))
	longest := slices.MaxFunc(tokens, func(a, b string) int { return len(a) - len(b) })
	recur := 4*len(used) <= 3*len(joined) || len(tokens) == 1
	isOther := func(c rune) bool { return !unicode.IsUpper(c) }
	fromA := used[0] == "a" && len(used[len(used)-1]) == 1 && int(used[len(used)-1][0]-'a') <= len(used)
	areLetters := len(longest) >= 3 && (!strings.ContainsFunc(joined, isOther) || fromA)
	areDigits := len(tokens) == 1 && isDecimal(joined) && !isBits(joined) && len(joined) >= 6
	if !recur || !areLetters && !areDigits {
		return false
	}
	in.doubt("%s is read as one reference; if each character is one, put spaces between them", quote(longest))
	return true
}

// tableAdvice names the flags for rows of numbers that mean something else in each column.
func tableAdvice(body []headLine) string {
	switch {
	case mayBeRamulator(body):
		return "--format ramulator-cpu reads each line as a count of instructions and decimal addresses"
	case !isTable(body):
		return ""
	case len(body[0].fields) == 3 && areTimes(column(body, 0)):
		return "--csv-address 2 --unit block reads each line as a time, an id and a size"
	}
	return "--csv-address N reads column N alone"
}
