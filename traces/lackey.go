package traces

import (
	"bytes"
	"errors"
	"io"
	"strconv"
	"strings"
)

// lackeyFormat is the log of Valgrind's lackey tool: " L 7ff000398,8" is a
// letter, a hex address and a decimal size.
func lackeyFormat() format {
	return format{
		name: "lackey", isMarked: hasValgrindLines, fits: fitsLackey, start: startLackey,
		holds: holds{addresses: true, writes: true, fetches: true, sizes: true}, newEncoder: eachLine("", appendLackey),
	}
}

func hasValgrindLines(h head) bool {
	return some(h.lines, func(l headLine) bool { return valgrindProcess([]byte(l.text)) != nil })
}

func fitsLackey(body []headLine) bool {
	records := those(body, func(l headLine) bool { return !isSuperblock(l.text) })
	// With other separators, a log is known by its mix of letters.
	isResaved := all(records, func(l headLine) bool { return l.parses((&lackeyDecoder{}).parseRecord) }) &&
		anyStartsWith(records, "ls") && anyStartsWith(records, "mi")
	return len(records) == 0 || most(records, isLackeyLine) || isResaved
}

// isLackeyLine wants Valgrind's own punctuation: a space, then a comma.
func isLackeyLine(l headLine) bool {
	// Not the parser, or a size past the limit would make it a line of hex.
	f := l.fields
	if len(f) != 3 || len(f[0]) != 1 || !anyStartsWith([]headLine{l}, "lsmi") || !isHex(f[1]) || !isDecimal(f[2]) {
		return false
	}
	before, _, found := strings.Cut(strings.TrimLeft(l.text, ",;"), ",")
	return found && len(splitFields(before)) == 2
}

// lackeyDecoder adds what a raw Valgrind log needs. A file with "==123==" lines
// may have the program's output mixed in; a file without them may not.
type lackeyDecoder struct {
	lineDecoder
	radix
	process string // of the first "==123==" line
	// stray is the error for the first line that may be the program's output.
	// It waits for the end of the file, where valgrind -q puts its only lines.
	stray      error
	hasRecords bool
}

func startLackey(in *input) (reading, error) {
	if !hasValgrindLines(in.head) { // or else whatever is above the first record is the program's output
		if _, body := in.skipTitles(); areSurelyDecimal(column(body, 1)) {
			in.doubtHex(column(body, 1))
		}
	}
	l := &layout{opBefore: true, sizeBase: 10, beforeSize: ','}
	l.allow("L", read, in.filter)
	l.allow("S", write, in.filter)
	l.allow("M", modify, in.filter)
	l.allow("I", fetch, in.filter)
	d := &lackeyDecoder{radix: in.ownRadix(16)}
	d.lineDecoder = lineDecoder{text: in.text, parse: d.parseRecord, quick: l.reader(d.radix), rescue: d.otherLine}
	return reading{decoder: d, base: d.base}, nil
}

func (d *lackeyDecoder) parseRecord(b []byte, rec *record) (length int, expected string) {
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
	address, i, ok := d.field(b, skipGaps(b, i+1))
	if !ok {
		return 0, d.expected() + " after the letter"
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

func (d *lackeyDecoder) decode(into []record) (int, error) {
	n, err := d.lineDecoder.decode(into)
	switch d.hasRecords = d.hasRecords || n > 0; {
	case !errors.Is(err, io.EOF):
	case d.process == "" && d.stray != nil:
		return n, d.stray
	case !d.hasRecords:
		return n, mismatch(d.name, "no records", "those that valgrind writes with --tool=lackey --trace-mem=yes")
	}
	return n, err
}

func (d *lackeyDecoder) otherLine(line []byte, rec *record, expected string) (isRecord bool, err error) {
	if process := valgrindProcess(line); process != nil {
		d.noteProcess(string(process))
		return false, nil
	}
	if isSuperblock(string(line)) {
		return false, nil
	}
	if d.stray == nil {
		d.stray = d.unexpected(line, expected)
	}
	if isDamagedLackey(string(line)) {
		return false, d.unexpected(line, expected)
	}
	d.notes.oneMore("skipped %s of the traced program's own output", "line")

	// Output that does not end its line has the next record stuck to it.
	for _, marker := range []string{"I  ", " L ", " S ", " M "} {
		if at := bytes.LastIndex(line, []byte(marker)); at > 0 && bytes.IndexByte(line[at:], ',') >= len("I  004005b6") {
			if _, refusal := d.parseRecord(line[at:], rec); refusal == "" {
				return true, nil
			}
		}
	}
	return false, nil
}

func (d *lackeyDecoder) noteProcess(process string) {
	if d.process == "" {
		d.process = process
	} else if process != d.process {
		d.notes.add("the log is of several processes, whose records cannot be told apart and are read as one stream; " +
			"valgrind --log-file=name.%%p writes a log for each")
	}
}

// valgrindProcess returns the 123 of "==123==", or of the "--123--" of a warning, or else nil.
func valgrindProcess(line []byte) []byte {
	line = bytes.TrimLeft(line, " \t\"")
	if !hasPrefix(line, "==") && !hasPrefix(line, "--") {
		return nil
	}
	// With --time-stamp=yes, a time comes before the number.
	tag, _, closed := bytes.Cut(line[2:], line[:2])
	if !closed || len(tag) == 0 || !isDigit(tag[0]) || len(bytes.Trim(tag, "0123456789:. ")) > 0 {
		return nil
	}
	return tag[bytes.LastIndexByte(tag, ' ')+1:]
}

// isSuperblock recognises the "SB 0401ab70" of --trace-superblocks, which is no access.
func isSuperblock(line string) bool {
	fields := splitFields(line)
	return len(fields) == 2 && strings.EqualFold(fields[0], "SB") && isHex(fields[1]) && len(fields[1]) >= 4
}

// isDamagedLackey tells a broken record from a line that the program printed.
func isDamagedLackey(line string) bool {
	fields := strings.Fields(line)
	if len(fields) == 0 || len(fields) > 2 || len(fields[0]) != 1 || !strings.ContainsAny(fields[0], "ILSM") {
		return false
	}
	return len(fields) == 1 || hasDigit(fields[1])
}

func appendLackey(b []byte, rec record, _ int64) []byte {
	b = append(b, [...]string{read: " L ", write: " S ", fetch: "I  "}[rec.kind]...)
	for limit := uint64(1) << 28; limit > 1 && rec.address < limit; limit >>= 4 {
		b = append(b, '0') // Valgrind pads to eight digits
	}
	b = strconv.AppendUint(b, rec.address, 16)
	return strconv.AppendUint(append(b, ','), uint64(rec.size), 10)
}
