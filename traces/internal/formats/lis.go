package formats

import (
	"strconv"

	"github.com/wayout/wayout/traces/internal/record"
	"github.com/wayout/wayout/traces/internal/scan"
)

// lisFormat is that of the ARC paper's traces: "230027 8 0 0" is a first block,
// a count, and two fields that are ignored.
func lisFormat() Format {
	return Format{
		Name: "lis", Fits: fitsLis, Start: startLis, Holds: Holds{Blocks: true},
		NewEncoder: func(out *Output) (Encoder, error) { return &lisEncoder{out: out}, nil },
	}
}

func fitsLis(body scan.Lines) bool {
	isFourNumbers := func(l scan.Line) bool { return len(l.Fields) == 4 && l.Fields.All(scan.IsDecimal) }
	hasZero := func(l scan.Line) bool { return l.Fields[2] == "0" }
	return body.Several(isFourNumbers) && body.Those(isFourNumbers).All(hasZero)
}

func startLis(in *Input) (Reading, error) {
	_, body := in.skipTitles()
	if len(body) < scan.ManyValues {
		in.doubt("lines of four numbers, the third 0, are read as a first block and a count; " +
			"--format refs reads every number as a block")
	}
	if in.IsGuess {
		in.Hint = " (the file looks like lis; --format overrides that)"
	}
	r := in.ownRadix(10)
	d := in.ByLine(func(b []byte, rec *record.Record) (int, string) { return parseLis(r, b, rec) })
	if r.Base == 10 && in.Unit.Bytes == 0 {
		d.Quick = quickLis
	}
	return Reading{Decoder: d, Unit: Unit{IsBlock: true}, Base: r.Base, SizesCountUnits: true}, nil
}

func parseLis(r scan.Radix, b []byte, rec *record.Record) (length int, expected string) {
	const expectFields = `four decimal numbers of at most 64 bits, as in "230027 8 0 0"`
	var fields [4]uint64
	i, ok := 0, false
	for f := range fields {
		if fields[f], i, ok = r.Field(b, scan.SkipGaps(b, i)); !ok {
			return 0, expectFields
		}
		r = scan.Radix{Base: 10} // --radix is only for the block
	}
	if length, ok = scan.LineEnd(b, i); !ok {
		return 0, expectFields
	}
	if fields[1] < 1 || fields[1] > record.MaxRecordSize {
		return 0, "a count of 1 to 16777216 blocks"
	}
	rec.Address, rec.Size = fields[0], uint32(fields[1])
	return length, ""
}

func quickLis(b []byte, into []record.Access, f *record.Filter) (length, lines, n int) {
	for ; length < len(b) && f.Wanted[record.Read]; lines++ {
		w := scan.WindowAt(b, length)
		first, at := w.Decimal()
		if at == 0 || w.Char(at) != ' ' {
			break
		}
		digits := scan.CountDecimal(w.Word(at + 1))
		blocks := scan.PackDecimal(w.Word(at+1), digits)
		if at += 1 + digits; digits == 0 || w.Word(at)&0xffffff != ' '|'0'<<8|' '<<16 {
			break
		}
		digits = scan.CountDecimal(w.Word(at + 3))
		if at += 3 + digits; digits == 0 || w[at] != '\n' {
			break
		}
		if blocks == 0 || blocks > uint64(min(len(into)-n, record.MaxRecordSize)) || first+blocks-1 > f.Highest() {
			break
		}
		for block := range blocks {
			into[n] = record.Access{Address: first + block}
			n++
		}
		length += at + 1
	}
	return length, lines, n
}

// lisEncoder joins blocks that follow each other into one record.
type lisEncoder struct {
	out                  *Output
	first, count, number uint64
}

func (e *lisEncoder) Encode(rec record.Record) error {
	if rec.Address > e.first && rec.Address-e.first == e.count && e.count < record.MaxRecordSize {
		e.count++
		return nil
	}
	err := e.Finish()
	e.first, e.count = rec.Address, 1
	return err
}

func (e *lisEncoder) Finish() error {
	if e.count == 0 {
		return nil
	}
	b := strconv.AppendUint(e.out.AvailableBuffer(), e.first, 10)
	b = strconv.AppendUint(append(b, ' '), e.count, 10)
	b = strconv.AppendUint(append(b, " 0 "...), e.number, 10)
	e.number++
	_, err := e.out.Write(append(b, '\n'))
	return err
}
