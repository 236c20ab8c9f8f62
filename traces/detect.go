package traces

import (
	"slices"
	"strings"
	"unicode"
)

// detectBinary returns the binary format whose records are sound, or "". The
// file's length only decides between two that both are.
func detectBinary(first []byte) string {
	if hasPrefix(first, utf32Mark) {
		return "" // its characters would pass for small numbers
	}
	best, bestIsWhole := "", false
	for _, f := range slices.SortedFunc(slices.Values(allFormats()), byRecordBytes) {
		if f.isSound == nil || !f.isSound(wholeRecords(first, f.recordBytes)) {
			continue
		}
		if isWhole := len(first)%f.recordBytes == 0 || len(first) == peekBytes; best == "" || isWhole && !bestIsWhole {
			best, bestIsWhole = f.name, isWhole
		}
	}
	return best
}

// byRecordBytes puts short records first, since every third of them may pass for a long one.
func byRecordBytes(a, b format) int { return a.recordBytes - b.recordBytes }

// detectText chooses the format of a text file, and for a table with no header its columns.
//
// A format is chosen when most lines fit it. Its decoder then points at the
// others, where a looser format would have misread the whole file.
func detectText(in *input) (string, error) {
	for _, f := range allFormats() {
		if f.isMarked != nil && f.isMarked(in.head) {
			return f.name, nil
		}
	}
	titles, body := in.head.splitTitles()
	isLabelled := len(titles) > 0 && titles[len(titles)-1].number == body[0].number
	if isLabelled && all(fieldsOf(body), isDecimal) {
		return listInRadix(in.base), nil // even if its lines would fit din or lis
	}
	format := recordFormat(body)
	if format == "din" && len(body) == 1 && in.base != 0 {
		format = "" // two numbers
	}
	_, hasHeader := findHeader(in.head, csvOptions{})
	if !hasHeader && in.guessColumns(body, format) || isTableRather(in.head, format) {
		return "csv", nil
	}
	if tokens := fieldsOf(body); format == "" && in.base != 0 && all(tokens, isHex) {
		if !some(tokens, isPrefixed) {
			return listInRadix(in.base), nil
		} else if isHexList(body) {
			return "hex", nil
		}
	}
	if (format == "" || format == "hex") && mayBeHexColumns(body) {
		line := body[slices.IndexFunc(body, isHexRow)]
		return "", mismatch(atLine(in.name, line.number),
			quote(line.text)+", hex numbers that may be a list or the columns of a table",
			"--format hex to read them all as addresses, or --csv-address N to read column N")
	}
	if format == "" {
		format = listFormat(body)
	}
	switch {
	case format == "":
		return "", unknownFormat(in.name, in.head, body)
	case format == "refs" && in.base != 0 && listOf(body).hasOperations():
		format = listInRadix(in.base)
	}
	return format, checkQuotes(in.name, format, body)
}

// listInRadix is the format of a list of bare numbers. Only decimal ones are usually blocks.
func listInRadix(base int) string {
	if base == 2 || base == 16 {
		return "hex"
	}
	return "refs"
}

// checkQuotes refuses a file whose quotes may join what the format would split.
func checkQuotes(name, format string, body []headLine) error {
	for _, line := range body {
		// A spreadsheet quotes a number to keep its commas from splitting it.
		if len(body) > 1 && some(quotedParts(line.text), isGrouped) && !some(line.fields, isFraction) {
			return mismatch(atLine(name, line.number), describe(line.text),
				"plain numbers (--format "+format+" reads the commas as separating fields)")
		}
	}
	if line, phrase, found := quotedPhrase(body); found && format == "refs" {
		return mismatch(atLine(name, line.number), quote(phrase)+" in quotes, which may be one name or several",
			`a header such as "key" above one name a row, or else --format refs to read each word as a name`)
	}
	return nil
}

// mayBeHexColumns recognises rows such as "0x401000 0x7ffc10", perhaps a pc and an address.
func mayBeHexColumns(body []headLine) bool {
	tokens := fieldsOf(body)
	if !hasHexRows(body) || isHexList(body) && most(tokens, isPrefixed) || !all(tokens, isHex) {
		return false
	}
	return some(tokens, isPrefixed) || some(tokens, hasHexLetters) && !most(tokens, startsName) && !most(tokens, isDecimal)
}

// recordFormat recognises the formats whose lines have a structure.
func recordFormat(body []headLine) string {
	// "C A B" and "A R" would fit too, but they are names.
	if !some(fieldsOf(body), func(f string) bool { return hasDigit(f) || len(f) >= 4 && isHex(f) }) {
		return ""
	}
	for _, f := range slices.Backward(allFormats()) {
		if f.fits != nil && f.fits(body) {
			return f.name
		}
	}
	return ""
}

// listFormat recognises plain lists of numbers or names.
func listFormat(body []headLine) string {
	tokens := fieldsOf(body)
	isOneHex := func(l headLine) bool { return len(l.fields) == 1 && isHex(l.fields[0]) }
	switch {
	case mustBeBinary(tokens):
		return "hex"
	case all(tokens, isDecimal), listOf(body).hasOperations():
		return "refs"
	case most(body, isOneHex) && slices.ContainsFunc(tokens, hasHexLetters) &&
		slices.ContainsFunc(tokens, func(token string) bool { return len(token) >= 4 && isHex(token) }):
		return "hex"
	case most(body, startsWithOperation) && len(body) > 1, most(body, holdsAddress):
		return "" // records, but of no format that is known
	case len(tokens) == 1 && isName(tokens[0]) && tokens[0] == strings.ToUpper(tokens[0]): // letters run together
		return "refs"
	case most(tokens, isDecimal), most(tokens, startsName) && !isProse(body):
		return "refs"
	}
	return ""
}

func startsWithOperation(l headLine) bool {
	return len(l.fields) >= 2 && len(l.fields) <= 3 && (isOperation(l.fields[0]) || isOperation(l.fields[1]))
}

// holdsAddress recognises "PUT 0x1f40" and "R:4:1f40", whose parts could pass for names.
func holdsAddress(l headLine) bool {
	op, rest, joined := strings.Cut(l.fields[0], ":")
	parts := strings.FieldsFunc(strings.Join(l.fields, " "), func(c rune) bool { return strings.ContainsRune(" :=", c) })
	return slices.ContainsFunc(parts, is0xHex) || joined && isOperation(op) && hasDigit(rest)
}

// isProse tells sentences from names: they have punctuation or little words,
// or they are words that never come back, which no cache exercise has.
func isProse(body []headLine) bool {
	tokens := fieldsOf(body)
	if !slices.ContainsFunc(tokens, isWord) {
		return false
	}
	different := distinct(tokens)
	little := strings.Fields("the an and or of to in is are was it this that not for with you we on be")
	isLittle := func(token string) bool { return slices.Contains(little, strings.ToLower(token)) }
	isPlainWord := func(token string) bool {
		return len(token) > 1 && !strings.ContainsFunc(token, func(c rune) bool { return !unicode.IsLetter(c) })
	}
	switch {
	case len(body) == len(tokens) && len(body) > 2:
		return false // one name a line
	case count(different, isLittle) >= 2, 20*count(tokens, isName) < 19*len(tokens) && 2*len(different) > len(tokens):
		return true
	}
	hardlyRecur := len(different) == len(tokens) || len(body) > 1 && 5*len(different) >= 4*len(tokens)
	return most(tokens, isPlainWord) && hardlyRecur
}

func unknownFormat(name string, h head, body []headLine) error {
	line := body[0]
	expected := "a trace in one of the formats " + strings.Join(Formats(), ", ") +
		" (--format chooses one; --csv-address N reads a column of a table)"
	if tokens := fieldsOf(body); all(tokens, isBareHex) {
		expected = "decimal block numbers, or else --format hex for hex addresses"
		line = body[max(0, slices.IndexFunc(body, func(l headLine) bool { return !all(l.fields, isDecimal) }))]
	}
	found := describe(line.text)
	if isProse(h.lines) && !most(body, startsWithOperation) && found == quote(line.text) {
		line = h.lines[slices.IndexFunc(h.lines, func(l headLine) bool { return slices.ContainsFunc(l.fields, isWord) })]
		found, expected = quote(line.text)+", which reads as prose", "a trace (--format refs reads words as names)"
	}
	return mismatch(atLine(name, line.number), found, expected)
}
