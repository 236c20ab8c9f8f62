package waves

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"strconv"
)

// A dump is mostly value changes and timestamps, so these are copied from
// tables in words of fixed size, into room that is made first.

const (
	longestChange = 1 + 64 + 8 // "b", the digits, and a word that ends the line
	shortValues   = 1 << 10    // whose spellings are kept

	// The spellings of vectors come first.
	scalarSpellings = shortValues
	unknownScalar   = scalarSpellings + 2
	unknownVector   = scalarSpellings + 3
	nothing         = scalarSpellings + 4
)

// word is up to 15 bytes of text, and in the last byte how many.
type word [16]byte

func newWord(text string) (w word) {
	w[15] = byte(copy(w[:15], text))
	return w
}

// speller spells value changes.
type speller struct {
	sources []source
	short   [2 * shortValues]word
	bytes   [256]uint64 // in eight binary digits
}

// source is how the changes of one value are spelled.
type source struct {
	ending      uint64 // the bytes after the digits: perhaps a space, the code, and a newline
	known       uint64 // all ones, or 0 while the value is not shown
	endingBytes uint32
	first       uint32 // the spelling of 0
}

func newSpeller(variables []Variable) *speller {
	s := &speller{}
	for value := range uint64(shortValues) {
		digits := strconv.FormatUint(value, 2)
		s.short[value] = newWord("b" + digits)
		if value>>8 == 1 {
			s.bytes[byte(value)] = binary.LittleEndian.Uint64([]byte(digits[1:]))
		}
	}
	copy(s.short[scalarSpellings:], []word{newWord("0"), newWord("1"), newWord("x"), newWord("bx")})
	for _, v := range variables {
		for len(s.sources) <= v.Source {
			s.sources = append(s.sources, source{first: nothing})
		}
		if v.Source != Clock {
			s.sources[v.Source] = newSource(v)
		}
	}
	return s
}

func newSource(v Variable) (s source) {
	ending := code(v.Source+1) + "\n"
	if s.first = unknownScalar; v.Width > 1 {
		ending, s.first = " "+ending, unknownVector
	}
	text := newWord(ending)
	s.ending, s.endingBytes = binary.LittleEndian.Uint64(text[:]), uint32(len(ending))
	if !v.UnknownAtFirst {
		s.reveal()
	}
	return s
}

func (s *source) reveal() {
	s.known = ^uint64(0)
	switch s.first {
	case unknownScalar:
		s.first = scalarSpellings
	case unknownVector:
		s.first = 0
	}
}

func (s *speller) appendChanges(text []byte, sources []source, values []uint64, changed []int32) []byte {
	at := uint(len(text))
	text = slices.Grow(text, longestChange*len(changed))
	text, sources = text[:cap(text):cap(text)], sources[:len(values)]
	for _, index := range changed {
		source := &sources[index]
		value, line := values[index]&source.known, (*[longestChange]byte)(text[at:at+longestChange])
		var length uint
		if value < shortValues {
			spelling := &s.short[(source.first+uint32(value))%(2*shortValues)]
			*(*word)(line[:]) = *spelling
			length = uint(spelling[15] % 16)
		} else {
			line[0], length = 'b', 1+uint(bits.Len64(value))
			value <<= (65 - length) % 64
			for done := uint(1); done < length; done, value = done+8, value<<8 {
				binary.LittleEndian.PutUint64(line[done%64:done%64+8], s.bytes[value>>56])
			}
		}
		binary.LittleEndian.PutUint64(line[length:length+8], source.ending)
		at += length + uint(source.endingBytes)
	}
	return text[:at]
}

// stamper spells the times of a cycle's edges, which differ only in the last digit.
type stamper struct {
	cycle  uint64
	tens   [24]byte // "#" and the cycle's number, unless that is 0
	length int
}

func (s *stamper) moveTo(cycle uint64) {
	switch last := s.length - 1; {
	case cycle == 0:
		s.tens[0], s.length = '#', 1
	case last > 0 && cycle == s.cycle+1 && s.tens[last] != '9':
		s.tens[last]++
	default:
		s.length = len(strconv.AppendUint(append(s.tens[:0], '#'), cycle, 10))
	}
	s.cycle = cycle
}

// appendEdge appends the time with its last digit, and the clock's change.
func (s *stamper) appendEdge(text []byte, digit, clock byte) []byte {
	at := len(text)
	text = slices.Grow(text, 32)[:at+32]
	*(*[24]byte)(text[at:]) = s.tens
	return append(text[:at+s.length], digit, '\n', clock, '!', '\n')
}
