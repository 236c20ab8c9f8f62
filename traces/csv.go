package traces

import (
	"strconv"
	"strings"
)

// csvFormat is any table, whose columns are found by name or chosen by the user.
func csvFormat() format {
	return format{
		name: "csv", start: startCSV, newEncoder: newCSVEncoder,
		holds: holds{addresses: true, blocks: true, names: true, writes: true, fetches: true, sizes: true, processes: true},
	}
}

func startCSV(in *input) (reading, error) {
	p, err := startTable(in.text, in.head, csvOptions{
		csvColumns: in.columns, isCertain: !in.isGuess, base: in.base, blocks: in.unit.isBlock, inBytes: in.unit.bytes > 0,
	})
	if err != nil {
		return reading{}, err
	}
	r := reading{decoder: p.decoder(), names: p.names, pids: p.pids, hasOtherFields: p.hasOtherColumns()}
	if r.unit.isBlock = p.blocks; !p.hasPrefixes {
		r.base = p.base
	}
	return r, nil
}

type csvEncoder struct{ *output }

func newCSVEncoder(out *output) (encoder, error) {
	header := "op,address,size"
	switch {
	case out.names != nil:
		header = "op,block_name"
	case out.blocks:
		header = "op,block"
	}
	if out.processes != nil {
		header += ",pid"
	}
	_, err := out.WriteString(header + "\n")
	return csvEncoder{out}, err
}

func (e csvEncoder) encode(rec record) error {
	b := append(e.AvailableBuffer(), opLetters[rec.kind], ',')
	switch {
	case e.names != nil:
		name, _ := e.names.name(rec.address)
		b = e.appendCell(b, name)
	case e.blocks:
		b = strconv.AppendUint(b, rec.address, 10)
	default:
		b = strconv.AppendUint(append(b, "0x"...), rec.address, 16)
		b = strconv.AppendUint(append(b, ','), uint64(rec.size), 10)
	}
	if e.processes != nil {
		b = e.appendCell(append(b, ','), e.processes[rec.process])
	}
	_, err := e.Write(append(b, '\n'))
	return err
}

func (csvEncoder) finish() error { return nil }

// appendCell keeps a user's text as text, here and in a spreadsheet.
func (e csvEncoder) appendCell(b []byte, text string) []byte {
	// A name that has the mark already gets another, or two names could become one.
	if bare := strings.TrimLeft(text, "'"); strings.IndexAny(bare, "=+-@") == 0 && !isDecimal(bare[1:]) {
		text = "'" + text
		e.notes.oneMore("names given a leading ' so that a spreadsheet does not run them: %s", "")
	}
	if strings.ContainsAny(text, `,"#`) {
		text = `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return append(b, text...)
}
