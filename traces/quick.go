package traces

// Nearly all of a long trace is lines just as a program printed them. A quick
// reader turns those into accesses in one step, and stops before any other
// line, or any record that needs an error, a note or splitting. The careful
// parsers then have the last word, so they alone define the formats.

// A quickDecoder is a decoder with a quick reader.
type quickDecoder interface {
	// readQuickly may stop at any record, or take none.
	readQuickly(into []Access, f *filter) (accesses, records int)
}

// A quickReader reads whole lines from the start of b, which has room for a
// window beyond its end. It returns how many bytes and lines it took.
type quickReader func(b []byte, into []Access, f *filter) (length, lines, accesses int)

func (d *lineDecoder) readQuickly(into []Access, f *filter) (accesses, records int) {
	if d.quick == nil {
		return 0, 0
	}
	length, lines, accesses := d.quick(d.lines, into, f)
	d.lines = d.lines[length:]
	d.line += int64(lines)
	return accesses, lines
}

// readQuickly takes numbers that each have one gap or line end after them,
// and perhaps a space.
func (d *refsDecoder) readQuickly(into []Access, f *filter) (accesses, records int) {
	if d.names != nil || d.inComment || !f.wanted[read] {
		return 0, 0
	}
	b, i, n, highest := d.tokens, 0, 0, f.highest()
	for ; i < len(b) && (b[i] == '\n' || isGap(b[i])); i++ { // decode stops right after a token
		if b[i] == '\n' {
			d.line++
		}
	}
	for ; i < len(b) && n < len(into); n++ {
		w, prefix := windowAt(b, i), 0
		var value uint64
		var digits int
		switch {
		case !d.hex:
			value, digits = w.decimal()
		case w[0] == '0' && w[1] == 'x':
			value, digits = windowAt(b, i+2).hex()
			prefix = 2
		}
		after := w.char(prefix + digits)
		if digits == 0 || after != '\n' && !isGap(after) || value > highest {
			break
		}
		into[n], d.lastLine = Access{Address: value}, d.line
		if i += prefix + digits + 1; after == '\n' {
			d.line++
		} else if i < len(b) && b[i] == ' ' {
			i++
		}
	}
	d.tokens = b[i:]
	return n, n
}

func quickLis(b []byte, into []Access, f *filter) (length, lines, n int) {
	for ; length < len(b) && f.wanted[read]; lines++ {
		w := windowAt(b, length)
		first, at := w.decimal()
		if at == 0 || w.char(at) != ' ' {
			break
		}
		digits := countDecimal(w.word(at + 1))
		blocks := packDecimal(w.word(at+1), digits)
		if at += 1 + digits; digits == 0 || w.word(at)&0xffffff != ' '|'0'<<8|' '<<16 {
			break
		}
		digits = countDecimal(w.word(at + 3))
		if at += 3 + digits; digits == 0 || w[at] != '\n' {
			break
		}
		if blocks == 0 || blocks > uint64(min(len(into)-n, maxRecordSize)) || first+blocks-1 > f.highest() {
			break
		}
		for block := range blocks {
			into[n] = Access{Address: first + block}
			n++
		}
		length += at + 1
	}
	return length, lines, n
}
