package formats

import (
	"fmt"
	"strings"

	"github.com/wayout/wayout/traces/internal/record"
	"github.com/wayout/wayout/traces/internal/scan"
)

// gem5Format is gem5's packet trace as text, all in decimal:
//
//	[requestor,] command, address, size, [flags,] tick [, pc]
//
// The command is r, w, or u for any other.
func gem5Format() Format {
	return Format{
		Name: "gem5", Fits: fitsGem5, Start: startGem5,
		Holds: Holds{Addresses: true, Writes: true, Fetches: true, Sizes: true}, NewEncoder: eachLine("", appendGem5),
	}
}

const gem5Fetch = 256 // the flag of an instruction fetch

// gem5Numbers returns the fields after the command, or nil if the line is no packet.
func gem5Numbers(l scan.Line) scan.Tokens {
	f := l.Fields
	if scan.IsDecimal(f[0]) {
		f = f[1:]
	}
	if len(f) < 4 || len(f) > 6 || len(f[0]) != 1 || !strings.ContainsAny(f[0], "rwuRWU") ||
		!f[1:].All(scan.IsDecimal) {
		return nil
	}
	return f[1:]
}

func isGem5Line(l scan.Line) bool { return gem5Numbers(l) != nil }

// gem5Column returns the nth number of each packet that has one.
func gem5Column(body scan.Lines, n int) (values scan.Tokens) {
	for _, l := range body {
		if numbers := gem5Numbers(l); n < len(numbers) {
			values = append(values, numbers[n])
		}
	}
	return values
}

// hasGem5Flags tells "size, flags, tick" from "size, tick, pc".
func hasGem5Flags(body scan.Lines) bool {
	third, fourth := gem5Column(body, 2), gem5Column(body, 3)
	if len(fourth) < len(third) || len(gem5Column(body, 4)) > 0 {
		return len(fourth) == len(third)
	}
	return len(scan.Distinct(third)) < max(3, len(third)/2) && scan.NeverFall(fourth) || !scan.NeverFall(third)
}

// fitsGem5 tells it from xdin by commas and a tick that never falls, or by addresses that cannot be hex.
func fitsGem5(body scan.Lines) bool {
	if !body.Most(isGem5Line) || scan.FieldsOf(body).Some(scan.HasHexLetters) {
		return false
	}
	ticks := gem5Column(body, 2)
	if hasGem5Flags(body) {
		ticks = gem5Column(body, 3)
	}
	isNoXdin := body.Most(func(l scan.Line) bool {
		return strings.ContainsAny(l.Text, ",;") ||
			scan.IsDecimal(l.Fields[0])
	})
	hasSizes := scan.AreSizes(gem5Column(body, 1), 10)
	return isNoXdin && scan.NeverFall(ticks) && (hasSizes || scan.AreTimes(ticks)) ||
		hasSizes && (scan.AreSurelyDecimal(gem5Column(body, 0)) || !scan.AreSizes(gem5Column(body, 1), 16))
}

type gem5Parser struct {
	scan.Radix
	hasFlags bool
	notes    *record.Notes
}

func startGem5(in *Input) (Reading, error) {
	_, body := in.skipTitles()
	p := gem5Parser{in.ownRadix(10), hasGem5Flags(body), in.Notes}
	return Reading{Decoder: in.ByLine(p.parse), Base: p.Base, HasOtherFields: true}, nil
}

func (p gem5Parser) parse(b []byte, rec *record.Record) (length int, expected string) {
	const expectRecord = `r, w or u, then a decimal address, size and tick, as in "r,8000,64,1000"`
	_, i, _ := scan.DecimalField(b, scan.SkipGaps(b, 0)) // the requestor, if there is one
	command, i := scan.NextField(b, i)
	address, i, ok := p.Field(b, scan.SkipGaps(b, i))
	if !ok || len(command) != 1 || !strings.ContainsRune("rwu", rune(scan.Lower(command[0]))) {
		return 0, expectRecord
	}
	var numbers [4]uint64 // the size, and up to three more
	n, ended := 0, false
	for length, ended = scan.LineEnd(b, i); !ended && ok && n < len(numbers); length, ended = scan.LineEnd(b, i) {
		numbers[n], i, ok = scan.DecimalField(b, length)
		n++
	}
	if !ok || !ended || n < 2 || p.hasFlags && n < 3 || numbers[0] > record.MaxRecordSize {
		return 0, expectRecord
	}
	rec.Address, rec.Size = address, uint32(numbers[0])
	switch {
	case scan.Lower(command[0]) == 'w':
		rec.Kind = record.Write
	case (p.hasFlags || n == len(numbers)) && numbers[1]&gem5Fetch != 0:
		rec.Kind = record.Fetch
	case scan.Lower(command[0]) == 'u':
		p.notes.OneMore("gem5 writes u for any command but a plain read or write, such as a write-back; "+
			"packets with u that count as reads: %s", "")
	}
	return length, ""
}

func appendGem5(b []byte, rec record.Record, number int64) []byte {
	const ticksApart = 1000
	flags := [...]int{record.Fetch: gem5Fetch}[rec.Kind]
	return fmt.Appendf(b, "%c,%d,%d,%d,%d", "rwr"[rec.Kind], rec.Address, rec.Size, flags, number*ticksApart)
}
