package waves

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"strconv"
)

// A dump is mostly value changes and timestamps, so these are written eight
// bytes at a time, into room that is made first.

// longestChange is "b", 64 digits, and eight bytes that end the line.
const longestChange = 1 + 64 + 8

// source is how the changes of one value are spelled.
type source struct {
	ending      uint64 // the bytes after the digits: perhaps a space, the code, and a newline
	endingBytes uint8  // 0 if no variable shows the value
	prefixBytes uint8  // 1 for a vector's "b"
	unknown     bool
}

func newSource(v Variable) source {
	ending, s := code(v.Source+1)+"\n", source{unknown: v.UnknownAtFirst}
	if v.Width > 1 {
		ending, s.prefixBytes = " "+ending, 1
	}
	var word [8]byte
	s.endingBytes = uint8(copy(word[:], ending))
	s.ending = binary.LittleEndian.Uint64(word[:])
	return s
}

func (w *VCD) appendChanges(text []byte, row []uint64, changed []int32) []byte {
	at := len(text)
	text = slices.Grow(text, longestChange*len(changed))
	text = text[:cap(text)]
	for _, index := range changed {
		s, value := &w.sources[index], row[index]
		if s.endingBytes == 0 {
			continue
		}
		line := (*[longestChange]byte)(text[at:])
		line[0] = 'b'
		start, digits := uint(s.prefixBytes&1), uint(bits.Len64(value|1))
		value <<= (64 - digits) & 63
		binary.LittleEndian.PutUint64(line[start:], eightDigits(value))
		for done := uint(8); done < digits; done += 8 {
			value <<= 8
			binary.LittleEndian.PutUint64(line[(start+done)&63:], eightDigits(value))
		}
		if s.unknown {
			line[start], digits = 'x', 1
		}
		binary.LittleEndian.PutUint64(line[start+digits:], s.ending)
		at += int(start+digits) + int(s.endingBytes)
	}
	return text[:at]
}

// eightDigits spells the top byte in binary. The product has a copy of it every
// nine bits, so each byte's top bit is the next digit.
func eightDigits(value uint64) uint64 {
	return value>>56*0x8040201008040201>>7&0x0101010101010101 | 0x3030303030303030
}

// stamper spells the times of a cycle's edges, which differ only in the last digit.
type stamper struct {
	cycle uint64
	tens  []byte // "#" and the cycle's number, unless that is 0
}

func (s *stamper) moveTo(cycle uint64) {
	last := len(s.tens) - 1
	switch {
	case cycle == 0:
		s.tens = append(s.tens[:0], '#')
	case last > 0 && cycle == s.cycle+1 && s.tens[last] != '9':
		s.tens[last]++
	default:
		s.tens = strconv.AppendUint(append(s.tens[:0], '#'), cycle, 10)
	}
	s.cycle = cycle
}

func (s *stamper) appendEdge(text []byte, rest string) []byte {
	return append(append(text, s.tens...), rest...)
}
