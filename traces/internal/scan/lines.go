package scan

import (
	"cmp"
	"errors"
	"io"

	"github.com/wayout/wayout/traces/internal/record"
)

// A LineParser reads the line at the start of b into rec and returns its
// length with the \n. If the line is no record, it says what was expected.
type LineParser func(b []byte, rec *record.Record) (length int, expected string)

// ExpectSize spells record.MaxRecordSize for messages.
const ExpectSize = "size of at most 16777216 bytes"

// LineDecoder decodes the formats that are read a line at a time.
type LineDecoder struct {
	*Text
	Parse LineParser
	Quick QuickReader // may be nil
	// Rescue, if set, gets the lines that parse refuses. It reports whether it
	// made a record of the line; without a record or an error, it is skipped.
	Rescue func(line []byte, rec *record.Record, refusal string) (bool, error)
	// AtEnd, if set, may find fault with a file once it has ended.
	AtEnd func(hadRecords bool) error
	// Skipped and its noun make the note that counts the maintenance records.
	Skipped, SkippedNoun string

	lines      []byte          // taken from text, not yet parsed
	more       []record.Record // what a line holds after its first record
	hadRecords bool
}

// ByLine returns a decoder that gives each line of the text to parse.
func (t *Text) ByLine(parse LineParser) *LineDecoder { return &LineDecoder{Text: t, Parse: parse} }

// Also is for a parser that finds several records in a line. It fills rec first,
// whose kind must start as noRecord. Such a format has no quick reader.
func (d *LineDecoder) Also(rec *record.Record, next record.Record) {
	if next.Line = rec.Line; rec.Kind == record.NoRecord {
		*rec = next
	} else {
		d.more = append(d.more, next)
	}
}

func (d *LineDecoder) takeMore(into []record.Record) int {
	n := copy(into, d.more)
	d.more = append(d.more[:0], d.more[n:]...)
	return n
}

// Decode implements record.Decoder.
func (d *LineDecoder) Decode(into []record.Record) (n int, err error) {
	if len(d.more) > 0 {
		return d.takeMore(into), nil
	}
	if len(d.lines) == 0 {
		if d.lines, err = d.wholeLines(); errors.Is(err, io.EOF) && d.AtEnd != nil {
			return 0, cmp.Or(d.AtEnd(d.hadRecords), err)
		} else if err != nil {
			return 0, err
		}
	}
	lines := d.lines
	for len(lines) > 0 && n < len(into)-1 { // a modify takes two places
		rec := &into[n]
		*rec = record.Record{Line: d.Line}
		length, expected := d.Parse(lines, rec)
		isRecord := rec.Kind != record.NoRecord
		if expected != "" {
			length = NextLine(lines, 0)
			if isRecord, err = d.refused(lines, rec, expected); err != nil {
				return n, err
			}
		}
		lines = lines[length:]
		d.Line++
		if !isRecord {
			continue
		}
		n++
		switch {
		case rec.Kind == record.Modify:
			rec.Kind = record.Read
			into[n] = *rec
			into[n].Kind, into[n].Follows = record.Write, true
			n++
		case rec.Kind == record.Maintenance:
			d.Notes.OneMore(d.Skipped, d.SkippedNoun)
		case len(d.more) > 0:
			n += d.takeMore(into[n:])
		}
	}
	d.lines, d.hadRecords = lines, d.hadRecords || n > 0
	return n, nil
}

// refused deals with the line at the start of rest.
func (d *LineDecoder) refused(rest []byte, rec *record.Record, expected string) (isRecord bool, err error) {
	line := rest[:NextLine(rest, 0)]
	if _, isEmpty := LineEnd(line, 0); isEmpty {
		return false, nil
	}
	if d.IsCutOff(rest) {
		expected += " (the file ends inside this line: is it cut off?)"
	}
	if d.Rescue != nil {
		return d.Rescue(line, rec, expected)
	}
	return false, d.Unexpected(line, expected)
}
