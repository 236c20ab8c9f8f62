package traces

import (
	"math"
	"strings"
)

// layout is the quick reader of the formats with one hex address a line.
type layout struct {
	opBefore, opAfter bool
	opLength          int    // of an operation with its blanks, as in "r " or " L "
	beyondOp          uint64 // the bits of a word that are not the operation's
	sizeBase          uint64 // 0 if no size follows
	beforeSize        byte
	ignoresRest       bool

	ops [256]quickOp // by opIndex; a branch on the operation would often be mispredicted
}

type quickOp struct {
	word                   uint64 // its spelling, with the bits of beyondOp set
	accesses               int    // 0 outside the chosen stream, 2 for a modify
	write, mustBeInOneLine bool
}

// opIndex tells operations apart by their first two characters: a letter and a blank.
func opIndex(word uint64) byte { return byte(word ^ word>>8) }

// allow adds an operation for each letter, which stands for the ? in pattern.
func (l *layout) allow(pattern, letters string, k kind, f *filter) {
	op := quickOp{write: k == write}
	switch {
	case k == modify && f.wanted[read]:
		op.accesses = 2
	case f.wanted[k]:
		op.accesses = 1
	}
	op.mustBeInOneLine = op.accesses > 0
	l.opLength, l.beyondOp = len(pattern), math.MaxUint64<<(8*len(pattern))
	for _, letter := range letters {
		for _, blank := range " \t" {
			var w window
			copy(w[:], strings.ReplaceAll(strings.ReplaceAll(pattern, " ", string(blank)), "?", string(letter)))
			op.word = w.word(0) | l.beyondOp
			l.ops[opIndex(op.word)] = op
		}
	}
}

func quickDin(f *filter) quickReader {
	l := &layout{opBefore: true, ignoresRest: true}
	l.allow("? ", "03", read, f)
	l.allow("? ", "1", write, f)
	l.allow("? ", "2", fetch, f)
	return l.read
}

func quickXdin(f *filter) quickReader {
	l := &layout{opBefore: true, sizeBase: 16, beforeSize: ' ', ignoresRest: true}
	l.allow("? ", "rmRM", read, f)
	l.allow("? ", "wW", write, f)
	l.allow("? ", "iI", fetch, f)
	return l.read
}

func quickLackey(f *filter) quickReader {
	l := &layout{opBefore: true, sizeBase: 10, beforeSize: ','}
	l.allow(" ? ", "L", read, f)
	l.allow(" ? ", "S", write, f)
	l.allow(" ? ", "M", modify, f)
	l.allow("?  ", "I", fetch, f)
	return l.read
}

// quickHex takes the lines that have the shape of the first record, once p has seen that.
func quickHex(p *hexParser) quickReader {
	var l *layout
	return func(b []byte, into []Access, f *filter) (length, lines, accesses int) {
		if !p.started {
			return 0, 0, 0
		}
		if l == nil {
			l = hexLayout(p.first, f)
		}
		return l.read(b, into, f)
	}
}

func hexLayout(shape hexShape, f *filter) *layout {
	l, pattern := &layout{opBefore: shape.opBefore, opAfter: shape.opAfter, beforeSize: ' '}, "? "
	if shape.opAfter {
		pattern = " ?"
	}
	if shape.number {
		l.sizeBase = 10
	}
	l.allow(pattern, "lL", read, f)
	l.allow(pattern, "sS", write, f)
	for i := range l.ops {
		l.ops[i].mustBeInOneLine = false // after these two, the number is no size
	}
	l.allow(pattern, "rR", read, f)
	l.allow(pattern, "wW", write, f)
	l.allow(pattern, "iI", fetch, f)
	return l
}

// read is one long function because a call for each field would double its time.
func (l *layout) read(b []byte, into []Access, f *filter) (length, lines, n int) {
	highest := f.highest()
	offsetMask := f.offsetMask & highest
	for ; length < len(b) && n < len(into)-1; lines++ {
		w, at, op := windowAt(b, length), 0, &l.ops['r'^' ']
		if l.opBefore {
			if op, at = &l.ops[opIndex(w.word(0))], l.opLength; op.word != w.word(0)|l.beyondOp {
				break
			}
		}

		word := w.word(at)
		if uint16(word) == '0'|'x'<<8 {
			at += 2
			word = w.word(at)
		}
		digits := countHex(word)
		if digits == 0 {
			break
		}
		address := packHex(word, digits)
		if at += digits; digitValue(w.char(at)) < 16 {
			digits = countHex(w.word(at))
			address = address<<(4*digits&63) | packHex(w.word(at), digits)
			at += digits
		}
		if address > highest {
			break
		}

		if l.opAfter {
			if op = &l.ops[opIndex(w.word(at))]; op.word != w.word(at)|l.beyondOp {
				break
			}
			at += l.opLength
		}

		if l.sizeBase != 0 {
			size := digitValue(w.char(at + 1))
			if w.char(at) != l.beforeSize && w.char(at) != '\t' || size >= l.sizeBase {
				break
			}
			if at += 2; w.char(at) != '\n' && digitValue(w.char(at)) < l.sizeBase {
				size, at = size*l.sizeBase+digitValue(w.char(at)), at+1
			}
			if address&offsetMask+size > offsetMask+1 && op.mustBeInOneLine {
				break
			}
		}

		if c := w.char(at); c != '\n' {
			if c != ' ' && c != '\t' || !l.ignoresRest && w.char(at+1) != '\n' {
				break
			}
			for b[length+at] != '\n' {
				at++
			}
		}
		into[n] = Access{address, op.write}
		if op.accesses == 2 {
			into[n+1] = Access{address, true}
		}
		n, length = n+op.accesses, length+at+1
	}
	return length, lines, n
}

// digitValue is 16 or more for what is no hex digit.
func digitValue(c byte) uint64 { return uint64(classes[c] - classDigit) }
