package formats

import (
	"bytes"
	"strconv"
	"strings"

	"github.com/wayout/wayout/traces/internal/record"
	"github.com/wayout/wayout/traces/internal/scan"
)

// lackeyFormat is the log of Valgrind's lackey tool: " L 7ff000398,8" is a
// letter, a hex address and a decimal size.
func lackeyFormat() Format {
	return Format{
		Name: "lackey", IsMarked: hasValgrindLines, Fits: fitsLackey, Start: startLackey,
		Holds: Holds{Addresses: true, Writes: true, Fetches: true, Sizes: true}, NewEncoder: eachLine("", appendLackey),
	}
}

func hasValgrindLines(h scan.Head) bool {
	return h.Lines.Some(func(l scan.Line) bool { return valgrindProcess([]byte(l.Text)) != nil })
}

func fitsLackey(body scan.Lines) bool {
	records := body.Those(func(l scan.Line) bool { return !isSuperblock(l.Text) })
	// With other separators, a log is known by its mix of letters.
	isResaved := records.All(func(l scan.Line) bool { return l.Parses((&lackeyParser{}).parse) }) &&
		scan.AnyStartsWith(records, "ls") && scan.AnyStartsWith(records, "mi")
	return len(records) == 0 || records.Most(isLackeyLine) || isResaved
}

// isLackeyLine wants Valgrind's own punctuation: a space, then a comma.
func isLackeyLine(l scan.Line) bool {
	// Not the parser, or a size past the limit would make it a line of hex.
	f := l.Fields
	if len(f) != 3 || len(f[0]) != 1 || !scan.AnyStartsWith(scan.Lines{l}, "lsmi") || !scan.IsHex(f[1]) ||
		!scan.IsDecimal(f[2]) {
		return false
	}
	before, _, found := strings.Cut(strings.TrimLeft(l.Text, ",;"), ",")
	return found && len(scan.SplitFields(before)) == 2
}

// lackeyParser adds what a raw Valgrind log needs. A file with "==123==" lines
// may have the program's output mixed in; a file without them may not.
type lackeyParser struct {
	*scan.Text
	scan.Radix
	process string // of the first "==123==" line
	// stray is the error for the first line that may be the program's output.
	// It waits for the end of the file, where valgrind -q puts its only lines.
	stray error
}

func startLackey(in *Input) (Reading, error) {
	if !hasValgrindLines(in.Head) { // or else whatever is above the first record is the program's output
		if _, body := in.skipTitles(); scan.AreSurelyDecimal(scan.Column(body, 1)) {
			in.doubtHex(scan.Column(body, 1))
		}
	}
	l := &scan.Layout{OpBefore: true, SizeBase: 10, BeforeSize: ','}
	l.Allow("L", record.Read, in.Filter)
	l.Allow("S", record.Write, in.Filter)
	l.Allow("M", record.Modify, in.Filter)
	l.Allow("I", record.Fetch, in.Filter)
	p := &lackeyParser{Text: in.Text, Radix: in.ownRadix(16)}
	lines := in.ByLine(p.parse)
	lines.Quick, lines.Rescue, lines.AtEnd = l.Reader(p.Radix), p.otherLine, p.atEnd
	return Reading{Decoder: lines, Base: p.Base}, nil
}

func (p *lackeyParser) parse(b []byte, rec *record.Record) (length int, expected string) {
	const expectRecord = `L, S, M or I, a hex address and a size, as in "L 7ff000398,8"`
	i := scan.SkipGaps(b, 0)
	switch scan.Lower(b[i]) {
	case 'i':
		rec.Kind = record.Fetch
	case 'l':
		rec.Kind = record.Read
	case 's':
		rec.Kind = record.Write
	case 'm':
		rec.Kind = record.Modify
	default:
		return 0, expectRecord
	}
	if !scan.IsGap(b[i+1]) {
		return 0, expectRecord
	}
	address, i, ok := p.Field(b, scan.SkipGaps(b, i+1))
	if !ok {
		return 0, p.Expected() + " after the letter"
	}
	size, i, ok := scan.DecimalField(b, scan.SkipGaps(b, i))
	if !ok || size > record.MaxRecordSize {
		return 0, "a decimal " + scan.ExpectSize + " after the address"
	}
	if length, ok = scan.LineEnd(b, i); !ok {
		return 0, expectRecord
	}
	rec.Address, rec.Size = address, uint32(size)
	return length, ""
}

func (p *lackeyParser) atEnd(hadRecords bool) error {
	if p.process == "" && p.stray != nil {
		return p.stray
	} else if !hadRecords {
		return record.Mismatch(p.Name, "no records", "those that valgrind writes with --tool=lackey --trace-mem=yes")
	}
	return nil
}

func (p *lackeyParser) otherLine(line []byte, rec *record.Record, expected string) (isRecord bool, err error) {
	if process := valgrindProcess(line); process != nil {
		p.noteProcess(string(process))
		return false, nil
	}
	if isSuperblock(string(line)) {
		return false, nil
	}
	if p.stray == nil {
		p.stray = p.Unexpected(line, expected)
	}
	if isDamagedLackey(string(line)) {
		return false, p.Unexpected(line, expected)
	}
	p.Notes.OneMore("skipped %s of the traced program's own output", "line")

	// Output that does not end its line has the next record stuck to it.
	for _, marker := range []string{"I  ", " L ", " S ", " M "} {
		at := bytes.LastIndex(line, []byte(marker))
		if at > 0 && bytes.IndexByte(line[at:], ',') >= len("I  004005b6") {
			if _, refusal := p.parse(line[at:], rec); refusal == "" {
				return true, nil
			}
		}
	}
	return false, nil
}

func (p *lackeyParser) noteProcess(process string) {
	if p.process == "" {
		p.process = process
	} else if process != p.process {
		p.Notes.Add("the log is of several processes, whose records cannot be told apart and are read as one stream; " +
			"valgrind --log-file=name.%%p writes a log for each")
	}
}

// valgrindProcess returns the 123 of "==123==", or of the "--123--" of a warning, or else nil.
func valgrindProcess(line []byte) []byte {
	line = bytes.TrimLeft(line, " \t\"")
	if !bytes.HasPrefix(line, []byte("==")) && !bytes.HasPrefix(line, []byte("--")) {
		return nil
	}
	// With --time-stamp=yes, a time comes before the number.
	tag, _, closed := bytes.Cut(line[2:], line[:2])
	if !closed || len(tag) == 0 || !scan.IsDigit(tag[0]) || len(bytes.Trim(tag, "0123456789:. ")) > 0 {
		return nil
	}
	return tag[bytes.LastIndexByte(tag, ' ')+1:]
}

// isSuperblock recognises the "SB 0401ab70" of --trace-superblocks, which is no access.
func isSuperblock(line string) bool {
	fields := scan.SplitFields(line)
	return len(fields) == 2 && strings.EqualFold(fields[0], "SB") && scan.IsHex(fields[1]) && len(fields[1]) >= 4
}

// isDamagedLackey tells a broken record from a line that the program printed.
func isDamagedLackey(line string) bool {
	fields := strings.Fields(line)
	if len(fields) == 0 || len(fields) > 2 || len(fields[0]) != 1 || !strings.ContainsAny(fields[0], "ILSM") {
		return false
	}
	return len(fields) == 1 || scan.HasDigit(fields[1])
}

func appendLackey(b []byte, rec record.Record, _ int64) []byte {
	b = append(b, [...]string{record.Read: " L ", record.Write: " S ", record.Fetch: "I  "}[rec.Kind]...)
	for limit := uint64(1) << 28; limit > 1 && rec.Address < limit; limit >>= 4 {
		b = append(b, '0') // Valgrind pads to eight digits
	}
	b = strconv.AppendUint(b, rec.Address, 16)
	return strconv.AppendUint(append(b, ','), uint64(rec.Size), 10)
}
