package traces

// layout is the quick reader of the formats with one hex address a line.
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

func quickDin(f *filter) quickReader {
	l := &layout{opBefore: true, ignoresRest: true}
	l.allow("03", read, f)
	l.allow("1", write, f)
	l.allow("2", fetch, f)
	return l.read
}

func quickXdin(f *filter) quickReader {
	l := &layout{opBefore: true, sizeBase: 16, beforeSize: ' ', ignoresRest: true}
	l.allow("rmRM", read, f)
	l.allow("wW", write, f)
	l.allow("iI", fetch, f)
	return l.read
}

func quickLackey(f *filter) quickReader {
	l := &layout{opBefore: true, sizeBase: 10, beforeSize: ','}
	l.allow("L", read, f)
	l.allow("S", write, f)
	l.allow("M", modify, f)
	l.allow("I", fetch, f)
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
	l := &layout{opBefore: shape.opBefore, opAfter: shape.opAfter, beforeSize: ' '}
	if shape.number {
		l.sizeBase = 10
	}
	l.allow("lL", read, f)
	l.allow("sS", write, f)
	for i := range l.ops {
		l.ops[i].mustBeInOneLine = false // after these two, the number is no size
	}
	l.allow("rR", read, f)
	l.allow("wW", write, f)
	l.allow("iI", fetch, f)
	return l
}

// read is one long function because a call for each field would double its time.
func (l *layout) read(b []byte, into []Access, f *filter) (length, lines, n int) {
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
		into[n] = Access{address, op.write}
		if op.accesses == 2 {
			into[n+1] = Access{address, true}
		}
		n, length = n+int(op.accesses), length+at+1
	}
	return length, lines, n
}

// digitValue is 16 or more for what is no hex digit.
func digitValue(c byte) uint64 { return uint64(classes[c] - classDigit) }
