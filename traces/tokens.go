package traces

import "strings"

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

// isGrouped recognises 12,345 and 12.345, also with a no-break space.
func isGrouped(token string) bool {
	groups := strings.FieldsFunc(token, func(c rune) bool { return strings.ContainsRune(",.\u00a0\u202f\u2009", c) })
	return len(groups) > 1 && len(groups[0]) <= 3 && all(groups, isDecimal) &&
		all(groups[1:], func(group string) bool { return len(group) == 3 })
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

func all[T any](items []T, test func(T) bool) bool { return count(items, test) == len(items) }

// most reports whether at least half of the items pass, and at least one.
func most[T any](items []T, test func(T) bool) bool {
	n := count(items, test)
	return n > 0 && 2*n >= len(items)
}
