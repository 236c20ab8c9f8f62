package traces

import (
	"bytes"
	"errors"
	"io"
	"strings"
)

// parseLackey reads " L 7ff000398,8": a letter, a hex address, a decimal size.
func parseLackey(b []byte, rec *record) (length int, expected string) {
	const expectRecord = `L, S, M or I, a hex address and a size, as in "L 7ff000398,8"`
	i := skipGaps(b, 0)
	switch lower(b[i]) {
	case 'i':
		rec.kind = fetch
	case 'l':
		rec.kind = read
	case 's':
		rec.kind = write
	case 'm':
		rec.kind = modify
	default:
		return 0, expectRecord
	}
	if !isGap(b[i+1]) {
		return 0, expectRecord
	}
	address, i, ok := hexField(b, skipGaps(b, i+1))
	if !ok {
		return 0, expectAddress + " after the letter"
	}
	size, i, ok := decimalField(b, skipGaps(b, i))
	if !ok || size > maxRecordSize {
		return 0, "a decimal " + expectSize + " after the address"
	}
	if length, ok = lineEnd(b, i); !ok {
		return 0, expectRecord
	}
	rec.address, rec.size = address, uint32(size)
	return length, ""
}

// lackeyDecoder adds what a raw Valgrind log needs. A file with "==123==" lines
// may have the program's output mixed in; a file without them may not.
type lackeyDecoder struct {
	lineDecoder
	isLog bool
	// stray is the error for the first line that may be the program's output.
	// It waits for the end of the file, where valgrind -q puts its only lines.
	stray error
}

func newLackeyDecoder(t *text, f *filter) *lackeyDecoder {
	d := &lackeyDecoder{}
	d.lineDecoder = lineDecoder{text: t, parse: parseLackey, quick: quickLackey(f), rescue: d.otherLine}
	return d
}

func (d *lackeyDecoder) decode(into []record) (int, error) {
	n, err := d.lineDecoder.decode(into)
	if errors.Is(err, io.EOF) && !d.isLog && d.stray != nil {
		return n, d.stray
	}
	return n, err
}

func (d *lackeyDecoder) otherLine(line []byte, rec *record, expected string) (isRecord bool, err error) {
	if isValgrindLine(line) {
		d.isLog = true
		return false, nil
	}
	if d.stray == nil {
		d.stray = d.unexpected(line, expected)
	}
	if isDamagedLackey(string(line)) {
		return false, d.unexpected(line, expected)
	}
	d.notes.programOutput++

	// Output that does not end its line has the next record stuck to it.
	for _, marker := range []string{"I  ", " L ", " S ", " M "} {
		if at := bytes.LastIndex(line, []byte(marker)); at > 0 && bytes.IndexByte(line[at:], ',') >= len("I  004005b6") {
			if _, refusal := parseLackey(line[at:], rec); refusal == "" {
				return true, nil
			}
		}
	}
	return false, nil
}

// isValgrindLine recognises "==123==", and the "--123--" of its warnings.
func isValgrindLine(line []byte) bool {
	line = bytes.TrimLeft(line, " \t\"")
	if !hasPrefix(line, "==") && !hasPrefix(line, "--") {
		return false
	}
	process, _, closed := bytes.Cut(line[2:], line[:2])
	// With --time-stamp=yes, a time comes before the process number.
	return closed && len(process) > 0 && isDigit(process[0]) && len(bytes.Trim(process, "0123456789:. ")) == 0
}

// isDamagedLackey tells a broken record from a line that the program printed.
func isDamagedLackey(line string) bool {
	fields := strings.Fields(line)
	if len(fields) == 0 || len(fields) > 2 || len(fields[0]) != 1 || !strings.ContainsAny(fields[0], "ILSM") {
		return false
	}
	return len(fields) == 1 || hasDigit(fields[1])
}
