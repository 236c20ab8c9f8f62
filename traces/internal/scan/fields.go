package scan

import (
	"bytes"
	"math/bits"
)

// The functions here parse b from index i and return the index where they
// stopped. They rely on a \n or a gap at the end of b to stop them.

// Character classes: a hex digit's class is 16 plus its value.
const (
	classGap   = 1
	ClassDigit = 16
)

// Classes gives the class of each character.
var Classes = [256]byte{
	' ': classGap, '\t': classGap, '\v': classGap, '\f': classGap, ',': classGap, ';': classGap,
	'"': classGap, '\'': classGap, '{': classGap, '}': classGap, '[': classGap, ']': classGap,
	'(': classGap, ')': classGap,
	'0': 16, '1': 17, '2': 18, '3': 19, '4': 20, '5': 21, '6': 22, '7': 23, '8': 24, '9': 25,
	'a': 26, 'b': 27, 'c': 28, 'd': 29, 'e': 30, 'f': 31,
	'A': 26, 'B': 27, 'C': 28, 'D': 29, 'E': 30, 'F': 31,
}

// IsGap reports whether c separates fields. Quotes and brackets do too, which
// is all that is needed to ignore them.
func IsGap(c byte) bool { return Classes[c] == classGap }

// IsDigit recognises 0 to 9.
func IsDigit(c byte) bool { return c-'0' < 10 }

// Lower is the lower case of a letter.
func Lower(c byte) byte { return c | 0x20 }

// SkipGaps goes to the next field, or to the end of the line.
func SkipGaps(b []byte, i int) int {
	for IsGap(b[i]) {
		i++
	}
	return i
}

// FieldEnd goes past a #, which may be part of a name.
func FieldEnd(b []byte, i int) int {
	for !IsGap(b[i]) && b[i] != '\n' {
		i++
	}
	return i
}

// NextField returns the field at or after i, which is empty at the end of the line or its comment.
func NextField(b []byte, i int) (field []byte, next int) {
	if i = SkipGaps(b, i); StartsComment(b[i:]) {
		return nil, i
	}
	next = FieldEnd(b, i)
	return b[i:next], next
}

// StartsComment accepts #, // and a Markdown fence, but not a spreadsheet's
// error value, which stands where a number was lost.
func StartsComment(b []byte) bool {
	if b[0] != '#' {
		return bytes.HasPrefix(b, []byte("//")) || bytes.HasPrefix(b, []byte("```"))
	}
	for _, value := range []string{"#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!"} {
		if bytes.HasPrefix(b, []byte(value)) {
			return false
		}
	}
	return true
}

// LineEnd returns the start of the next line, if only gaps or a comment are
// left on this one.
func LineEnd(b []byte, i int) (next int, ok bool) {
	if b[i] == '\n' {
		return i + 1, true
	}
	i = SkipGaps(b, i)
	if b[i] == '\n' || StartsComment(b[i:]) {
		return NextLine(b, i), true
	}
	return i, false
}

// NextLine goes past the next \n.
func NextLine(b []byte, i int) int {
	if b[i] == '\n' {
		return i + 1
	}
	return i + bytes.IndexByte(b[i:], '\n') + 1
}

func endsField(b []byte, i int) bool { return IsGap(b[i]) || b[i] == '\n' || StartsComment(b[i:]) }

// Has0x recognises 0x and 0X.
func Has0x(b []byte, i int) bool { return b[i] == '0' && Lower(b[i+1]) == 'x' }

// HexField parses a hex number of up to 64 bits, with or without 0x.
func HexField(b []byte, i int) (value uint64, next int, ok bool) {
	if Has0x(b, i) {
		i += 2
	}
	start := i
	for ; Classes[b[i]] >= ClassDigit; i++ {
		value = value<<4 | uint64(Classes[b[i]]-ClassDigit)
	}
	if i-start > 16 && len(bytes.TrimLeft(b[start:i], "0")) > 16 {
		return 0, i, false
	}
	return value, i, i > start && (b[i] == '\n' || IsGap(b[i]) || StartsComment(b[i:]))
}

// DecimalField parses a decimal number of up to 64 bits.
func DecimalField(b []byte, i int) (value uint64, next int, ok bool) {
	start := i
	for ; IsDigit(b[i]); i++ {
		value = value*10 + uint64(b[i]-'0')
	}
	if i-start > 19 && overflows(b[start:i]) {
		return 0, i, false
	}
	return value, i, i > start && (b[i] == '\n' || IsGap(b[i]) || StartsComment(b[i:]))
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
