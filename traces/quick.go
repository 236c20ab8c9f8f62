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
