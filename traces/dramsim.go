package traces

import (
	"fmt"
	"strings"
)

// dramsimFormat is DRAMsim3's: "0x1F40 READ 30" is an address, an operation and
// the cycle. It has no sizes.
func dramsimFormat() format {
	return format{
		name: "dramsim", fits: fitsDramsim, start: startDramsim,
		holds: holds{addresses: true, writes: true}, newEncoder: eachLine("", appendDramsim),
	}
}

// fitsDramsim tells it from hex with a size by its words, and by a third field that keeps growing.
func fitsDramsim(body []headLine) bool {
	isOwnWord := func(word string) bool { return isOneOf(word, "pmemrd pmemwr pfetch plockrd plockwr boff") }
	records := those(body, func(l headLine) bool {
		return len(l.fields) == 3 && l.parses(dramsimParser{}.parse) &&
			(isOwnWord(l.fields[1]) || strings.EqualFold(l.fields[1], "read") || strings.EqualFold(l.fields[1], "write") ||
				l.fields[1] == "IFETCH" && is0xHex(l.fields[0]))
	})
	return 2*len(records) >= len(body) && (areTimes(column(records, 2)) || some(column(records, 1), isOwnWord))
}

type dramsimParser struct{ radix }

func startDramsim(in *input) (reading, error) {
	_, body := in.skipTitles()
	p := dramsimParser{in.hexUnlessDecimal(body, func(lines []headLine) []string { return column(lines, 0) })}
	if some(column(body, 1), func(word string) bool { return kindOf(word) == fetch }) {
		in.doubt("instruction fetches count as reads, as in DRAMsim3; --format hex keeps them apart")
	}
	return reading{decoder: &lineDecoder{text: in.text, parse: p.parse}, base: p.base, hasOtherFields: true}, nil
}

func (p dramsimParser) parse(b []byte, rec *record) (length int, expected string) {
	address, i, ok := p.field(b, skipGaps(b, 0))
	word, i := nextField(b, i)
	_, i, hasCycle := decimalField(b, skipGaps(b, i))
	length, ended := lineEnd(b, i)
	if !ok || !hasCycle || !ended || isDigit(word[0]) {
		return 0, p.expected() + `, an operation and a decimal cycle, as in "0x1F40 READ 30"`
	}
	var buffer [16]byte
	switch string(lowerWord(&buffer, word)) {
	case "write", "p_mem_wr", "boff", "w", "wr", "store":
		rec.kind = write
	}
	rec.address = address
	return length, ""
}

func appendDramsim(b []byte, rec record, number int64) []byte {
	const cyclesApart = 10
	word := [...]string{read: "READ", write: "WRITE", fetch: "READ"}[rec.kind]
	return fmt.Appendf(b, "0x%X %s %d", rec.address, word, number*cyclesApart)
}
