package formats

import (
	"bytes"
	"fmt"

	"github.com/wayout/wayout/traces/internal/record"
	"github.com/wayout/wayout/traces/internal/scan"
)

// msrFormat is that of the MSR Cambridge disk traces:
//
//	128166000000000000,web,0,Read,8192,4096,1200
//
// That is a time, a host, a disk, an operation, an offset and a size in bytes, and a latency.
func msrFormat() Format {
	return Format{
		Name: "msr", Fits: func(body scan.Lines) bool { return body.Most(isMSRLine) }, Start: startMSR,
		Holds: Holds{Addresses: true, Writes: true, Sizes: true}, NewEncoder: eachLine("", appendMSR),
	}
}

func isMSRLine(l scan.Line) bool {
	f := l.Fields
	// A spreadsheet rounds the time, which does no harm.
	return len(f) == 7 && (scan.IsDecimal(f[0]) && len(f[0]) == 18 || scan.IsScientific(f[0])) &&
		scan.IsDecimal(f[2]) && scan.IsOperation(f[3]) && len(f[3]) > 1
}

type msrParser struct {
	scan.Radix
	notes      *record.Notes
	host, disk []byte // of the last record
}

func startMSR(in *Input) (Reading, error) {
	in.skipTitles()
	p := &msrParser{Radix: in.ownRadix(10), notes: in.Notes}
	return Reading{Decoder: in.ByLine(p.parse), Base: p.Base, HasOtherFields: true}, nil
}

func (p *msrParser) parse(b []byte, rec *record.Record) (length int, expected string) {
	_, i := scan.NextField(b, 0)
	host, i := scan.NextField(b, i)
	disk, i := scan.NextField(b, i)
	kind, i, hasKind := scan.Operation(b, scan.SkipGaps(b, i))
	offset, i, hasOffset := p.Field(b, scan.SkipGaps(b, i))
	size, i, hasSize := scan.DecimalField(b, scan.SkipGaps(b, i))
	latency, i := scan.NextField(b, i)
	length, ended := scan.LineEnd(b, i)
	if !hasKind || !hasOffset || !hasSize || len(latency) == 0 || !ended || size > record.MaxRecordSize {
		return 0, "a time, a host, a disk, Read or Write, a decimal offset, a " + scan.ExpectSize + " and a latency"
	}
	if !bytes.Equal(host, p.host) || !bytes.Equal(disk, p.disk) {
		if p.host != nil {
			p.notes.Add("the records are of several disks, which are read as one; " +
				"--csv-address 5 --csv-op 4 --csv-size 6 with --csv-pid 2 keeps hosts apart, and with --csv-pid " +
				"3 disks")
		}
		p.host, p.disk = append(p.host[:0], host...), append(p.disk[:0], disk...)
	}
	rec.Kind, rec.Address, rec.Size = kind, offset, uint32(size)
	return length, ""
}

func appendMSR(b []byte, rec record.Record, number int64) []byte {
	const firstTime = 128166000000000000 // in February 2007, as in the real traces
	word := [...]string{record.Read: "Read", record.Write: "Write", record.Fetch: "Read"}[rec.Kind]
	return fmt.Appendf(b, "%d,host,0,%s,%d,%d,0", firstTime+number, word, rec.Address, rec.Size)
}
