package traces

// layout is the quick reader of the formats with one address a line.
type layout struct {
	opBefore, opAfter bool
	sizeBase          uint64 // 0 if no size follows
	beforeSize        byte
	ignoresRest       bool

	ops [256]quickOp // looked up, since a branch on the operation is often mispredicted
}

type quickOp struct {
	spelling               uint32
	accesses               uint8 // 0 outside the chosen stream, 2 for a modify
	write, mustBeInOneLine bool
}

// spelling is a word's first two characters. It is never 0, as in an unused place of ops.
func spelling(word uint64) uint32 { return uint32(uint16(word)) | 1<<16 }

// op finds the place for a letter and a blank, in either order. No two share one.
func (l *layout) op(word uint64) *quickOp { return &l.ops[byte(word^word>>7)] }

func (l *layout) allow(letters string, k kind, f *filter) {
	var accesses uint8
	switch {
	case k == modify && f.wanted[read]:
		accesses = 2
	case f.wanted[k]:
		accesses = 1
	}
	add := func(first, second rune) {
		word := uint64(first) | uint64(second)<<8
		*l.op(word) = quickOp{spelling(word), accesses, k == write, accesses > 0}
	}
	for _, letter := range letters {
		for _, blank := range " \t" {
			if add(blank, letter); !l.opAfter {
				add(letter, blank)
			}
		}
	}
}

// ignoreSizes says that after the operations allowed so far, the number is no size.
func (l *layout) ignoreSizes() {
	for i := range l.ops {
		l.ops[i].mustBeInOneLine = false
	}
}

// reader returns the quick reader for addresses in a radix, if there is one.
func (l *layout) reader(r radix) quickReader {
	switch {
	case r.base == 16:
		return l.readHex
	case r.base == 10 && l.sizeBase == 0:
		return l.readDecimal
	}
	return nil
}

func (l *layout) readDecimal(b []byte, into []Access, f *filter) (length, lines, n int) {
	for highest := f.highest(); length < len(b) && n < len(into); lines++ {
		w, at, op := windowAt(b, length), 0, l.op(' '|'r'<<8)
		if l.opBefore {
			if op, at = l.op(w.word(0)), 2; op.spelling != spelling(w.word(0)) || w[1] > ' ' {
				break
			}
		}
		address, digits := windowAt(b, length+at).decimal()
		if at += digits; l.opAfter {
			if op = l.op(w.word(at)); op.spelling != spelling(w.word(at)) {
				break
			}
			at += 2
		}
		if digits == 0 || w.char(at) != '\n' || address > highest || op.accesses > 1 {
			break
		}
		into[n] = Access{Address: address, Write: op.write}
		n, length = n+int(op.accesses), length+at+1
	}
	return length, lines, n
}

// readHex is one long function because a call for each field would double its time.
func (l *layout) readHex(b []byte, into []Access, f *filter) (length, lines, n int) {
	highest := f.highest()
	offsetMask := f.offsetMask & highest
	for ; length < len(b) && n < len(into)-1; lines++ {
		w, at, op := windowAt(b, length), 0, l.op(' '|'r'<<8)
		if l.opBefore {
			if op, at = l.op(w.word(0)), 2; op.spelling != spelling(w.word(0)) {
				break
			}
			if w[2] == ' ' { // as in Valgrind's " L " and "I  "
				at++
			} else if w[1] > ' ' {
				break
			}
		}

		word := w.word(at)
		if uint16(word) == '0'|'x'<<8 {
			at += 2
			word = w.word(at)
		} else if uint16(word)|0x20<<8 == '0'|'b'<<8 {
			break // it may be binary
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
			if op = l.op(w.word(at)); op.spelling != spelling(w.word(at)) {
				break
			}
			at += 2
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
		into[n] = Access{Address: address, Write: op.write}
		if op.accesses == 2 {
			into[n+1] = Access{Address: address, Write: true}
		}
		n, length = n+int(op.accesses), length+at+1
	}
	return length, lines, n
}

// digitValue is 16 or more for what is no hex digit.
func digitValue(c byte) uint64 { return uint64(classes[c] - classDigit) }
