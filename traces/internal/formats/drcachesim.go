package formats

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/wayout/wayout/traces/internal/record"
	"github.com/wayout/wayout/traces/internal/scan"
)

// drcachesimFormat is what the view tool of DynamoRIO's drcachesim prints:
//
//	10 2: W0.T77 write 8 byte(s) @ 0x7ffc1f40 by PC 0x401a2b
//
// What stands before the kind differs between versions. Headers, markers and
// the rest of a long instruction have lines of their own.
func drcachesimFormat() Format {
	return Format{
		Name: "drcachesim", IsMarked: isDrcachesim, Start: startDrcachesim,
		Holds:      Holds{Addresses: true, Writes: true, Fetches: true, Sizes: true},
		NewEncoder: eachLine("", appendDrcachesim),
	}
}

func isDrcachesim(h scan.Head) bool {
	return h.Lines.Some(func(l scan.Line) bool {
		at := slices.Index(l.Fields, "@")
		return at > 2 && strings.EqualFold(l.Fields[at-2], "byte") || strings.Contains(l.Text, "<--record#->")
	})

}

type drcachesimParser struct {
	notes   *record.Notes
	inTrace bool // below the first record, and above the footer
}

func startDrcachesim(in *Input) (Reading, error) {
	p := &drcachesimParser{notes: in.Notes}
	d := &scan.LineDecoder{
		Text: in.Text, Parse: p.parse,
		Skipped: "skipped %s of prefetches and flushes, which the cache does not model", SkippedNoun: "record",
	}
	return Reading{Decoder: d, HasOtherFields: true}, nil
}

const expectViewRecord = `a kind, a size and an address, as in "10 2: T77 write 8 byte(s) @ 0x7ffc1f40"`

func (p *drcachesimParser) parse(b []byte, rec *record.Record) (length int, expected string) {
	length, rec.Kind = scan.NextLine(b, 0), record.NoRecord
	// The counts and the thread all have a digit, and one ends in a colon.
	field, i := scan.NextField(b, 0)
	hasCount := false
	for bytes.ContainsAny(field, "0123456789") && field[0] != '<' && scan.Lower(field[0]) != 'p' {
		hasCount = hasCount || field[len(field)-1] == ':'
		field, i = scan.NextField(b, i)
	}
	var buffer [16]byte
	switch word := string(scan.LowerWord(&buffer, field[:min(len(field), len(buffer))])); {
	case word == "read", word == "write", word == "ifetch":
		rec.Kind, _, _ = scan.Operation(b, i-len(field))
		p.inTrace = true
		return length, parseViewAccess(b, i, rec)
	case !hasCount:
		return length, p.otherLine(b[:length])
	case strings.HasPrefix(word, "pref"), word == "iflush", word == "dflush":
		rec.Kind = record.Maintenance
	case word != "non-fetched" && bytes.Contains(b[:length], []byte("byte(s) @")):
		return 0, "read, write, ifetch, non-fetched, a prefetch or a flush"
	}
	return length, ""
}

// otherLine lets pass the header, the footer, and the rest of a long instruction.
func (p *drcachesimParser) otherLine(line []byte) (expected string) {
	first, _ := scan.NextField(line, 0)
	const deepIndent = "                    "
	isInstruction := len(first) == 2 && scan.IsBareHex(string(first)) || bytes.HasPrefix(line, []byte(deepIndent))
	switch {
	case len(first) == 0, isInstruction, first[0] == '<', first[0] == '-':
	case bytes.Contains(bytes.ToLower(line), []byte("results:")):
		p.inTrace = false
	case p.inTrace:
		return expectViewRecord
	case !bytes.Contains(line, []byte(":")):
		p.notes.OneMore("skipped %s above the data or below it", "line")
	}
	return ""
}

func parseViewAccess(b []byte, i int, rec *record.Record) (expected string) {
	var buffer [16]byte
	var field []byte
	size, i, ok := scan.DecimalField(b, scan.SkipGaps(b, i))
	for _, want := range []string{"byte", "s", "@"} {
		field, i = scan.NextField(b, i)
		ok = ok && string(scan.LowerWord(&buffer, field)) == want
	}
	address, _, isHex := scan.HexField(b, scan.SkipGaps(b, i))
	if !ok || !isHex || size > record.MaxRecordSize {
		return expectViewRecord
	}
	rec.Address, rec.Size = address, uint32(size)
	return ""
}

func appendDrcachesim(b []byte, rec record.Record, number int64) []byte {
	kind := [...]string{record.Read: "read", record.Write: "write", record.Fetch: "ifetch"}[rec.Kind]
	return fmt.Appendf(b, "%12d: T1 %-6s %d byte(s) @ 0x%016x", number, kind, rec.Size, rec.Address)
}
