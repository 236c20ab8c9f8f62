package traces

import (
	"slices"
	"strings"
)

// The functions here judge whole tokens. They are for detection and for
// messages, where speed does not matter.

func splitFields(line string) []string {
	return strings.FieldsFunc(line, func(c rune) bool { return c < 128 && (c == '\n' || isGap(byte(c))) })
}

func isDecimal(token string) bool { return token != "" && strings.Trim(token, "0123456789") == "" }

func isBareHex(token string) bool {
	return token != "" && strings.Trim(token, "0123456789abcdefABCDEF") == ""
}

func is0xHex(token string) bool {
	return len(token) > 2 && strings.EqualFold(token[:2], "0x") && isBareHex(token[2:])
}

func isBits(token string) bool { return token != "" && strings.Trim(token, "01") == "" }

func is0bBinary(token string) bool {
	return len(token) > 2 && strings.EqualFold(token[:2], "0b") && isBits(token[2:])
}

func isPrefixed(token string) bool { return is0xHex(token) || is0bBinary(token) }

func hasHexLetters(token string) bool { return isHex(token) && !isDecimal(token) }

func isNumber(token string) bool { return isHex(token) && hasDigit(token) || isScientific(token) }

// isAddress leaves out A1 and face, which are names more often.
func isAddress(token string) bool {
	return isHex(token) && (isDigit(token[0]) || len(token) >= 4 && hasDigit(token))
}

// isHex also holds for a decimal or binary number, with or without its prefix.
func isHex(token string) bool { return isBareHex(token) || is0xHex(token) }

func hasDigit(s string) bool { return strings.ContainsAny(s, "0123456789") }

// isScientific recognises 1.23E+11 and 1E+11, but not the hex number 1E11.
func isScientific(token string) bool {
	mantissa, exponent, _ := strings.Cut(strings.ToLower(token), "e")
	return strings.ContainsAny(token, ".+") && isDecimal(strings.TrimLeft(exponent, "+-")) &&
		isDecimal(strings.Replace(mantissa, ".", "", 1))
}

func isFraction(token string) bool {
	whole, rest, _ := strings.Cut(token, ".")
	return isDecimal(whole) && isDecimal(rest)
}

func isDecimalOrFraction(token string) bool { return isDecimal(token) || isFraction(token) }

// isGrouped recognises 12,345 and 12.345, also with a no-break space.
func isGrouped(token string) bool {
	groups := strings.FieldsFunc(token, func(c rune) bool { return strings.ContainsRune(",.\u00a0\u202f\u2009", c) })
	return len(groups) > 1 && len(groups[0]) <= 3 && all(groups, isDecimal) &&
		all(groups[1:], func(group string) bool { return len(group) == 3 })
}

// describe quotes text that could not be read, with the cause if it is a
// familiar one.
func describe(found string) string {
	if countControls([]byte(found)) > 0 {
		return "binary data, " + quote(found)
	}
	for _, token := range append(splitFields(found), quotedParts(found)...) {
		switch {
		case isScientific(token):
			return quote(token) + ", a number that a spreadsheet has rounded to scientific notation (export the column as text)"
		case isGrouped(token):
			return quote(token) + ", a number with thousands separators or a fraction"
		case isFraction(token):
			return quote(token) + ", a number with a decimal point"
		case isTooWide(token):
			return quote(token) + ", a number too large for 64 bits"
		}
	}
	return quote(found)
}

func isTooWide(token string) bool {
	if isDecimal(token) {
		return overflows([]byte(token))
	}
	return isHex(token) && len(strings.TrimLeft(token, "0xX")) > 16
}

func quotedParts(line string) []string {
	var quoted []string
	for i, part := range strings.Split(line, `"`) {
		if i%2 == 1 {
			quoted = append(quoted, part)
		}
	}
	return quoted
}

func count[T any](items []T, test func(T) bool) int {
	n := 0
	for _, item := range items {
		if test(item) {
			n++
		}
	}
	return n
}

func distinct(tokens []string) []string { return slices.Compact(slices.Sorted(slices.Values(tokens))) }

func some[T any](items []T, test func(T) bool) bool { return slices.ContainsFunc(items, test) }

func those[T any](items []T, test func(T) bool) (passed []T) {
	for _, item := range items {
		if test(item) {
			passed = append(passed, item)
		}
	}
	return passed
}

func all[T any](items []T, test func(T) bool) bool { return count(items, test) == len(items) }

// most reports whether at least half of the items pass, and at least one.
func most[T any](items []T, test func(T) bool) bool {
	n := count(items, test)
	return n > 0 && 2*n >= len(items)
}

// several is stricter than most, for what plain numbers can fit by chance.
func several[T any](items []T, test func(T) bool) bool {
	n := count(items, test)
	return n >= 2 && 3*n >= 2*len(items)
}

// nearlyAll forgives one item in ten.
func nearlyAll[T any](items []T, test func(T) bool) bool {
	return len(items) > 0 && 10*count(items, test) >= 9*len(items)
}
