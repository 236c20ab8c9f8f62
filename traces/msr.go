package traces

import (
	"bytes"
	"fmt"
)

// msrFormat is that of the MSR Cambridge disk traces:
//
//	128166000000000000,web,0,Read,8192,4096,1200
//
// That is a time, a host, a disk, an operation, an offset and a size in bytes, and a latency.
func msrFormat() format {
	return format{
		name: "msr", fits: func(body []headLine) bool { return most(body, isMSRLine) }, start: startMSR,
		holds: holds{addresses: true, writes: true, sizes: true}, newEncoder: eachLine("", appendMSR),
	}
}

func isMSRLine(l headLine) bool {
	f := l.fields
	// A spreadsheet rounds the time, which does no harm.
	return len(f) == 7 && (isDecimal(f[0]) && len(f[0]) == 18 || isScientific(f[0])) &&
		isDecimal(f[2]) && isOperation(f[3]) && len(f[3]) > 1
}

type msrParser struct {
	radix
	notes      *notes
	host, disk []byte // of the last record
}

func startMSR(in *input) (reading, error) {
	in.skipTitles()
	p := &msrParser{radix: in.ownRadix(10), notes: in.notes}
	return reading{decoder: &lineDecoder{text: in.text, parse: p.parse}, base: p.base, hasOtherFields: true}, nil
}

func (p *msrParser) parse(b []byte, rec *record) (length int, expected string) {
	_, i := nextField(b, 0)
	host, i := nextField(b, i)
	disk, i := nextField(b, i)
	kind, i, hasKind := operation(b, skipGaps(b, i))
	offset, i, hasOffset := p.field(b, skipGaps(b, i))
	size, i, hasSize := decimalField(b, skipGaps(b, i))
	latency, i := nextField(b, i)
	length, ended := lineEnd(b, i)
	if !hasKind || !hasOffset || !hasSize || len(latency) == 0 || !ended || size > maxRecordSize {
		return 0, "a time, a host, a disk, Read or Write, a decimal offset, a " + expectSize + " and a latency"
	}
	if !bytes.Equal(host, p.host) || !bytes.Equal(disk, p.disk) {
		if p.host != nil {
			p.notes.add("the records are of several disks, which are read as one; " +
				"--csv-address 5 --csv-op 4 --csv-size 6 with --csv-pid 2 keeps hosts apart, and with --csv-pid 3 disks")
		}
		p.host, p.disk = append(p.host[:0], host...), append(p.disk[:0], disk...)
	}
	rec.kind, rec.address, rec.size = kind, offset, uint32(size)
	return length, ""
}

func appendMSR(b []byte, rec record, number int64) []byte {
	const firstTime = 128166000000000000 // in February 2007, as in the real traces
	word := [...]string{read: "Read", write: "Write", fetch: "Read"}[rec.kind]
	return fmt.Appendf(b, "%d,host,0,%s,%d,%d,0", firstTime+number, word, rec.address, rec.size)
}
