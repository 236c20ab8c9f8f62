package traces

import (
	"fmt"
	"strings"
)

// gem5Format is gem5's packet trace as text, all in decimal:
//
//	[requestor,] command, address, size, [flags,] tick [, pc]
//
// The command is r, w, or u for any other.
func gem5Format() format {
	return format{
		name: "gem5", fits: fitsGem5, start: startGem5,
		holds: holds{addresses: true, writes: true, fetches: true, sizes: true}, newEncoder: eachLine("", appendGem5),
	}
}

const gem5Fetch = 256 // the flag of an instruction fetch

// gem5Numbers returns the fields after the command, or nil if the line is no packet.
func gem5Numbers(l headLine) []string {
	f := l.fields
	if isDecimal(f[0]) {
		f = f[1:]
	}
	if len(f) < 4 || len(f) > 6 || len(f[0]) != 1 || !strings.ContainsAny(f[0], "rwuRWU") || !all(f[1:], isDecimal) {
		return nil
	}
	return f[1:]
}

func isGem5Line(l headLine) bool { return gem5Numbers(l) != nil }

// gem5Column returns the nth number of each packet that has one.
func gem5Column(body []headLine, n int) (values []string) {
	for _, l := range body {
		if numbers := gem5Numbers(l); n < len(numbers) {
			values = append(values, numbers[n])
		}
	}
	return values
}

// hasGem5Flags tells "size, flags, tick" from "size, tick, pc".
func hasGem5Flags(body []headLine) bool {
	third, fourth := gem5Column(body, 2), gem5Column(body, 3)
	if len(fourth) < len(third) || len(gem5Column(body, 4)) > 0 {
		return len(fourth) == len(third)
	}
	return len(distinct(third)) < max(3, len(third)/2) && neverFall(fourth) || !neverFall(third)
}

// fitsGem5 tells it from xdin by commas and a tick that never falls, or by addresses that cannot be hex.
func fitsGem5(body []headLine) bool {
	if !most(body, isGem5Line) || some(fieldsOf(body), hasHexLetters) {
		return false
	}
	ticks := gem5Column(body, 2)
	if hasGem5Flags(body) {
		ticks = gem5Column(body, 3)
	}
	isNoXdin := most(body, func(l headLine) bool { return strings.ContainsAny(l.text, ",;") || isDecimal(l.fields[0]) })
	hasSizes := areSizes(gem5Column(body, 1), 10)
	return isNoXdin && neverFall(ticks) && (hasSizes || areTimes(ticks)) ||
		hasSizes && (areSurelyDecimal(gem5Column(body, 0)) || !areSizes(gem5Column(body, 1), 16))
}

type gem5Parser struct {
	radix
	hasFlags bool
	notes    *notes
}

func startGem5(in *input) (reading, error) {
	_, body := in.skipTitles()
	p := gem5Parser{in.ownRadix(10), hasGem5Flags(body), in.notes}
	return reading{decoder: &lineDecoder{text: in.text, parse: p.parse}, base: p.base, hasOtherFields: true}, nil
}

func (p gem5Parser) parse(b []byte, rec *record) (length int, expected string) {
	const expectRecord = `r, w or u, then a decimal address, size and tick, as in "r,8000,64,1000"`
	_, i, _ := decimalField(b, skipGaps(b, 0)) // the requestor, if there is one
	command, i := nextField(b, i)
	address, i, ok := p.field(b, skipGaps(b, i))
	if !ok || len(command) != 1 || !strings.ContainsRune("rwu", rune(lower(command[0]))) {
		return 0, expectRecord
	}
	var numbers [4]uint64 // the size, and up to three more
	n, ended := 0, false
	for length, ended = lineEnd(b, i); !ended && ok && n < len(numbers); length, ended = lineEnd(b, i) {
		numbers[n], i, ok = decimalField(b, length)
		n++
	}
	if !ok || !ended || n < 2 || p.hasFlags && n < 3 || numbers[0] > maxRecordSize {
		return 0, expectRecord
	}
	rec.address, rec.size = address, uint32(numbers[0])
	switch {
	case lower(command[0]) == 'w':
		rec.kind = write
	case (p.hasFlags || n == len(numbers)) && numbers[1]&gem5Fetch != 0:
		rec.kind = fetch
	case lower(command[0]) == 'u':
		p.notes.oneMore("gem5 writes u for any command but a plain read or write, such as a write-back; "+
			"packets with u that count as reads: %s", "")
	}
	return length, ""
}

func appendGem5(b []byte, rec record, number int64) []byte {
	const ticksApart = 1000
	flags := [...]int{fetch: gem5Fetch}[rec.kind]
	return fmt.Appendf(b, "%c,%d,%d,%d,%d", "rwr"[rec.kind], rec.address, rec.size, flags, number*ticksApart)
}
