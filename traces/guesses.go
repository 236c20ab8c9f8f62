package traces

import (
	"fmt"
	"slices"
	"strings"
)

// noteGuesses states the rule used wherever the file has another reading.
func noteGuesses(t *text, format string, body []headLine) {
	tokens := fieldsOf(body)
	onlyDigits := all(tokens, isDecimal)
	switch {
	case format == "lis":
		t.notes.add("lines of four numbers, the third 0, are read as a first block and a count; --format refs reads every number as a block")
	case format == "din" && !slices.ContainsFunc(body, func(l headLine) bool { return len(l.fields) > 1 && hasHexLetters(l.fields[1]) }):
		t.notes.add("each line is read as a Dinero label and a hex address; --format refs reads every number as a decimal block")
	case format == "xdin" && !slices.ContainsFunc(body, func(l headLine) bool { return len(l.fields) > 2 && hasHexLetters(l.fields[2]) }):
		t.notes.add("addresses and sizes are read as hex, as Dinero writes them; --format hex reads the sizes as decimal")
	case format == "hex" && !all(tokens, is0xHex) && !slices.ContainsFunc(tokens, hasHexLetters):
		t.notes.add("addresses are read as hex, although the first ones have only decimal digits")
	case format == "hex" && slices.ContainsFunc(body, func(l headLine) bool { return len(l.fields) == 1 && isBareHex(l.fields[0]) }):
		t.notes.add("every number is read as a hex byte address, because of %s", quote(tokens[slices.IndexFunc(tokens, hasHexLetters)]))
	case format == "refs" && onlyDigits:
		noteDecimal(t.notes, body)
	case format == "refs" && all(tokens, isBareHex) && slices.ContainsFunc(tokens, hasDigit):
		t.notes.add("every word is read as the name of a block; --format hex reads them as hex byte addresses")
	case format == "refs" && most(tokens, isName) && slices.ContainsFunc(tokens, func(name string) bool { return len(name) > 1 }):
		t.notes.add("every word is read as the name of a block")
	}
	if format == "din" && isTable(body) && len(body[0].fields) > 2 && all(tokens, isDecimalOrFraction) {
		t.notes.add("all after the second field is ignored, as Dinero does; --csv-address N reads column N of a table")
	}
	if format == "lis" || format == "din" {
		t.hint = fmt.Sprintf(" (the file looks like %s; --format overrides that)", format)
	} else if format == "refs" && isTable(body) {
		t.hint = " (--csv-address N reads one column of a table)"
	}
}

func noteDecimal(n *notes, body []headLine) {
	if slices.ContainsFunc(fieldsOf(body), func(token string) bool { return len(token) > 1 }) {
		n.add("numbers are read as decimal block numbers; --format hex reads them as hex byte addresses")
	}
	switch {
	case len(body) > 1 && most(body, func(l headLine) bool { return isGrouped(strings.TrimSpace(l.text)) }):
		n.add("commas are read as separating blocks, not as thousands separators")
	case isTable(body):
		n.add("all %d numbers on each line are read as blocks; --csv-address N reads column N alone", len(body[0].fields))
	}
}

func isDecimalOrFraction(token string) bool { return isDecimal(token) || isFraction(token) }

func isTable(body []headLine) bool {
	columns := len(body[0].fields)
	return len(body) > 1 && columns > 1 && all(body, func(l headLine) bool { return len(l.fields) == columns })
}

// quotedPhrase finds several names in one pair of quotes, unless those hold the whole list.
func quotedPhrase(body []headLine) (line headLine, phrase string, found bool) {
	tokens := len(fieldsOf(body))
	for _, line := range body {
		text, _, _ := strings.Cut(line.text, " #")
		text, _, _ = strings.Cut(text, " //")
		for _, part := range quotedParts(strings.ReplaceAll(text, "'", `"`)) {
			words := splitFields(part)
			isClosed := !strings.HasSuffix(part, "\n")
			if isClosed && len(words) > 1 && len(words) < min(tokens, headFields) && slices.ContainsFunc(words, mayBeName) {
				return line, part, true
			}
		}
	}
	return line, "", false
}
