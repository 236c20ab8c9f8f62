package traces

// A lineParser reads the line at the start of b into rec and returns its
// length with the \n. If the line is no record, it says what was expected.
type lineParser func(b []byte, rec *record) (length int, expected string)

// What the line parsers expect in common.
const (
	expectAddress = "a hex address of at most 64 bits"
	expectSize    = "size of at most 16777216 bytes" // maxRecordSize
)

// lineDecoder decodes the formats that have one record a line.
type lineDecoder struct {
	*text
	parse lineParser
	quick quickReader // may be nil
	// rescue, if set, gets the lines that parse refuses. It reports whether it
	// made a record of the line; without a record or an error, it is skipped.
	rescue func(line []byte, rec *record, refusal string) (bool, error)
	lines  []byte // taken from text, not yet parsed
}

func (d *lineDecoder) decode(into []record) (n int, err error) {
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
		isRecord := true
		if expected != "" {
			length = nextLine(lines, 0)
			if isRecord, err = d.refused(lines[:length], rec, expected, length == len(lines)); err != nil {
				return n, err
			}
		}
		lines = lines[length:]
		d.line++
		if !isRecord {
			continue
		}
		n++
		switch rec.kind {
		case modify:
			rec.kind = read
			into[n] = record{rec.address, rec.line, rec.size, write, true, rec.process}
			n++
		case maintenance:
			d.notes.maintenance++
		}
	}
	d.lines = lines
	return n, nil
}

func (d *lineDecoder) refused(line []byte, rec *record, expected string, isLast bool) (isRecord bool, err error) {
	if _, isEmpty := lineEnd(line, 0); isEmpty {
		return false, nil
	}
	if isLast && d.addedNewline {
		expected += " (the file ends inside this line: is it cut off?)"
	}
	if d.rescue != nil {
		return d.rescue(line, rec, expected)
	}
	return false, d.unexpected(line, expected)
}
