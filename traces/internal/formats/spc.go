package formats

import (
	"fmt"

	"github.com/wayout/wayout/traces/internal/record"
	"github.com/wayout/wayout/traces/internal/scan"
)

// spcFormat is the Storage Performance Council's, in which the UMass traces are:
//
//	0,2048,4096,w,0.015000
//
// That is a storage unit, a first sector, a size in bytes, an operation and a
// time; more may follow. Each unit has its own addresses, as a process has.
func spcFormat() Format {
	return Format{
		Name: "spc", Fits: fitsSPC, Start: startSPC, Holds: Holds{Blocks: true, Writes: true},
		NewEncoder: func(out *Output) (Encoder, error) {
			out.Notes.Add("spc holds sectors, so each block is written as one; run it with --line %d", sectorBytes)
			return eachLine("", appendSPC)(out)
		},
	}
}

// sectorBytes is usual, but the file does not say. --unit does.
const sectorBytes = 512

func fitsSPC(body scan.Lines) bool {
	records := body.Those(func(l scan.Line) bool {
		f := l.Fields
		hasTime := len(f) >= 5 && (scan.IsDecimalOrFraction(f[4]) || scan.IsScientific(f[4]))
		return hasTime && f[:3].All(scan.IsDecimal) && scan.IsOneOf(f[3], "r w")
	})

	// A spreadsheet may have dropped the fractions, or written them with a comma.
	isSectors := func(size string) bool { n, _ := scan.ValueOf(size, 10); return n%sectorBytes == 0 }
	sizes, times := scan.Column(records, 2), scan.Column(records, 4)
	return 2*len(records) >= len(body) && (times.Some(scan.IsFraction) || sizes.All(isSectors))
}

type spcParser struct {
	scan.Radix
	units *scan.Processes // nil if all share
}

func startSPC(in *Input) (Reading, error) {
	in.skipTitles()
	p := spcParser{Radix: in.ownRadix(10)}
	if !in.Columns.IgnoresProcesses() {
		p.units = &scan.Processes{Column: "the first field", IsDefined: true, Numbers: map[string]uint8{}}
	}
	d := in.ByLine(p.parse)
	return Reading{Decoder: d, Unit: Unit{Bytes: sectorBytes}, Base: p.Base, PIDs: p.units, HasOtherFields: true}, nil
}

func (p spcParser) parse(b []byte, rec *record.Record) (length int, expected string) {
	start := scan.SkipGaps(b, 0)
	_, end, hasUnit := scan.DecimalField(b, start)
	sector, i, hasSector := p.Field(b, scan.SkipGaps(b, end))
	size, i, hasSize := scan.DecimalField(b, scan.SkipGaps(b, i))
	kind, i, hasKind := scan.Operation(b, scan.SkipGaps(b, i))
	time, i := scan.NextField(b, i)
	if !hasUnit || !hasSector || !hasSize || !hasKind || len(time) == 0 || size > record.MaxRecordSize {
		return 0, "a unit, a sector, a " + scan.ExpectSize + `, r or w, and a time, as in "0,2048,4096,w,0.015"`
	}
	if p.units != nil {
		rec.Process, expected = p.units.Number(b[start:end])
	}
	rec.Kind, rec.Address, rec.Size = kind, sector, uint32(size)
	return scan.NextLine(b, i), expected
}

func appendSPC(b []byte, rec record.Record, number int64) []byte {
	return fmt.Appendf(b, "0,%d,%d,%c,%d.%03d", rec.Address, sectorBytes, "rwr"[rec.Kind], number/1000, number%1000)
}
