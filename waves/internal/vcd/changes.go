package vcd

import (
	"encoding/binary"
	"math/bits"
	"strconv"

	"github.com/wayout/wayout/rtl/sim"
)

// A dump is mostly value changes, so their text is copied from tables.

const (
	shortValues = 1 << 10 // whose spellings are kept
	// A line is shorter, but with this much room Go needs no bounds checks.
	lineRoom = 256 + 8
)

// spellings holds numbers in binary.
type spellings struct {
	vectors, bits [shortValues]word
	bytes         [256]uint64 // in eight digits
}

// word is up to 15 bytes of text, and in the last byte how many.
type word [16]byte

func newWord(text string) (w word) {
	w[15] = byte(copy(w[:15], text))
	return w
}

func (s *spellings) fill() {
	for value := range uint64(shortValues) {
		digits := strconv.FormatUint(value, 2)
		s.vectors[value] = newWord("b" + digits)
		if value>>8 == 1 {
			s.bytes[byte(value)] = binary.LittleEndian.Uint64([]byte(digits[1:]))
		}
	}
	s.bits[0], s.bits[1] = newWord("0"), newWord("1")
}

// line is how a probe's changes are spelled. The zero value is for a special probe.
type line struct {
	short       *[shortValues]word
	shortBelow  uint64 // shortValues
	ending      uint64 // the bytes after the digits: perhaps a space, the code, and a newline
	endingBytes uint
}

func (s *spellings) line(width int, code string) line {
	short, ending := &s.vectors, " "+code+"\n"
	if width == 1 {
		short, ending = &s.bits, ending[1:]
	}
	text := newWord(ending)
	return line{short, shortValues, binary.LittleEndian.Uint64(text[:]), uint(len(ending))}
}

func (w *Writer) spell(changes []sim.Change) {
	for done := w.spellPlain(changes); done < len(changes); done += w.spellPlain(changes[done:]) {
		if w.used >= flushBytes {
			w.flush()
		} else {
			w.spellSpecial(changes[done])
			done++
		}
	}
}

// spellPlain stops at a special probe or a full buffer, and returns how far it came.
// It is a dump's inner loop, and calls nothing so that its values stay in registers.
func (w *Writer) spellPlain(changes []sim.Change) int {
	used, lines := w.used, w.lines
	for i, change := range changes {
		if used >= flushBytes {
			w.used = used
			return i
		}
		l, text := &lines[change.Probe], (*[lineRoom]byte)(w.buffer[used:used+lineRoom])
		var length uint8
		switch {
		case change.Value < l.shortBelow:
			spelling := &l.short[change.Value%shortValues]
			*(*word)(text[:]), length = *spelling, spelling[15]
		case l.shortBelow == 0:
			w.used = used
			return i
		default:
			zeros := uint8(bits.LeadingZeros64(change.Value | 1))
			value, eight := change.Value<<(zeros%64), &w.spellings.bytes
			text[0], length = 'b', 65-zeros
			put(text[1:], eight[value>>56])
			put(text[9:], eight[byte(value>>48)])
			put(text[17:], eight[byte(value>>40)])
			if length > 25 {
				put(text[25:], eight[byte(value>>32)])
				put(text[33:], eight[byte(value>>24)])
			}
			if length > 41 {
				put(text[41:], eight[byte(value>>16)])
				put(text[49:], eight[byte(value>>8)])
				put(text[57:], eight[byte(value)])
			}
		}
		put(text[length:], l.ending)
		used += uint(length) + l.endingBytes
	}
	w.used = used
	return len(changes)
}

func put(text []byte, eight uint64) { binary.LittleEndian.PutUint64(text, eight) }
