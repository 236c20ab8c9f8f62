package formats

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/traces/internal/record"
	"github.com/wayout/wayout/traces/internal/scan"
	"github.com/wayout/wayout/traces/internal/source"
)

// maxParts is the most that one record becomes: a fetch, four loads and four stores.
const maxParts = 9

// binaryDecoder decodes the formats whose records have a fixed size.
type binaryDecoder struct {
	from     io.Reader
	name     string
	size     int
	expected string // what a sound record is like
	// parse stores the parts of one record and returns how many: 0 if it is damaged.
	parse func(b []byte, into []record.Record) int

	buffer []byte
	unread []byte
	err    error // why from has no more
	number int64
}

func startBinary(in *Input, size int, parse func([]byte, []record.Record) int, expected string) Reading {
	d := &binaryDecoder{from: in.Bytes, name: in.Name, size: size, parse: parse, expected: expected}
	d.buffer = make([]byte, 1024*size)
	return Reading{Decoder: d, HasOtherFields: true}
}

func (d *binaryDecoder) Decode(into []record.Record) (int, error) {
	if len(d.unread) == 0 && d.err == nil {
		var length int
		length, d.err = source.Fill(d.from, d.buffer)
		d.unread = d.buffer[:length]
	}
	if len(d.unread) < d.size {
		return 0, d.end()
	}
	n := 0
	for ; len(d.unread) >= d.size && n+maxParts <= len(into); d.unread = d.unread[d.size:] {
		d.number++
		into[n] = record.Record{Line: d.number}
		parts := d.parse(d.unread, into[n:])
		if parts == 0 {
			return n, record.Mismatch(record.AtRecord(d.name, d.number),
				fmt.Sprintf("the bytes %x", d.unread[:min(d.size, 24)]), d.expected)
		}
		n += parts
	}
	return n, nil
}

func (d *binaryDecoder) end() error {
	where := record.AtRecord(d.name, d.number+1)
	switch {
	case !errors.Is(d.err, io.EOF):
		return record.FileError(where, d.err)
	case len(d.unread) > 0:
		return record.Mismatch(where, "a partial record, cut off after "+words.Count(len(d.unread), "byte"),
			words.Count(d.size, "byte"))
	}
	return io.EOF
}

// WholeRecords cuts the first bytes of a file into records.
func WholeRecords(first []byte, size int) scan.List[[]byte] {
	return slices.Collect(slices.Chunk(first[:len(first)-len(first)%size], size))
}

// mostlySound forgives a few records, so that the decoder can point at a damaged one.
func mostlySound(sound, records int) bool { return records > 0 && 4*sound >= 3*records }
