package traces

import (
	"bytes"
	"slices"
)

// radix reads addresses. 0x and 0b say their own base; a bare number has the radix's.
type radix struct {
	base int // 2, 10 or 16; 0 accepts a number of any base and length, for detection
	// A hex number that is padded with zeros may start with 0b too.
	// One of this width is taken for that.
	paddedTo int
}

// anyWidth is for the formats in which 0b is never a prefix.
const anyWidth = -1

// radixOf returns the radix of a file that starts with these addresses.
func radixOf(base int, addresses []string) radix {
	bare := those(addresses, func(a string) bool { return isBareHex(a) && !is0bBinary(a) })
	if base != 16 || len(bare) == 0 {
		return radix{base: base}
	}
	if at := slices.IndexFunc(bare, isPadded); at >= 0 {
		return radix{base, len(bare[at])}
	}
	return radix{base, len(slices.MinFunc(bare, func(a, b string) int { return len(a) - len(b) }))}
}

// field parses a number of up to 64 bits.
func (r radix) field(b []byte, i int) (value uint64, next int, ok bool) {
	if b[i] == '0' && lower(b[i+1]) == 'b' && r.paddedTo != anyWidth && r.base != 0 {
		_, end, _ := hexField(b, i)
		if value, next, ok = binaryField(b, i+2); next == end && next > i+2 && next-i != r.paddedTo {
			return value, next, ok
		}
	}
	switch {
	case r.base == 0:
		_, next, _ = hexField(b, i)
		return 0, next, isHex(string(b[i:next])) && endsField(b, next)
	case r.base == 16 || has0x(b, i):
		return hexField(b, i)
	case r.base == 2:
		return binaryField(b, i)
	}
	return decimalField(b, i)
}

// expected says what field reads.
func (r radix) expected() string {
	switch r.base {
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

// whole parses a token that is one number and no more.
func (r radix) whole(token []byte) (value uint64, ok bool) {
	var buffer [80]byte
	if len(token) >= len(buffer) {
		return 0, false
	}
	value, end, ok := r.field(append(append(buffer[:0], token...), '\n'), 0)
	return value, ok && end == len(token)
}
