package traces

import (
	"strconv"
	"strings"
)

// refsFormat is a list of block numbers or of names: "7 0 1 2" or "A B C A".
// It fits nearly any text, so detection comes to it last.
func refsFormat() format {
	return format{
		name: "refs", start: startRefs, holds: holds{blocks: true, names: true},
		newEncoder: func(out *output) (encoder, error) { return refsEncoder{out}, nil },
	}
}

func startRefs(in *input) (reading, error) {
	titles, body := in.skipTitles()
	r := startReferences(in, body)
	if r.names != nil {
		noteUnreadValues(in.notes, titles, mayBeName)
	} else {
		noteUnreadValues(in.notes, titles, isDecimal)
	}
	if in.isGuess {
		doubtRefs(in, body, r.names != nil)
	}
	return r, nil
}

// startReferences is all that a reference string typed in place needs.
func startReferences(in *input, body []headLine) reading {
	list, tokens := listOf(body), fieldsOf(body)
	d := &listDecoder{text: in.text, radix: radix{base: 10}, blocks: true, operations: list.operations}
	isBlock := isDecimal
	if in.base != 0 {
		d.radix, isBlock = radixOf(in.base, list.numbers), func(token string) bool {
			_, ok := d.whole([]byte(token))
			return ok
		}
	}
	isName := func(token string) bool { return mayBeName(token) && !isBlock(token) }
	names, numbers := count(tokens, isName), count(tokens, isBlock)
	// Where the user chose the format, "r1 w0" are names.
	areNumbers := list.operations != nowhere || list.isGlued && (in.isGuess || numbers > 0)
	if !areNumbers && (names > numbers || names == numbers && isName(tokens[0])) {
		d.names = newNameTable(in.notes)
		if all(tokens, isHex) && some(tokens, isDecimal) {
			in.hint = " (--radix 16 reads them all as hex)"
		}
		if _, phrase, found := quotedPhrase(body); found {
			in.notes.add("quotes do not join words: %s is read as %d names", quote(phrase), len(splitFields(phrase)))
		}
		if isPrefixed(strings.ReplaceAll(tokens[0], "_", "")) {
			in.notes.add("tokens such as %s are read as names, not as addresses", quote(tokens[0]))
		}
	}
	switch {
	case list.isGlued && d.names != nil:
		in.notes.add("tokens such as %s are read as names; without --format refs, r and w are operations", quote(tokens[0]))
	case list.isGlued && all(tokens, isLetterAndNumber):
		in.doubt("the r and w of tokens such as %s are read as operations; --format refs reads them as names", quote(tokens[0]))
	case in.base == 0 && mayBeBinary(list.numbers):
		in.doubt("numbers are read as decimal, although they have only the digits 0 and 1; --radix 2 reads them as binary")
	case !in.doubtRunTogether(tokens) && d.names == nil && !list.hasOperations():
		in.doubtCounts(body)
	}
	return reading{decoder: d, unit: unit{isBlock: true}, base: d.base, names: d.names}
}

// doubtRefs is for a file that is a list only because it fits nothing else.
func doubtRefs(in *input, body []headLine, areNames bool) {
	list := listOf(body)
	advice := tableAdvice(body)
	if advice != "" && !list.hasOperations() && in.hint == "" {
		in.hint = " (" + advice + ")"
	}
	switch {
	case areNames:
		doubtNames(in, list.numbers)
		return
	case in.base != 0 || !mayBeHexAddresses(list.numbers):
	case in.unit != unit{}:
		in.doubt("numbers are read as decimal; --radix 16 reads them as hex")
	default:
		in.doubt("numbers are read as decimal block numbers; --format hex reads them as hex byte addresses, " +
			"and --unit byte as decimal ones")
	}
	switch {
	case list.hasOperations():
	case len(body) > 1 && most(body, func(l headLine) bool { return isGrouped(strings.TrimSpace(l.text)) }):
		in.doubt("commas are read as separating blocks, not as thousands separators")
	case mayBeRamulator(body):
		in.doubt("every number is read as a block; %s", advice)
	case isTable(body):
		in.doubt("all %d numbers on each line are read as blocks; %s", len(body[0].fields), advice)
	}
}

// mayBeHexAddresses leaves out "3 12 7", which could only be page numbers.
func mayBeHexAddresses(numbers []string) bool {
	isLong := func(n string) bool { return len(n) > 1 }
	if !all(numbers, isDecimal) || !some(numbers, isLong) || mayBeBinary(numbers) || areSurelyDecimal(numbers) {
		return false
	}
	return all(numbers, mayBeAlignedHex) || most(numbers, func(n string) bool { return len(n) >= 4 })
}

func doubtNames(in *input, names []string) {
	switch {
	case all(names, isBareHex) && some(names, hasDigit):
		in.doubt("every word is read as the name of a block; --format hex reads them as hex byte addresses")
	case some(names, func(name string) bool { return len(name) > 1 }) &&
		(len(distinct(names)) == len(names) || most(names, func(name string) bool { return isDigit(name[0]) || len(name) > 3 && hasDigit(name) })):
		in.doubt("every word is read as the name of a block")
	}
}

type refsEncoder struct{ *output }

func (e refsEncoder) encode(rec record) error {
	line := strconv.AppendUint(e.AvailableBuffer(), rec.address, 10)
	if e.names != nil {
		name, _ := e.names.name(rec.address)
		if !readsBackAsName(name) {
			return mismatch(e.where(&rec), quote(name)+", which refs would not read as one name",
				"another format for it, such as csv")
		}
		line = append(line[:0], name...)
	}
	_, err := e.Write(append(line, '\n'))
	return err
}

func (refsEncoder) finish() error { return nil }

func readsBackAsName(name string) bool {
	line := []byte(name + "\n")
	before, _, hasHash := strings.Cut(name, "#")
	endsInComment := hasHash && before != "" && cannotBeNames([]string{before}) // as 12#a does
	return fieldEnd(line, 0) == len(name) && !startsComment(line) && !endsInComment &&
		len(withoutFullStop([]byte(name), false)) == len(name)
}
