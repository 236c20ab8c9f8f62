package scan

import "github.com/wayout/wayout/traces/internal/record"

// Nearly all of a long trace is lines just as a program printed them. A quick
// reader turns those into accesses in one step, and stops before any other
// line, or any record that needs an error, a note or splitting. The careful
// parsers then have the last word, so they alone define the formats.

// A QuickDecoder is a decoder with a quick reader.
type QuickDecoder interface {
	// ReadQuickly may stop at any record, or take none.
	ReadQuickly(into []record.Access, f *record.Filter) (accesses, records int)
}

// A QuickReader reads whole lines from the start of b, which has room for a
// window beyond its end. It returns how many bytes and lines it took.
type QuickReader func(b []byte, into []record.Access, f *record.Filter) (length, lines, accesses int)

// ReadQuickly implements QuickDecoder.
func (d *LineDecoder) ReadQuickly(into []record.Access, f *record.Filter) (accesses, records int) {
	if d.Quick == nil {
		return 0, 0
	}
	length, lines, accesses := d.Quick(d.lines, into, f)
	d.lines = d.lines[length:]
	d.Line += int64(lines)
	return accesses, lines
}
