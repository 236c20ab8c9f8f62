package traces

import "fmt"

// ramulatorFormat is Ramulator's CPU trace, all in decimal: "12 8064 4096" is
// the instructions skipped, an address that is read, and perhaps one that is
// then written back. For runs with caches, the third field is R or W instead.
// It cannot be told from a list of blocks, so it is never detected.
func ramulatorFormat() format {
	return format{
		name: "ramulator-cpu", start: startRamulator,
		holds: holds{addresses: true, writes: true}, newEncoder: eachLine("", appendRamulator),
	}
}

// mayBeRamulator looks for addresses of whole lines after the first field.
func mayBeRamulator(body []headLine) bool {
	isLine := func(field string) bool {
		address, ok := valueOf(field, 10)
		return ok && isDecimal(field) && address%64 == 0 && address > 0
	}
	return len(body) > 1 && nearlyAll(body, func(l headLine) bool {
		f := l.fields
		if len(f) < 2 || len(f) > 3 || !all(f[:2], isDecimal) {
			return false
		}
		return all(f[1:], isLine) || len(f) == 3 && len(f[2]) == 1 && isOperation(f[2])
	})
}

type ramulatorDecoder struct {
	lineDecoder
	radix
}

func startRamulator(in *input) (reading, error) {
	in.skipTitles()
	d := &ramulatorDecoder{radix: in.ownRadix(10)}
	d.lineDecoder = lineDecoder{text: in.text, parse: d.parseLine}
	return reading{decoder: d, base: d.base, hasOtherFields: true}, nil
}

func (d *ramulatorDecoder) parseLine(b []byte, rec *record) (length int, expected string) {
	const expectRecord = `a count, a decimal address, and perhaps another or R or W, as in "12 8064 4096"`
	_, i, hasCount := decimalField(b, skipGaps(b, 0))
	address, i, ok := d.field(b, skipGaps(b, i))
	if !hasCount || !ok {
		return 0, expectRecord
	}
	rec.address = address
	length, ended := lineEnd(b, i)
	if ended {
		return length, ""
	}
	kind, i, isOperation := operation(b, length)
	var written uint64
	if !isOperation {
		written, i, ok = d.field(b, length)
	}
	if length, ended = lineEnd(b, i); !ok || !ended {
		return 0, expectRecord
	}
	if rec.kind = kind; !isOperation {
		d.also(rec, record{address: written, kind: write, follows: true})
	}
	return length, ""
}

func appendRamulator(b []byte, rec record, _ int64) []byte {
	return fmt.Appendf(b, "0 %d %c", rec.address, "RWR"[rec.kind])
}
