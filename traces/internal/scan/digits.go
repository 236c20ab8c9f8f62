package scan

import (
	"encoding/binary"
	"math/bits"
)

// The functions here treat eight characters as one word, the first in its low
// byte. That takes fewer steps than a loop, and no branch on a number's length.

const (
	eachByte = 0x0101010101010101
	topBits  = 0x80 * eachByte
)

// A Window is the text from some place on. Its fixed size spares the bounds
// checks: text's buffer has room for one beyond its end.
type Window [WindowBytes]byte

// WindowBytes is the size of a window.
const WindowBytes = 64

// WindowAt returns the text from b[i] on.
func WindowAt(b []byte, i int) *Window { return (*Window)(b[i : i+WindowBytes]) }

// Char and Word take an index below 32.
func (w *Window) Char(i int) byte { return w[i&31] }

// Word returns eight characters.
func (w *Window) Word(i int) uint64 { return binary.LittleEndian.Uint64(w[i&31:]) }

// between sets the top bit of each character that is from low to high. Past
// the first that is not ASCII, the result means nothing.
func between(word, low, high uint64) uint64 {
	return (word + (0x80-low)*eachByte) &^ (word + (0x7f-high)*eachByte)
}

// leading counts the characters before the first whose top bit is clear.
func leading(marks uint64) int { return bits.TrailingZeros64(^marks&topBits) >> 3 }

// CountDecimal counts the digits that a word starts with.
func CountDecimal(word uint64) int { return leading(between(word, '0', '9')) }

func countHex(word uint64) int {
	return leading(between(word, '0', '9') | between(word|0x20*eachByte, 'a', 'f'))
}

// packHex is the value of a word's first n characters, for n from 1 to 8.
func packHex(word uint64, n int) uint64 {
	word = word&(0x0f*eachByte) + word>>6&eachByte*9 // letters have bit 6 set
	word <<= -8 * n & 63
	word = word * (1<<12 + 1) >> 8 & 0x00ff00ff00ff00ff  // neighbours join into pairs,
	word = word * (1<<24 + 1) >> 16 & 0x0000ffff0000ffff // then into fours
	return word * (1<<48 + 1) >> 32
}

// PackDecimal is packHex for decimal digits.
func PackDecimal(word uint64, n int) uint64 {
	word = word & (0x0f * eachByte) << (-8 * n & 63)
	word = word * (10<<8 + 1) >> 8 & 0x00ff00ff00ff00ff
	word = word * (100<<16 + 1) >> 16 & 0x0000ffff0000ffff
	return word * (10000<<32 + 1) >> 32
}

var powersOfTen = [...]uint64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8}

// Decimal parses the first 16 digits, at most, and returns how many there are.
func (w *Window) Decimal() (value uint64, digits int) {
	digits = CountDecimal(w.Word(0))
	value = PackDecimal(w.Word(0), digits)
	if IsDigit(w.Char(digits)) {
		more := CountDecimal(w.Word(8))
		return value*powersOfTen[more] + PackDecimal(w.Word(8), more), 8 + more
	}
	return value, digits
}

// Hex is decimal for hex digits.
func (w *Window) Hex() (value uint64, digits int) {
	digits = countHex(w.Word(0))
	value = packHex(w.Word(0), digits)
	if Classes[w.Char(digits)] >= ClassDigit {
		more := countHex(w.Word(8))
		return value<<(4*more) | packHex(w.Word(8), more), 8 + more
	}
	return value, digits
}

func isASCII(b []byte) bool {
	var seen uint64
	for ; len(b) >= 2*WindowBytes; b = b[WindowBytes:] {
		low, high := (*Window)(b), (*Window)(b[WindowBytes/2:])
		seen |= low.Word(0) | low.Word(8) | low.Word(16) | low.Word(24)
		seen |= high.Word(0) | high.Word(8) | high.Word(16) | high.Word(24)
	}
	for _, c := range b {
		seen |= uint64(c)
	}
	return seen&topBits == 0
}
