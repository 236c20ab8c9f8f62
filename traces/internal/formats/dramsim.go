package formats

import (
	"fmt"

	"github.com/wayout/wayout/traces/internal/record"
	"github.com/wayout/wayout/traces/internal/scan"
)

// dramsimFormat is DRAMsim3's: "0x1F40 READ 30" is an address, an operation and
// the cycle. It has no sizes.
func dramsimFormat() Format {
	return Format{
		Name: "dramsim", Fits: fitsDramsim, Start: startDramsim,
		Holds: Holds{Addresses: true, Writes: true}, NewEncoder: eachLine("", appendDramsim),
	}
}

// fitsDramsim tells it from hex with a size by its words, and by a third field that keeps growing.
func fitsDramsim(body scan.Lines) bool {
	isOwnWord := func(word string) bool { return scan.IsOneOf(word, "pmemrd pmemwr pfetch plockrd plockwr boff") }
	records := body.Those(func(l scan.Line) bool {
		if len(l.Fields) != 3 || !l.Parses(dramsimParser{}.parse) {
			return false
		}
		word := l.Fields[1]
		return isOwnWord(word) || scan.IsOneOf(word, "read write") || word == "IFETCH" && scan.Is0xHex(l.Fields[0])
	})
	words, cycles := scan.Column(records, 1), scan.Column(records, 2)
	return 2*len(records) >= len(body) && (scan.AreTimes(cycles) || words.Some(isOwnWord))
}

type dramsimParser struct{ scan.Radix }

func startDramsim(in *Input) (Reading, error) {
	_, body := in.skipTitles()
	p := dramsimParser{in.hexUnlessDecimal(body, func(lines scan.Lines) scan.Tokens { return scan.Column(lines, 0) })}
	if scan.Column(body, 1).Some(func(word string) bool { return scan.KindOf(word) == record.Fetch }) {
		in.doubt("instruction fetches count as reads, as in DRAMsim3; --format hex keeps them apart")
	}
	return Reading{Decoder: in.ByLine(p.parse), Base: p.Base, HasOtherFields: true}, nil
}

func (p dramsimParser) parse(b []byte, rec *record.Record) (length int, expected string) {
	address, i, ok := p.Field(b, scan.SkipGaps(b, 0))
	word, i := scan.NextField(b, i)
	_, i, hasCycle := scan.DecimalField(b, scan.SkipGaps(b, i))
	length, ended := scan.LineEnd(b, i)
	if !ok || !hasCycle || !ended || scan.IsDigit(word[0]) {
		return 0, p.Expected() + `, an operation and a decimal cycle, as in "0x1F40 READ 30"`
	}
	var buffer [16]byte
	switch string(scan.LowerWord(&buffer, word)) {
	case "write", "p_mem_wr", "boff", "w", "wr", "store":
		rec.Kind = record.Write
	}
	rec.Address = address
	return length, ""
}

func appendDramsim(b []byte, rec record.Record, number int64) []byte {
	const cyclesApart = 10
	word := [...]string{record.Read: "READ", record.Write: "WRITE", record.Fetch: "READ"}[rec.Kind]
	return fmt.Appendf(b, "0x%X %s %d", rec.Address, word, number*cyclesApart)
}
