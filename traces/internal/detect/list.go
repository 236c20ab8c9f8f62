package detect

import (
	"slices"
	"strings"
	"unicode"

	"github.com/wayout/wayout/traces/internal/formats"
	"github.com/wayout/wayout/traces/internal/record"
	"github.com/wayout/wayout/traces/internal/scan"
)

// listFormat recognises plain lists of numbers or names.
func listFormat(body scan.Lines) string {
	tokens := scan.FieldsOf(body)
	isOneHex := func(l scan.Line) bool { return len(l.Fields) == 1 && scan.IsHex(l.Fields[0]) }
	switch {
	case scan.MustBeBinary(tokens):
		return "hex"
	case tokens.All(scan.IsDecimal), formats.ListOf(body).HasOperations():
		return "refs"
	case body.Most(isOneHex) && tokens.Some(scan.HasHexLetters) &&
		tokens.Some(func(token string) bool { return len(token) >= 4 && scan.IsHex(token) }):
		return "hex"
	case body.Most(startsWithOperation) && len(body) > 1, body.Most(holdsAddress):
		return "" // records, but of no format that is known
	case len(tokens) == 1 && scan.IsName(tokens[0]) && tokens[0] == strings.ToUpper(tokens[0]): // letters run together
		return "refs"
	case tokens.Most(scan.IsDecimal), tokens.Most(scan.StartsName) && !isProse(body):
		return "refs"
	}
	return ""
}

func startsWithOperation(l scan.Line) bool {
	return len(l.Fields) >= 2 && len(l.Fields) <= 3 && (scan.IsOperation(l.Fields[0]) || scan.IsOperation(l.Fields[1]))
}

// holdsAddress recognises "PUT 0x1f40" and "R:4:1f40", whose parts could pass for names.
func holdsAddress(l scan.Line) bool {
	op, rest, joined := strings.Cut(l.Fields[0], ":")
	parts := scan.Tokens(strings.FieldsFunc(strings.Join(l.Fields, " "), func(c rune) bool {
		return strings.ContainsRune(" :=", c)
	}))
	return parts.Some(scan.Is0xHex) || joined && scan.IsOperation(op) && scan.HasDigit(rest)
}

// isProse tells sentences from names: they have punctuation or little words,
// or they are words that never come back, which no cache exercise has.
func isProse(body scan.Lines) bool {
	tokens := scan.FieldsOf(body)
	if !tokens.Some(scan.IsWord) {
		return false
	}
	different := scan.Distinct(tokens)
	little := strings.Fields("the an and or of to in is are was it this that not for with you we on be")
	isLittle := func(token string) bool { return slices.Contains(little, strings.ToLower(token)) }
	hasPunctuation := 20*tokens.Count(scan.IsName) < 19*len(tokens)
	isPlainWord := func(token string) bool {
		return len(token) > 1 && !strings.ContainsFunc(token, func(c rune) bool { return !unicode.IsLetter(c) })
	}
	switch {
	case len(body) == len(tokens) && len(body) > 2:
		return false // one name a line
	case different.Count(isLittle) >= 2, hasPunctuation && 2*len(different) > len(tokens):
		return true
	}
	hardlyRecur := len(different) == len(tokens) || len(body) > 1 && 5*len(different) >= 4*len(tokens)
	return tokens.Most(isPlainWord) && hardlyRecur
}

func unknownFormat(name string, h scan.Head, body scan.Lines) error {
	line := body[0]
	text, binary := formats.Names()
	expected := "a trace in one of the formats " + strings.Join(append(text, binary...), ", ") +
		" (--format chooses one; --csv-address N reads a column of a table)"
	if tokens := scan.FieldsOf(body); tokens.All(scan.IsBareHex) {
		expected = "decimal block numbers, or else --format hex for hex addresses"
		line = body[max(0, slices.IndexFunc(body, func(l scan.Line) bool { return !l.Fields.All(scan.IsDecimal) }))]
	}
	found := scan.Describe(line.Text)
	if isProse(h.Lines) && !body.Most(startsWithOperation) && found == record.Quote(line.Text) {
		line = h.Lines[slices.IndexFunc(h.Lines, func(l scan.Line) bool { return l.Fields.Some(scan.IsWord) })]
		found = record.Quote(line.Text) + ", which reads as prose"
		expected = "a trace (--format refs reads words as names)"
	}
	return record.Mismatch(record.AtLine(name, line.Number), found, expected)
}

// HasAddresses reports whether text has a number with a prefix, or an operation next to a number.
func HasAddresses(lines scan.Lines) bool {
	hasOperation := func(l scan.Line) bool {
		for i := 1; i < len(l.Fields); i++ {
			if pair := l.Fields[i-1 : i+1]; pair.Some(scan.IsOperation) && pair.Some(scan.IsAddress) {
				return true
			}
		}
		return formats.IsHexLine(l) && len(l.Fields) == 2 && l.Fields.Some(scan.IsAddress)
	}
	mayBePrefixed := func(token string) bool { return scan.IsPrefixed(strings.ReplaceAll(token, "_", "")) }
	return scan.FieldsOf(lines).Some(mayBePrefixed) || lines.Some(hasOperation) || formats.ListOf(lines).IsGlued
}
