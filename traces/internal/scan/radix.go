package scan

import (
	"bytes"
	"slices"
)

// Radix reads addresses. 0x and 0b say their own base; a bare number has the radix's.
type Radix struct {
	Base int // 2, 10 or 16; 0 accepts a number of any base and length, for detection
	// A hex number that is padded with zeros may start with 0b too.
	// One of this width is taken for that.
	PaddedTo int
}

// AnyWidth is for the formats in which 0b is never a prefix.
const AnyWidth = -1

// RadixOf returns the radix of a file that starts with these addresses.
// Unless the user chose it, one address that is plainly bare hex makes all of them so.
func RadixOf(base int, addresses Tokens, isChosen bool) Radix {
	bare := addresses.Those(func(a string) bool { return IsBareHex(a) && !Is0bBinary(a) })
	if base != 16 || len(bare) == 0 {
		return Radix{Base: base}
	}
	if !isChosen && (bare.Some(HasHexLetters) || bare.Some(IsPadded)) {
		return Radix{base, AnyWidth}
	}
	if at := slices.IndexFunc(bare, IsPadded); at >= 0 {
		return Radix{base, len(bare[at])}
	}
	return Radix{base, len(slices.MinFunc(bare, func(a, b string) int { return len(a) - len(b) }))}
}

// Field parses a number of up to 64 bits.
func (r Radix) Field(b []byte, i int) (value uint64, next int, ok bool) {
	if b[i] == '0' && Lower(b[i+1]) == 'b' && r.PaddedTo != AnyWidth && r.Base != 0 {
		_, end, _ := HexField(b, i)
		if value, next, ok = binaryField(b, i+2); next == end && next > i+2 && next-i != r.PaddedTo {
			return value, next, ok
		}
	}
	switch {
	case r.Base == 0:
		_, next, _ = HexField(b, i)
		return 0, next, IsHex(string(b[i:next])) && endsField(b, next)
	case r.Base == 16 || Has0x(b, i):
		return HexField(b, i)
	case r.Base == 2:
		return binaryField(b, i)
	}
	return DecimalField(b, i)
}

// Expected says what field reads.
func (r Radix) Expected() string {
	switch r.Base {
	case 2:
		return "a binary address of at most 64 bits"
	case 10:
		return "a decimal address of at most 64 bits"
	}
	return "a hex address of at most 64 bits"
}

func binaryField(b []byte, i int) (value uint64, next int, ok bool) {
	start := i
	for ; b[i]&^1 == '0'; i++ {
		value = value<<1 | uint64(b[i]&1)
	}
	return value, i, i > start && endsField(b, i) && len(bytes.TrimLeft(b[start:i], "0")) <= 64
}

// Whole parses a token that is one number and no more.
func (r Radix) Whole(token []byte) (value uint64, ok bool) {
	var buffer [80]byte
	if len(token) >= len(buffer) {
		return 0, false
	}
	value, end, ok := r.Field(append(append(buffer[:0], token...), '\n'), 0)
	return value, ok && end == len(token)
}
