package traces

import "fmt"

// spcFormat is the Storage Performance Council's, in which the UMass traces are:
//
//	0,2048,4096,w,0.015000
//
// That is a storage unit, a first sector, a size in bytes, an operation and a
// time; more may follow. Each unit has its own addresses, as a process has.
func spcFormat() format {
	return format{
		name: "spc", fits: fitsSPC, start: startSPC, holds: holds{blocks: true, writes: true},
		newEncoder: func(out *output) (encoder, error) {
			out.notes.add("spc holds sectors, so each block is written as one; run it with --line %d", sectorBytes)
			return eachLine("", appendSPC)(out)
		},
	}
}

// sectorBytes is usual, but the file does not say. --unit does.
const sectorBytes = 512

func fitsSPC(body []headLine) bool {
	records := those(body, func(l headLine) bool {
		f := l.fields
		return len(f) >= 5 && all(f[:3], isDecimal) && isOneOf(f[3], "r w") && (isDecimalOrFraction(f[4]) || isScientific(f[4]))
	})
	// A spreadsheet may have dropped the fractions, or written them with a comma.
	isSectors := func(size string) bool { n, _ := valueOf(size, 10); return n%sectorBytes == 0 }
	return 2*len(records) >= len(body) && (some(column(records, 4), isFraction) || all(column(records, 2), isSectors))
}

type spcParser struct {
	radix
	units *processTable // nil if all share
}

func startSPC(in *input) (reading, error) {
	in.skipTitles()
	p := spcParser{radix: in.ownRadix(10)}
	if !in.columns.ignoresProcesses() {
		p.units = &processTable{column: "the first field", isDefined: true, numbers: map[string]uint8{}}
	}
	d := &lineDecoder{text: in.text, parse: p.parse}
	return reading{decoder: d, unit: unit{bytes: sectorBytes}, base: p.base, pids: p.units, hasOtherFields: true}, nil
}

func (p spcParser) parse(b []byte, rec *record) (length int, expected string) {
	start := skipGaps(b, 0)
	_, end, hasUnit := decimalField(b, start)
	sector, i, hasSector := p.field(b, skipGaps(b, end))
	size, i, hasSize := decimalField(b, skipGaps(b, i))
	kind, i, hasKind := operation(b, skipGaps(b, i))
	time, i := nextField(b, i)
	if !hasUnit || !hasSector || !hasSize || !hasKind || len(time) == 0 || size > maxRecordSize {
		return 0, "a unit, a sector, a " + expectSize + `, r or w, and a time, as in "0,2048,4096,w,0.015"`
	}
	if p.units != nil {
		rec.process, expected = p.units.number(b[start:end])
	}
	rec.kind, rec.address, rec.size = kind, sector, uint32(size)
	return nextLine(b, i), expected
}

func appendSPC(b []byte, rec record, number int64) []byte {
	return fmt.Appendf(b, "0,%d,%d,%c,%d.%03d", rec.address, sectorBytes, "rwr"[rec.kind], number/1000, number%1000)
}
