package scan

import (
	"math/bits"
	"strconv"
	"strings"

	"github.com/wayout/wayout/traces/internal/record"
)

// The functions here weigh what the values of a column say about its meaning.

// AreSurelyDecimal reports whether so many digits vary, with none above 9, that
// hex is out of the question. A varying hex digit stays below 10 with a chance
// of 10/16, so 24 of them do about once in 80,000 files.
func AreSurelyDecimal(numbers Tokens) bool {
	const enoughDigits, enoughNumbers, enoughUnaligned = 24, 8, 3
	if !numbers.All(IsDecimal) {
		return false
	}
	numbers = Distinct(numbers)
	// People type round numbers in either base, and aligned hex ends in 0, 4 or 8.
	if len(numbers) < enoughNumbers || len(numbers)-numbers.Count(MayBeAlignedHex) < enoughUnaligned {
		return false
	}
	// A digit is news if no number as long had it after the same digits.
	type start struct {
		digits string
		length int
	}
	seen := map[start]int{}
	for _, number := range numbers {
		for i := range number {
			if number[i] != '0' && (i < len(number)-1 || !MayBeAlignedHex(number)) {
				seen[start{number[:i+1], len(number)}]++
			}
		}
	}
	varying := 0
	for _, times := range seen {
		if times < len(numbers) {
			varying++
		}
	}
	return varying >= enoughDigits
}

// MayBeAlignedHex reports whether a number ends as the hex address of a word can.
func MayBeAlignedHex(number string) bool { return strings.ContainsAny(number[len(number)-1:], "048") }

// IsPadded recognises the leading zeros of a fixed width.
func IsPadded(number string) bool { return len(number) >= 4 && number[0] == '0' && !IsPrefixed(number) }

// MayBeBinary leaves out "0 1 1 0" and "1 10 1", which are blocks.
func MayBeBinary(numbers Tokens) bool {
	long := numbers.Those(LongerThan(2))
	return numbers.All(IsBits) && (len(Distinct(long)) >= 2 || long.Some(IsPadded))
}

// MustBeBinary recognises numbers that in any other base would be too large.
func MustBeBinary(numbers Tokens) bool {
	return numbers.All(IsBits) && numbers.Some(LongerThan(20))
}

// ValueOf is the value of a token with 0x, or else in the given base.
func ValueOf(token string, base int) (value uint64, ok bool) {
	if Is0xHex(token) {
		token, base = token[2:], 16
	}
	value, err := strconv.ParseUint(token, base, 64)
	return value, err == nil
}

// AreSizes reports whether the values are what processors and disks move at a
// time: a power of two, whole sectors, or the ten bytes of an x87 number.
func AreSizes(values Tokens, base int) bool {
	return values.NearlyAll(func(token string) bool {
		size, ok := ValueOf(token, base)
		isUsual := bits.OnesCount64(size) == 1 || size%512 == 0 || size == 10
		return ok && isUsual && size > 0 && size <= record.MaxRecordSize
	})

}

// NeverFall reports whether the values are decimal and in order. Where several
// threads write one log, one may be a little out of place.
func NeverFall(values Tokens) bool {
	const reach = 8
	times := make([]float64, len(values))
	rises, falls := 0, 0
	for i, token := range values {
		if !IsDecimalOrFraction(token) || IsTooWide(token) {
			return false
		}
		times[i], _ = strconv.ParseFloat(token, 64) // it is a number
		switch {
		case i >= reach && times[i] < times[i-reach]:
			return false
		case i > 0 && times[i] > times[i-1]:
			rises++
		case i > 0 && times[i] < times[i-1]:
			falls++
		}
	}
	return 4*falls <= rises
}

// ManyValues is how many different values in order are no coincidence.
const ManyValues = 10

// AreTimes reports whether the values keep growing, as sizes do not.
func AreTimes(values Tokens) bool {
	different := len(Distinct(values))
	return NeverFall(values) && (different >= ManyValues || different >= 3 && !AreSizes(values, 10))
}

// AreData recognises the values that were read or written: zeros, which are no
// size, or words that are padded to their width.
func AreData(values Tokens) bool {
	if len(values) == 0 || AreSizes(values, 16) || AreSizes(values, 10) {
		return false
	}
	return AreOftenZero(values) || values.Most(IsPadded)
}

// AreOftenZero reports whether a tenth of the values are 0.
func AreOftenZero(values Tokens) bool {
	return 10*values.Count(func(token string) bool { return strings.Trim(token, "0xX") == "" }) >= len(values)
}
