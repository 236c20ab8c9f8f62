package formats

import (
	"fmt"

	"github.com/wayout/wayout/traces/internal/record"
	"github.com/wayout/wayout/traces/internal/scan"
)

// ramulatorFormat is Ramulator's CPU trace, all in decimal: "12 8064 4096" is
// the instructions skipped, an address that is read, and perhaps one that is
// then written back. For runs with caches, the third field is R or W instead.
// It cannot be told from a list of blocks, so it is never detected.
func ramulatorFormat() Format {
	return Format{
		Name: "ramulator-cpu", Start: startRamulator,
		Holds: Holds{Addresses: true, Writes: true}, NewEncoder: eachLine("", appendRamulator),
	}
}

// mayBeRamulator looks for addresses of whole lines after the first field.
func mayBeRamulator(body scan.Lines) bool {
	isLine := func(field string) bool {
		address, ok := scan.ValueOf(field, 10)
		return ok && scan.IsDecimal(field) && address%64 == 0 && address > 0
	}
	return len(body) > 1 && body.NearlyAll(func(l scan.Line) bool {
		f := l.Fields
		if len(f) < 2 || len(f) > 3 || !f[:2].All(scan.IsDecimal) {
			return false
		}
		return f[1:].All(isLine) || len(f) == 3 && len(f[2]) == 1 && scan.IsOperation(f[2])
	})

}

type ramulatorDecoder struct {
	*scan.LineDecoder
	scan.Radix
}

func startRamulator(in *Input) (Reading, error) {
	in.skipTitles()
	d := &ramulatorDecoder{Radix: in.ownRadix(10)}
	d.LineDecoder = in.ByLine(d.parseLine)
	return Reading{Decoder: d, Base: d.Base, HasOtherFields: true}, nil
}

func (d *ramulatorDecoder) parseLine(b []byte, rec *record.Record) (length int, expected string) {
	const expectRecord = `a count, a decimal address, and perhaps another or R or W, as in "12 8064 4096"`
	_, i, hasCount := scan.DecimalField(b, scan.SkipGaps(b, 0))
	address, i, ok := d.Field(b, scan.SkipGaps(b, i))
	if !hasCount || !ok {
		return 0, expectRecord
	}
	rec.Address = address
	length, ended := scan.LineEnd(b, i)
	if ended {
		return length, ""
	}
	kind, i, isOperation := scan.Operation(b, length)
	var written uint64
	if !isOperation {
		written, i, ok = d.Field(b, length)
	}
	if length, ended = scan.LineEnd(b, i); !ok || !ended {
		return 0, expectRecord
	}
	if rec.Kind = kind; !isOperation {
		d.Also(rec, record.Record{Address: written, Kind: record.Write, Follows: true})
	}
	return length, ""
}

func appendRamulator(b []byte, rec record.Record, _ int64) []byte {
	return fmt.Appendf(b, "0 %d %c", rec.Address, "RWR"[rec.Kind])
}
