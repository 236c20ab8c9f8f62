package scan

import "github.com/wayout/wayout/traces/internal/record"

// Layout is the quick reader of the formats with one address a line.
type Layout struct {
	OpBefore, OpAfter bool
	SizeBase          uint64 // 0 if no size follows
	BeforeSize        byte
	IgnoresRest       bool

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
func (l *Layout) op(word uint64) *quickOp { return &l.ops[byte(word^word>>7)] }

// Allow lets each of the letters stand for a kind.
func (l *Layout) Allow(letters string, k record.Kind, f *record.Filter) {
	var accesses uint8
	switch {
	case k == record.Modify && f.Wanted[record.Read]:
		accesses = 2
	case f.Wanted[k]:
		accesses = 1
	}
	add := func(first, second rune) {
		word := uint64(first) | uint64(second)<<8
		*l.op(word) = quickOp{spelling(word), accesses, k == record.Write, accesses > 0}
	}
	for _, letter := range letters {
		for _, blank := range " \t" {
			if add(blank, letter); !l.OpAfter {
				add(letter, blank)
			}
		}
	}
}

// IgnoreSizes says that after the operations allowed so far, the number is no size.
func (l *Layout) IgnoreSizes() {
	for i := range l.ops {
		l.ops[i].mustBeInOneLine = false
	}
}

// Reader returns the quick reader for addresses in a radix, if there is one.
func (l *Layout) Reader(r Radix) QuickReader {
	switch {
	case r.Base == 16:
		return l.readHex
	case r.Base == 10 && l.SizeBase == 0:
		return l.readDecimal
	}
	return nil
}

func (l *Layout) readDecimal(b []byte, into []record.Access, f *record.Filter) (length, lines, n int) {
	for highest := f.Highest(); length < len(b) && n < len(into); lines++ {
		w, at, op := WindowAt(b, length), 0, l.op(' '|'r'<<8)
		if l.OpBefore {
			if op, at = l.op(w.Word(0)), 2; op.spelling != spelling(w.Word(0)) || w[1] > ' ' {
				break
			}
		}
		address, digits := WindowAt(b, length+at).Decimal()
		if at += digits; l.OpAfter {
			if op = l.op(w.Word(at)); op.spelling != spelling(w.Word(at)) {
				break
			}
			at += 2
		}
		if digits == 0 || w.Char(at) != '\n' || address > highest || op.accesses > 1 {
			break
		}
		into[n] = record.Access{Address: address, Write: op.write}
		n, length = n+int(op.accesses), length+at+1
	}
	return length, lines, n
}

// readHex is one long function because a call for each field would double its time.
func (l *Layout) readHex(b []byte, into []record.Access, f *record.Filter) (length, lines, n int) {
	highest := f.Highest()
	offsetMask := f.OffsetMask & highest
	for ; length < len(b) && n < len(into)-1; lines++ {
		w, at, op := WindowAt(b, length), 0, l.op(' '|'r'<<8)
		if l.OpBefore {
			if op, at = l.op(w.Word(0)), 2; op.spelling != spelling(w.Word(0)) {
				break
			}
			if w[2] == ' ' { // as in Valgrind's " L " and "I  "
				at++
			} else if w[1] > ' ' {
				break
			}
		}

		word := w.Word(at)
		if prefix := uint16(word) | 0x20<<8; prefix == '0'|'x'<<8 {
			at += 2
			word = w.Word(at)
		} else if prefix == '0'|'b'<<8 && byte(word>>16) <= '1' {
			break // it may be binary
		}
		digits := countHex(word)
		if digits == 0 {
			break
		}
		address := packHex(word, digits)
		if at += digits; w.Char(at) >= '0' && Classes[w.Char(at)] >= ClassDigit { // the first test is quicker
			digits = countHex(w.Word(at))
			address = address<<(4*digits&63) | packHex(w.Word(at), digits)
			at += digits
		}
		if address > highest {
			break
		}

		if l.OpAfter {
			if op = l.op(w.Word(at)); op.spelling != spelling(w.Word(at)) {
				break
			}
			at += 2
		}

		if l.SizeBase != 0 {
			size := digitValue(w.Char(at + 1))
			if w.Char(at) != l.BeforeSize && w.Char(at) != '\t' || size >= l.SizeBase {
				break
			}
			if at += 2; w.Char(at) != '\n' && digitValue(w.Char(at)) < l.SizeBase {
				size, at = size*l.SizeBase+digitValue(w.Char(at)), at+1
			}
			if address&offsetMask+size > offsetMask+1 && op.mustBeInOneLine {
				break
			}
		}

		if c := w.Char(at); c != '\n' {
			if c != ' ' && c != '\t' || !l.IgnoresRest && w.Char(at+1) != '\n' {
				break
			}
			for b[length+at] != '\n' {
				at++
			}
		}
		into[n] = record.Access{Address: address, Write: op.write}
		if op.accesses == 2 {
			into[n+1] = record.Access{Address: address, Write: true}
		}
		n, length = n+int(op.accesses), length+at+1
	}
	return length, lines, n
}

// digitValue is 16 or more for what is no hex digit.
func digitValue(c byte) uint64 { return uint64(Classes[c] - ClassDigit) }
