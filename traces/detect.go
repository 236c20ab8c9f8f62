package traces

import (
	"slices"
	"strings"
	"unicode"
)

// detectText chooses the format of a text file. The formats overlap, so the
// order matters: the most distinctive come first.
//
// A format is chosen when most lines fit it. Its decoder then points at the
// others, where a looser format would have misread the whole file.
func detectText(t *text, h head) (string, error) {
	if h.hasValgrindLines() {
		return "lackey", nil
	}
	titles, body := h.splitTitles()
	isLabelled := len(titles) > 0 && titles[len(titles)-1].number == body[0].number
	if isLabelled && all(fieldsOf(body), isDecimal) {
		noteDecimal(t.notes, body)
		return "refs", nil // even if its lines would fit din or lis
	}
	format := recordFormat(body)
	if header, ok := findHeader(h, Options{}); ok && header.outranks(format) {
		return "csv", nil
	}
	if isHeaderlessTable(body) || lacksAddressColumn(h, format, titles, body) {
		return "csv", nil // which asks for the address column
	}
	if format == "" && !isLabelled && hasUnknownHeader(h, titles, body) {
		return "csv", nil
	}
	if (format == "" || format == "hex") && mayBeHexColumns(body) {
		line := body[slices.IndexFunc(body, isHexRow)]
		return "", mismatch(atLine(t.name, line.number), quote(line.text)+", hex numbers that may be a list or the columns of a table",
			"--format hex to read them all as addresses, or --csv-address N to read column N")
	}
	if format == "" {
		format = listFormat(body)
	}
	if format == "" {
		return "", unknownFormat(t.name, h, body)
	}
	// A spreadsheet quotes a number to keep its commas from splitting it.
	for _, line := range body {
		if len(body) > 1 && slices.ContainsFunc(quotedParts(line.text), isGrouped) {
			return "", mismatch(atLine(t.name, line.number), describe(line.text),
				"plain numbers (--format "+format+" reads the commas as separating fields)")
		}
	}
	if line, name, found := quotedPhrase(body); found && format == "refs" {
		return "", mismatch(atLine(t.name, line.number), quote(name)+" in quotes, which may be one name or several",
			`a header such as "key" above one name a row, or else --format refs to read each word as a name`)
	}
	noteGuesses(t, format, body)
	return format, nil
}

// mayBeHexColumns recognises rows such as "0x401000 0x7ffc10", perhaps a pc and an address.
func mayBeHexColumns(body []headLine) bool {
	tokens := fieldsOf(body)
	if !hasHexRows(body) || isHexList(body) && all(tokens, is0xHex) || !all(tokens, isHex) {
		return false
	}
	return slices.ContainsFunc(tokens, is0xHex) || slices.ContainsFunc(tokens, hasHexLetters) && !most(tokens, startsName) && !most(tokens, isDecimal)
}

// recordFormat recognises the formats whose lines have a structure.
func recordFormat(body []headLine) string {
	// "C A B" and "A R" would fit too, but they are names.
	if !slices.ContainsFunc(fieldsOf(body), func(f string) bool { return hasDigit(f) || len(f) >= 4 && isHex(f) }) {
		return ""
	}
	switch {
	case most(body, isLackeyLine), isResavedLackey(body):
		return "lackey"
	case most(body, isXdinLine) && anyStartsWith(body, "rwim"):
		return "xdin"
	case most(body, isHexLine) && slices.ContainsFunc(body, isMarkedHexLine),
		isHexList(body) && all(fieldsOf(body), is0xHex):
		return "hex"
	case several(body, isLisLine) && !slices.ContainsFunc(body, contradictsLis):
		return "lis"
	case several(body, isDinLine), most(body, func(l headLine) bool { return isDinLine(l) && len(l.fields[1]) > 1 && !isDecimal(l.fields[1]) }):
		return "din"
	}
	return ""
}

// listFormat recognises plain lists of numbers or names.
func listFormat(body []headLine) string {
	tokens := fieldsOf(body)
	isOneHex := func(l headLine) bool { return len(l.fields) == 1 && isHex(l.fields[0]) }
	switch {
	case all(tokens, isDecimal):
		return "refs"
	case most(body, isOneHex) && slices.ContainsFunc(tokens, hasHexLetters) &&
		slices.ContainsFunc(tokens, func(token string) bool { return len(token) >= 4 && isHex(token) }):
		return "hex"
	case most(body, startsWithOperation) && len(body) > 1, most(body, holdsAddress):
		return "" // records, but of no format that is known
	case most(tokens, isDecimal), most(tokens, startsName) && !isProse(body):
		return "refs"
	}
	return ""
}

// several is stricter than most, for the formats that plain numbers can fit by chance.
func several(body []headLine, fits func(headLine) bool) bool {
	n := count(body, fits)
	return n >= 2 && 3*n >= 2*len(body)
}

func anyStartsWith(body []headLine, letters string) bool {
	return slices.ContainsFunc(body, func(l headLine) bool { return strings.IndexByte(letters, lower(l.fields[0][0])) >= 0 })
}

// isLackeyLine wants Valgrind's own punctuation: a space, then a comma.
func isLackeyLine(l headLine) bool {
	// Not parseLackey, or a size past the limit would make it a line of hex.
	f := l.fields
	if len(f) != 3 || len(f[0]) != 1 || !anyStartsWith([]headLine{l}, "lsmi") || !isHex(f[1]) || !isDecimal(f[2]) {
		return false
	}
	before, _, found := strings.Cut(strings.TrimLeft(l.text, ",;"), ",")
	return found && len(splitFields(before)) == 2
}

// isResavedLackey knows a log with other separators by its mix of letters.
func isResavedLackey(body []headLine) bool {
	return all(body, func(l headLine) bool { return l.parses(parseLackey) }) &&
		anyStartsWith(body, "ls") && anyStartsWith(body, "mi")
}

func isXdinLine(l headLine) bool { return l.parses(parseXdin) }

func isHexLine(l headLine) bool { return l.parses((&hexParser{notes: &notes{}}).parse) }

func isMarkedHexLine(l headLine) bool {
	return isHexLine(l) && (len(l.fields) > 1 || is0xHex(l.fields[0]))
}

func isFourNumbers(l headLine) bool { return len(l.fields) == 4 && all(l.fields, isDecimal) }

func isLisLine(l headLine) bool { return isFourNumbers(l) && l.fields[2] == "0" }

func contradictsLis(l headLine) bool { return isFourNumbers(l) && l.fields[2] != "0" }

// isDinLine leaves out "1 2 3 4", which is a reference string far more often.
func isDinLine(l headLine) bool {
	if !l.parses(parseDin) {
		return false
	}
	return len(l.fields) == 2 || !all(l.fields, isDecimal) && (len(l.fields[1]) >= 3 || !most(l.fields[2:], isDecimal)) ||
		len(l.fields) == 3 && len(l.fields[1]) >= 3
}

func hasHexLetters(token string) bool { return isHex(token) && !isDecimal(token) }

func startsWithOperation(l headLine) bool {
	return len(l.fields) >= 2 && len(l.fields) <= 3 && (isOperation(l.fields[0]) || isOperation(l.fields[1]))
}

// holdsAddress recognises "PUT 0x1f40" and "R:4:1f40", whose parts could pass for names.
func holdsAddress(l headLine) bool {
	op, rest, joined := strings.Cut(l.fields[0], ":")
	parts := strings.FieldsFunc(strings.Join(l.fields, " "), func(c rune) bool { return strings.ContainsRune(" :=", c) })
	return slices.ContainsFunc(parts, is0xHex) || joined && isOperation(op) && hasDigit(rest)
}

func startsName(token string) bool { return isName(token) && !isDigit(token[0]) }

// isProse tells sentences from names: they have punctuation or little words,
// or they are words that never come back, which no cache exercise has.
func isProse(body []headLine) bool {
	tokens := fieldsOf(body)
	if !slices.ContainsFunc(tokens, isWord) {
		return false
	}
	distinct := slices.Compact(slices.Sorted(slices.Values(tokens)))
	little := strings.Fields("the an and or of to in is are was it this that not for with you we on be")
	isLittle := func(token string) bool { return slices.Contains(little, strings.ToLower(token)) }
	isPlainWord := func(token string) bool {
		return len(token) > 1 && !strings.ContainsFunc(token, func(c rune) bool { return !unicode.IsLetter(c) })
	}
	switch {
	case len(body) == len(tokens) && len(body) > 2:
		return false // one name a line
	case count(distinct, isLittle) >= 2, 20*count(tokens, isName) < 19*len(tokens) && 2*len(distinct) > len(tokens):
		return true
	}
	hardlyRecur := len(distinct) == len(tokens) || len(body) > 1 && 5*len(distinct) >= 4*len(tokens)
	return most(tokens, isPlainWord) && hardlyRecur
}

func unknownFormat(name string, h head, body []headLine) error {
	line := body[0]
	expected := "a trace in one of the formats " + strings.Join(Formats(), ", ") + " (--format chooses one; --csv-address N reads a column of a table)"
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
