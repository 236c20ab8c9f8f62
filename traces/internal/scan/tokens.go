package scan

import (
	"strings"

	"github.com/wayout/wayout/traces/internal/record"
	"github.com/wayout/wayout/traces/internal/source"
)

// The functions here judge whole tokens. They are for detection and for
// messages, where speed does not matter.

// SplitFields splits at every gap, even inside a comment.
func SplitFields(line string) Tokens {
	return strings.FieldsFunc(line, func(c rune) bool { return c < 128 && (c == '\n' || IsGap(byte(c))) })
}

// IsDecimal recognises 123.
func IsDecimal(token string) bool { return hasOnlyDigits(token, 10) }

func hasOnlyDigits(token string, base uint64) bool {
	for i := range len(token) {
		if digitValue(token[i]) >= base {
			return false
		}
	}
	return token != ""
}

// IsBareHex recognises 1f40, and so 123 too.
func IsBareHex(token string) bool { return hasOnlyDigits(token, 16) }

// Is0xHex recognises 0x1f40.
func Is0xHex(token string) bool {
	return len(token) > 2 && strings.EqualFold(token[:2], "0x") && IsBareHex(token[2:])
}

// IsBits recognises 0110.
func IsBits(token string) bool { return hasOnlyDigits(token, 2) }

// Is0bBinary recognises 0b0110.
func Is0bBinary(token string) bool {
	return len(token) > 2 && strings.EqualFold(token[:2], "0b") && IsBits(token[2:])
}

// IsPrefixed recognises a number that says its own base.
func IsPrefixed(token string) bool { return Is0xHex(token) || Is0bBinary(token) }

// HasHexLetters recognises a number that cannot be decimal.
func HasHexLetters(token string) bool { return IsHex(token) && !IsDecimal(token) }

// IsNumber recognises a number of any base, unless it is all letters.
func IsNumber(token string) bool { return IsHex(token) && HasDigit(token) || IsScientific(token) }

// IsAddress leaves out A1 and face, which are names more often.
func IsAddress(token string) bool {
	return IsHex(token) && (IsDigit(token[0]) || len(token) >= 4 && HasDigit(token))
}

// IsHex also holds for a decimal or binary number, with or without its prefix.
func IsHex(token string) bool { return IsBareHex(token) || Is0xHex(token) }

// HasDigit looks for 0 to 9.
func HasDigit(s string) bool { return strings.ContainsAny(s, "0123456789") }

// IsScientific recognises 1.23E+11 and 1E+11, but not the hex number 1E11.
func IsScientific(token string) bool {
	mantissa, exponent, _ := strings.Cut(strings.ToLower(token), "e")
	return strings.ContainsAny(token, ".+") && IsDecimal(strings.TrimLeft(exponent, "+-")) &&
		IsDecimal(strings.Replace(mantissa, ".", "", 1))
}

// IsFraction recognises 1.5.
func IsFraction(token string) bool {
	whole, rest, _ := strings.Cut(token, ".")
	return IsDecimal(whole) && IsDecimal(rest)
}

// IsDecimalOrFraction recognises 15 and 1.5.
func IsDecimalOrFraction(token string) bool { return IsDecimal(token) || IsFraction(token) }

// IsGrouped recognises 12,345 and 12.345, also with a no-break space.
func IsGrouped(token string) bool {
	groups := Tokens(strings.FieldsFunc(token,
		func(c rune) bool { return strings.ContainsRune(",.\u00a0\u202f\u2009", c) }))
	return len(groups) > 1 && len(groups[0]) <= 3 && groups.All(IsDecimal) &&
		groups[1:].All(func(group string) bool { return len(group) == 3 })
}

// Describe quotes text that could not be read, with the cause if it is a
// familiar one.
func Describe(found string) string {
	if source.CountControls([]byte(found)) > 0 {
		return "binary data, " + record.Quote(found)
	}
	for _, token := range append(SplitFields(found), QuotedParts(found)...) {
		switch {
		case IsScientific(token):
			return record.Quote(token) +
				", a number that a spreadsheet has rounded to scientific notation (export the column as text)"
		case IsGrouped(token):
			return record.Quote(token) + ", a number with thousands separators or a fraction"
		case IsFraction(token):
			return record.Quote(token) + ", a number with a decimal point"
		case IsTooWide(token):
			return record.Quote(token) + ", a number too large for 64 bits"
		}
	}
	return record.Quote(found)
}

// IsTooWide recognises a number of more than 64 bits.
func IsTooWide(token string) bool {
	if IsDecimal(token) {
		return overflows([]byte(token))
	}
	return IsHex(token) && len(strings.TrimLeft(token, "0xX")) > 16
}

// QuotedParts returns what stands between double quotes.
func QuotedParts(line string) Tokens {
	var quoted Tokens
	for i, part := range strings.Split(line, `"`) {
		if i%2 == 1 {
			quoted = append(quoted, part)
		}
	}
	return quoted
}
