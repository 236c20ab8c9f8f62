package traces

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
)

// drcachesimFormat is what the view tool of DynamoRIO's drcachesim prints:
//
//	10 2: W0.T77 write 8 byte(s) @ 0x7ffc1f40 by PC 0x401a2b
//
// What stands before the kind differs between versions. Headers, markers and
// the rest of a long instruction have lines of their own.
func drcachesimFormat() format {
	return format{
		name: "drcachesim", isMarked: isDrcachesim, start: startDrcachesim,
		holds:      holds{addresses: true, writes: true, fetches: true, sizes: true},
		newEncoder: eachLine("", appendDrcachesim),
	}
}

func isDrcachesim(h head) bool {
	return some(h.lines, func(l headLine) bool {
		at := slices.Index(l.fields, "@") // brackets end a field, so "byte(s)" is two
		return at > 2 && strings.EqualFold(l.fields[at-2], "byte") || strings.Contains(l.text, "<--record#->")
	})
}

type drcachesimParser struct {
	notes   *notes
	inTrace bool // below the first record, and above the footer
}

func startDrcachesim(in *input) (reading, error) {
	p := &drcachesimParser{notes: in.notes}
	d := &lineDecoder{
		text: in.text, parse: p.parse,
		skipped: "skipped %s of prefetches and flushes, which the cache does not model", skippedNoun: "record",
	}
	return reading{decoder: d, hasOtherFields: true}, nil
}

const expectViewRecord = `a kind, a size and an address, as in "10 2: T77 write 8 byte(s) @ 0x7ffc1f40"`

func (p *drcachesimParser) parse(b []byte, rec *record) (length int, expected string) {
	length, rec.kind = nextLine(b, 0), noRecord
	// The counts and the thread all have a digit, and one ends in a colon.
	field, i := nextField(b, 0)
	hasCount := false
	for bytes.ContainsAny(field, "0123456789") && field[0] != '<' && lower(field[0]) != 'p' {
		hasCount = hasCount || field[len(field)-1] == ':'
		field, i = nextField(b, i)
	}
	var buffer [16]byte
	switch word := string(lowerWord(&buffer, field[:min(len(field), len(buffer))])); {
	case word == "read", word == "write", word == "ifetch":
		rec.kind, _, _ = operation(b, i-len(field))
		p.inTrace = true
		return length, parseViewAccess(b, i, rec)
	case !hasCount:
		return length, p.otherLine(b[:length])
	case strings.HasPrefix(word, "pref"), word == "iflush", word == "dflush":
		rec.kind = maintenance
	case word != "non-fetched" && bytes.Contains(b[:length], []byte("byte(s) @")):
		return 0, "read, write, ifetch, non-fetched, a prefetch or a flush"
	}
	return length, ""
}

// otherLine lets pass the header, the footer, and the rest of a long instruction.
func (p *drcachesimParser) otherLine(line []byte) (expected string) {
	first, _ := nextField(line, 0)
	isInstruction := len(first) == 2 && isBareHex(string(first)) || hasPrefix(line, "                    ")
	switch {
	case len(first) == 0, isInstruction, first[0] == '<', first[0] == '-':
	case bytes.Contains(bytes.ToLower(line), []byte("results:")):
		p.inTrace = false
	case p.inTrace:
		return expectViewRecord
	case !bytes.Contains(line, []byte(":")):
		p.notes.oneMore("skipped %s above the data or below it", "line")
	}
	return ""
}

func parseViewAccess(b []byte, i int, rec *record) (expected string) {
	var buffer [16]byte
	var field []byte
	size, i, ok := decimalField(b, skipGaps(b, i))
	for _, want := range []string{"byte", "s", "@"} {
		field, i = nextField(b, i)
		ok = ok && string(lowerWord(&buffer, field)) == want
	}
	address, i, isHex := hexField(b, skipGaps(b, i))
	if !ok || !isHex || size > maxRecordSize {
		return expectViewRecord
	}
	rec.address, rec.size = address, uint32(size)
	return ""
}

func appendDrcachesim(b []byte, rec record, number int64) []byte {
	kind := [...]string{read: "read", write: "write", fetch: "ifetch"}[rec.kind]
	return fmt.Appendf(b, "%12d: T1 %-6s %d byte(s) @ 0x%016x", number, kind, rec.size, rec.address)
}
