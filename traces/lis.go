package traces

import "strconv"

// lisFormat is that of the ARC paper's traces: "230027 8 0 0" is a first block,
// a count, and two fields that are ignored.
func lisFormat() format {
	return format{
		name: "lis", fits: fitsLis, start: startLis, holds: holds{blocks: true},
		newEncoder: func(out *output) (encoder, error) { return &lisEncoder{out: out}, nil },
	}
}

func fitsLis(body []headLine) bool {
	isFourNumbers := func(l headLine) bool { return len(l.fields) == 4 && all(l.fields, isDecimal) }
	return several(body, isFourNumbers) && all(those(body, isFourNumbers), func(l headLine) bool { return l.fields[2] == "0" })
}

func startLis(in *input) (reading, error) {
	_, body := in.skipTitles()
	if len(body) < manyValues {
		in.doubt("lines of four numbers, the third 0, are read as a first block and a count; " +
			"--format refs reads every number as a block")
	}
	if in.isGuess {
		in.hint = " (the file looks like lis; --format overrides that)"
	}
	r := in.ownRadix(10)
	d := &lineDecoder{text: in.text, parse: func(b []byte, rec *record) (int, string) { return parseLis(r, b, rec) }}
	if r.base == 10 && in.unit.bytes == 0 {
		d.quick = quickLis
	}
	return reading{decoder: d, unit: unit{isBlock: true}, base: r.base, sizesCountUnits: true}, nil
}

func parseLis(r radix, b []byte, rec *record) (length int, expected string) {
	const expectFields = `four decimal numbers of at most 64 bits, as in "230027 8 0 0"`
	var fields [4]uint64
	i, ok := 0, false
	for f := range fields {
		if fields[f], i, ok = r.field(b, skipGaps(b, i)); !ok {
			return 0, expectFields
		}
		r = radix{base: 10} // --radix is only for the block
	}
	if length, ok = lineEnd(b, i); !ok {
		return 0, expectFields
	}
	if fields[1] < 1 || fields[1] > maxRecordSize {
		return 0, "a count of 1 to 16777216 blocks"
	}
	rec.address, rec.size = fields[0], uint32(fields[1])
	return length, ""
}

func quickLis(b []byte, into []Access, f *filter) (length, lines, n int) {
	for ; length < len(b) && f.wanted[read]; lines++ {
		w := windowAt(b, length)
		first, at := w.decimal()
		if at == 0 || w.char(at) != ' ' {
			break
		}
		digits := countDecimal(w.word(at + 1))
		blocks := packDecimal(w.word(at+1), digits)
		if at += 1 + digits; digits == 0 || w.word(at)&0xffffff != ' '|'0'<<8|' '<<16 {
			break
		}
		digits = countDecimal(w.word(at + 3))
		if at += 3 + digits; digits == 0 || w[at] != '\n' {
			break
		}
		if blocks == 0 || blocks > uint64(min(len(into)-n, maxRecordSize)) || first+blocks-1 > f.highest() {
			break
		}
		for block := range blocks {
			into[n] = Access{Address: first + block}
			n++
		}
		length += at + 1
	}
	return length, lines, n
}

// lisEncoder joins blocks that follow each other into one record.
type lisEncoder struct {
	out                  *output
	first, count, number uint64
}

func (e *lisEncoder) encode(rec record) error {
	if rec.address > e.first && rec.address-e.first == e.count && e.count < maxRecordSize {
		e.count++
		return nil
	}
	err := e.finish()
	e.first, e.count = rec.address, 1
	return err
}

func (e *lisEncoder) finish() error {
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
