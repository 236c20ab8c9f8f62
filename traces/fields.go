package traces

import (
	"bytes"
	"math/bits"
)

// The functions here parse b from index i and return the index where they
// stopped. They rely on a \n or a gap at the end of b to stop them.

// Character classes: a hex digit's class is 16 plus its value.
const (
	classGap   = 1
	classDigit = 16
)

var classes = [256]byte{
	' ': classGap, '\t': classGap, '\v': classGap, '\f': classGap, ',': classGap, ';': classGap,
	'"': classGap, '\'': classGap, '{': classGap, '}': classGap, '[': classGap, ']': classGap,
	'(': classGap, ')': classGap,
	'0': 16, '1': 17, '2': 18, '3': 19, '4': 20, '5': 21, '6': 22, '7': 23, '8': 24, '9': 25,
	'a': 26, 'b': 27, 'c': 28, 'd': 29, 'e': 30, 'f': 31,
	'A': 26, 'B': 27, 'C': 28, 'D': 29, 'E': 30, 'F': 31,
}

// isGap reports whether c separates fields. Quotes and brackets do too, which
// is all that is needed to ignore them.
func isGap(c byte) bool { return classes[c] == classGap }

func isDigit(c byte) bool { return c-'0' < 10 }

// lower is the lower case of a letter.
func lower(c byte) byte { return c | 0x20 }

func skipGaps(b []byte, i int) int {
	for isGap(b[i]) {
		i++
	}
	return i
}

// fieldEnd goes past a #, which may be part of a name.
func fieldEnd(b []byte, i int) int {
	for !isGap(b[i]) && b[i] != '\n' {
		i++
	}
	return i
}

// nextField returns the field at or after i, which is empty at the end of the line or its comment.
func nextField(b []byte, i int) (field []byte, next int) {
	if i = skipGaps(b, i); startsComment(b[i:]) {
		return nil, i
	}
	next = fieldEnd(b, i)
	return b[i:next], next
}

// startsComment accepts #, // and a Markdown fence, but not a spreadsheet's
// error value, which stands where a number was lost.
func startsComment(b []byte) bool {
	if b[0] != '#' {
		return hasPrefix(b, "//") || hasPrefix(b, "```")
	}
	for _, value := range []string{"#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!"} {
		if hasPrefix(b, value) {
			return false
		}
	}
	return true
}

// lineEnd returns the start of the next line, if only gaps or a comment are
// left on this one.
func lineEnd(b []byte, i int) (next int, ok bool) {
	if b[i] == '\n' {
		return i + 1, true
	}
	i = skipGaps(b, i)
	if b[i] == '\n' || startsComment(b[i:]) {
		return nextLine(b, i), true
	}
	return i, false
}

func nextLine(b []byte, i int) int {
	if b[i] == '\n' {
		return i + 1
	}
	return i + bytes.IndexByte(b[i:], '\n') + 1
}

func endsField(b []byte, i int) bool { return isGap(b[i]) || b[i] == '\n' || startsComment(b[i:]) }

func has0x(b []byte, i int) bool { return b[i] == '0' && lower(b[i+1]) == 'x' }

// hexField parses a hex number of up to 64 bits, with or without 0x.
func hexField(b []byte, i int) (value uint64, next int, ok bool) {
	if has0x(b, i) {
		i += 2
	}
	start := i
	for ; classes[b[i]] >= classDigit; i++ {
		value = value<<4 | uint64(classes[b[i]]-classDigit)
	}
	if i-start > 16 && len(bytes.TrimLeft(b[start:i], "0")) > 16 {
		return 0, i, false
	}
	return value, i, i > start && (b[i] == '\n' || isGap(b[i]) || startsComment(b[i:]))
}

// decimalField parses a decimal number of up to 64 bits.
func decimalField(b []byte, i int) (value uint64, next int, ok bool) {
	start := i
	for ; isDigit(b[i]); i++ {
		value = value*10 + uint64(b[i]-'0')
	}
	if i-start > 19 && overflows(b[start:i]) {
		return 0, i, false
	}
	return value, i, i > start && (b[i] == '\n' || isGap(b[i]) || startsComment(b[i:]))
}

func overflows(digits []byte) bool {
	var value uint64
	for _, c := range digits {
		high, low := bits.Mul64(value, 10)
		sum, carry := bits.Add64(low, uint64(c-'0'), 0)
		if high != 0 || carry != 0 {
			return true
		}
		value = sum
	}
	return false
}
