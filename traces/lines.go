package traces

// A lineParser reads the line at the start of b into rec and returns its
// length with the \n. If the line is no record, it says what was expected.
type lineParser func(b []byte, rec *record) (length int, expected string)

const expectSize = "size of at most 16777216 bytes" // maxRecordSize

// lineDecoder decodes the formats that are read a line at a time.
type lineDecoder struct {
	*text
	parse lineParser
	quick quickReader // may be nil
	// rescue, if set, gets the lines that parse refuses. It reports whether it
	// made a record of the line; without a record or an error, it is skipped.
	rescue func(line []byte, rec *record, refusal string) (bool, error)
	// skipped and its noun make the note that counts the maintenance records.
	skipped, skippedNoun string

	lines []byte   // taken from text, not yet parsed
	more  []record // what a line holds after its first record
}

// also is for a parser that finds several records in a line. It fills rec first,
// whose kind must start as noRecord. Such a format has no quick reader.
func (d *lineDecoder) also(rec *record, next record) {
	if next.line = rec.line; rec.kind == noRecord {
		*rec = next
	} else {
		d.more = append(d.more, next)
	}
}

func (d *lineDecoder) takeMore(into []record) int {
	n := copy(into, d.more)
	d.more = append(d.more[:0], d.more[n:]...)
	return n
}

func (d *lineDecoder) decode(into []record) (n int, err error) {
	if len(d.more) > 0 {
		return d.takeMore(into), nil
	}
	if len(d.lines) == 0 {
		if d.lines, err = d.wholeLines(); err != nil {
			return 0, err
		}
	}
	lines := d.lines
	for len(lines) > 0 && n < len(into)-1 { // a modify takes two places
		rec := &into[n]
		*rec = record{line: d.line}
		length, expected := d.parse(lines, rec)
		isRecord := rec.kind != noRecord
		if expected != "" {
			length = nextLine(lines, 0)
			if isRecord, err = d.refused(lines[:length], rec, expected, d.isCutOff(lines)); err != nil {
				return n, err
			}
		}
		lines = lines[length:]
		d.line++
		if !isRecord {
			continue
		}
		n++
		switch {
		case rec.kind == modify:
			rec.kind = read
			into[n] = *rec
			into[n].kind, into[n].follows = write, true
			n++
		case rec.kind == maintenance:
			d.notes.oneMore(d.skipped, d.skippedNoun)
		case len(d.more) > 0:
			n += d.takeMore(into[n:])
		}
	}
	d.lines = lines
	return n, nil
}

func (d *lineDecoder) refused(line []byte, rec *record, expected string, isCutOff bool) (isRecord bool, err error) {
	if _, isEmpty := lineEnd(line, 0); isEmpty {
		return false, nil
	}
	if isCutOff {
		expected += " (the file ends inside this line: is it cut off?)"
	}
	if d.rescue != nil {
		return d.rescue(line, rec, expected)
	}
	return false, d.unexpected(line, expected)
}
