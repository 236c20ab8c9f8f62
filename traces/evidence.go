package traces

import (
	"math/bits"
	"strconv"
	"strings"
)

// The functions here weigh what the values of a column say about its meaning.

// areSurelyDecimal reports whether so many digits vary, with none above 9, that
// hex is out of the question. A varying hex digit stays below 10 with a chance
// of 10/16, so 24 of them do about once in 80,000 files.
func areSurelyDecimal(numbers []string) bool {
	const enoughDigits, enoughNumbers, enoughUnaligned = 24, 8, 3
	if !all(numbers, isDecimal) {
		return false
	}
	numbers = distinct(numbers)
	// People type round numbers in either base, and aligned hex ends in 0, 4 or 8.
	if len(numbers) < enoughNumbers || len(numbers)-count(numbers, mayBeAlignedHex) < enoughUnaligned {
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
			if number[i] != '0' && (i < len(number)-1 || !mayBeAlignedHex(number)) {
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

func mayBeAlignedHex(number string) bool { return strings.Contains("048", number[len(number)-1:]) }

func isPadded(number string) bool { return len(number) >= 4 && number[0] == '0' && !isPrefixed(number) }

// mayBeBinary leaves out "0 1 1 0" and "1 10 1", which are blocks.
func mayBeBinary(numbers []string) bool {
	long := those(numbers, func(n string) bool { return len(n) >= 3 })
	return all(numbers, isBits) && (len(distinct(long)) >= 2 || some(long, isPadded))
}

// mustBeBinary recognises numbers that in any other base would be too large.
func mustBeBinary(numbers []string) bool {
	return all(numbers, isBits) && some(numbers, func(n string) bool { return len(n) > 20 })
}

// valueOf is the value of a token with 0x, or else in the given base.
func valueOf(token string, base int) (value uint64, ok bool) {
	if is0xHex(token) {
		token, base = token[2:], 16
	}
	value, err := strconv.ParseUint(token, base, 64)
	return value, err == nil
}

// areSizes reports whether the values are what processors and disks move at a
// time: a power of two, whole sectors, or the ten bytes of an x87 number.
func areSizes(values []string, base int) bool {
	return nearlyAll(values, func(token string) bool {
		size, ok := valueOf(token, base)
		return ok && size > 0 && size <= maxRecordSize && (bits.OnesCount64(size) == 1 || size%512 == 0 || size == 10)
	})
}

// neverFall reports whether the values are decimal and in order. Where several
// threads write one log, one may be a little out of place.
func neverFall(values []string) bool {
	const reach = 8
	times := make([]float64, len(values))
	rises, falls := 0, 0
	for i, token := range values {
		if !isDecimalOrFraction(token) || isTooWide(token) {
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

// manyValues is how many different values in order are no coincidence.
const manyValues = 10

// areTimes reports whether the values keep growing, as sizes do not.
func areTimes(values []string) bool {
	different := len(distinct(values))
	return neverFall(values) && (different >= manyValues || different >= 3 && !areSizes(values, 10))
}

// areData recognises the values that were read or written: zeros, which are no
// size, or words that are padded to their width.
func areData(values []string) bool {
	if len(values) == 0 || areSizes(values, 16) || areSizes(values, 10) {
		return false
	}
	return areOftenZero(values) || most(values, isPadded)
}

func areOftenZero(values []string) bool {
	return 10*count(values, func(token string) bool { return strings.Trim(token, "0xX") == "" }) >= len(values)
}
