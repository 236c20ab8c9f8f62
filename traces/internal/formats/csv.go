package formats

import (
	"strconv"
	"strings"

	"github.com/wayout/wayout/traces/internal/csv"
	"github.com/wayout/wayout/traces/internal/record"
	"github.com/wayout/wayout/traces/internal/scan"
)

// csvFormat is any table, whose columns are found by name or chosen by the user.
func csvFormat() Format {
	return Format{
		Name: "csv", Start: startCSV, NewEncoder: newCSVEncoder,
		Holds: Holds{Addresses: true, Blocks: true, Names: true, Writes: true, Fetches: true, Sizes: true,
			Processes: true},
	}
}

func startCSV(in *Input) (Reading, error) {
	p, err := csv.Start(in.Text, in.Head, csv.Options{
		Columns: in.Columns, IsCertain: !in.IsGuess, Base: in.Base, Blocks: in.Unit.IsBlock, InBytes: in.Unit.Bytes > 0,
	})
	if err != nil {
		return Reading{}, err
	}
	r := Reading{Decoder: p.Decoder(), Names: p.Names, PIDs: p.PIDs, HasOtherFields: p.HasOtherColumns()}
	if r.Unit.IsBlock = p.Blocks; !p.HasPrefixes {
		r.Base = p.Base
	}
	return r, nil
}

type csvEncoder struct{ *Output }

func newCSVEncoder(out *Output) (Encoder, error) {
	header := "op,address,size"
	switch {
	case out.Names != nil:
		header = "op,block_name"
	case out.Blocks:
		header = "op,block"
	}
	if out.Processes != nil {
		header += ",pid"
	}
	_, err := out.WriteString(header + "\n")
	return csvEncoder{out}, err
}

func (e csvEncoder) Encode(rec record.Record) error {
	b := append(e.AvailableBuffer(), opLetters[rec.Kind], ',')
	switch {
	case e.Names != nil:
		name, _ := e.Names.Name(rec.Address)
		b = e.appendCell(b, name)
	case e.Blocks:
		b = strconv.AppendUint(b, rec.Address, 10)
	default:
		b = strconv.AppendUint(append(b, "0x"...), rec.Address, 16)
		b = strconv.AppendUint(append(b, ','), uint64(rec.Size), 10)
	}
	if e.Processes != nil {
		b = e.appendCell(append(b, ','), e.Processes[rec.Process])
	}
	_, err := e.Write(append(b, '\n'))
	return err
}

func (csvEncoder) Finish() error { return nil }

// appendCell keeps a user's text as text, here and in a spreadsheet.
func (e csvEncoder) appendCell(b []byte, text string) []byte {
	// A name that has the mark already gets another, or two names could become one.
	if bare := strings.TrimLeft(text, "'"); strings.IndexAny(bare, "=+-@") == 0 && !scan.IsDecimal(bare[1:]) {
		text = "'" + text
		e.Notes.OneMore("names given a leading ' so that a spreadsheet does not run them: %s", "")
	}
	if strings.ContainsAny(text, `,"#`) {
		text = `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return append(b, text...)
}
