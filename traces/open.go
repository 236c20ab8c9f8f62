package traces

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/traces/internal/csv"
	"github.com/wayout/wayout/traces/internal/detect"
	"github.com/wayout/wayout/traces/internal/formats"
	"github.com/wayout/wayout/traces/internal/record"
	"github.com/wayout/wayout/traces/internal/scan"
	"github.com/wayout/wayout/traces/internal/source"
)

// Options say how to read a trace. The zero value detects the format and
// yields the data accesses.
type Options struct {
	// Format is one of Formats, or "" to detect it from the content.
	Format string
	// Stream chooses the accesses: "data" (also ""), "inst" or "all".
	Stream string
	// CSVAddress, CSVOp and CSVSize each choose a column, by its name or by
	// its number from 1. Setting one implies the csv format.
	CSVAddress, CSVOp, CSVSize string
	// CSVProcess does the same for the column of processes. With "none", which
	// implies no format, all rows are of one process.
	CSVProcess string
	// Radix is the base of addresses without 0x or 0b: 2, 10 or 16. With 0, the
	// format and the evidence in the file decide.
	Radix int
	// Unit is what an address counts: "byte", "block", or a number of bytes, as
	// in "4" for words. With "", the format decides. See Reader.SetCache for blocks.
	Unit string
}

func (o Options) columns() csv.Columns {
	return csv.Columns{Address: o.CSVAddress, Op: o.CSVOp, Size: o.CSVSize, Process: o.CSVProcess}
}

func (o Options) unit() (formats.Unit, error) {
	switch strings.TrimSuffix(strings.ToLower(o.Unit), "s") {
	case "block":
		return formats.Unit{IsBlock: true}, nil
	case "byte":
		return formats.Unit{Bytes: 1}, nil
	}
	bytes, err := strconv.ParseUint(o.Unit, 10, 64)
	if o.Unit != "" && (err != nil || bytes < 1 || bytes > maxUnitBytes) {
		return formats.Unit{},
			fmt.Errorf("found --unit %s, expected byte, block, or the bytes in a word or a sector, up to %d",
				record.Quote(o.Unit), maxUnitBytes)
	}
	return formats.Unit{Bytes: bytes}, nil
}

const maxUnitBytes = 1 << 30

func (o Options) check() error {
	switch {
	case o.Format != "" && !slices.Contains(Formats(), o.Format):
		return unknownFormatName(o.Format)
	case !slices.Contains([]string{"", "data", "inst", "all"}, o.Stream):
		return fmt.Errorf("unknown stream %s; the streams are data, inst, all", record.Quote(o.Stream))
	case o.columns().AreNamed() && o.Format != "" && o.Format != "csv":
		return fmt.Errorf("--csv-address, --csv-op, --csv-size and --csv-pid are for the csv format, not %s", o.Format)
	case !slices.Contains([]int{0, 2, 10, 16}, o.Radix):
		return fmt.Errorf("found --radix %d, expected 2, 10 or 16", o.Radix)
	}
	_, err := o.unit()
	return err
}

// Open opens a file, standard input for "-", or a built-in trace for
// "sample:NAME". It reads far enough to know the format. A table with a
// process column is read to its end, from a pipe into a temporary file.
func Open(name string, o Options) (*Reader, error) {
	if name == "-" {
		return NewReader(os.Stdin, "standard input", o)
	}
	if sample, ok := strings.CutPrefix(name, "sample:"); ok {
		return openSample(sample, o)
	}
	file, err := os.Open(name)
	if err != nil {
		return nil, record.FileError(name, err)
	}
	r, err := NewReader(file, name, o)
	if err != nil {
		_ = file.Close() // the first error is the one to report
		return nil, err
	}
	r.source.Closers = append(r.source.Closers, file)
	return r, nil
}

// NewReader is Open for bytes from anywhere. Messages call the trace name.
func NewReader(r io.Reader, name string, o Options) (*Reader, error) {
	if err := o.check(); err != nil {
		return nil, err
	}
	reader := newReader(r, name, o.Stream)
	reader.source.Keeping = true
	err := reader.start(o)
	if err == nil && reader.pids != nil {
		err = reader.findProcesses(o)
	}
	reader.source.Keeping, reader.source.Kept = false, nil
	if err != nil {
		_ = reader.Close() // the first error is the one to report
		return nil, err
	}
	return reader, nil
}

func newReader(from io.Reader, name, stream string) *Reader {
	r := &Reader{name: name, source: source.New(from), Filter: record.Filter{AddrBits: 64}}
	r.Wanted[record.Read] = stream != "inst"
	r.Wanted[record.Write] = stream != "inst"
	r.Wanted[record.Fetch] = stream == "inst" || stream == "all"
	return r
}

// start peels off compression and encoding, and sets up the format's decoder.
func (r *Reader) start(o Options) error {
	content, first, err := r.source.Unpack()
	if err != nil {
		return record.FileError(r.name, err)
	}
	if len(first) == 0 {
		return record.Mismatch(r.name, "an empty file", "a trace")
	}
	if what := source.ForeignFile(first); what != "" {
		return record.Mismatch(r.name, what, "a trace, plain or compressed with gzip, bzip2, zstd or xz")
	}

	in := &formats.Input{Base: o.Radix, Columns: o.columns(), Filter: &r.Filter}
	in.Unit, _ = o.unit() // it has been checked
	f := formats.Find(cmp.Or(o.Format, detect.Binary(first)))
	utf8, isText := source.AsUTF8(content, first)
	switch {
	case f.IsBinary() && in.Columns.AreNamed():
		return record.Mismatch(r.name, "the format "+f.Name, "csv, as a --csv flag was given")
	case f.IsBinary():
		in.Text, in.Bytes, in.First = &scan.Text{Name: r.name, Notes: &r.notes}, content, first
	case !isText:
		_, binary := formats.Names()
		return cmp.Or(formats.RefuseOtherLength(r.name, first),
			record.Mismatch(r.name, "binary data that starts "+record.Quote(string(first[:min(len(first), 8)])),
				"text, or sound records of "+words.List(binary, "or")))
	default:
		in.Text = scan.NewText(utf8, r.name, &r.notes)
		if f, err = textFormat(in, o.Format); err != nil {
			return err
		}
	}
	how, err := f.Start(in)
	if err != nil {
		return err
	}
	return r.adopt(f.Name, how, in.Unit)
}

// textFormat returns the format that the user or the file names, or else the one that fits.
func textFormat(in *formats.Input, name string) (_ formats.Format, err error) {
	if in.Head, err = scan.ReadHead(in.Text); err != nil {
		return formats.Format{}, err
	}
	if in.Columns.AreNamed() {
		name = "csv"
	}
	declared, isDeclared := declaredFormat(in.Head)
	if name = cmp.Or(name, declared); name == "" && isDeclared {
		known, _ := formats.Names() // detection could misread the file: that is why it has the comment
		return formats.Format{}, record.Mismatch(record.AtLine(in.Name, in.Head.LastComment.Number),
			record.Quote(in.Head.LastComment.Text),
			"one of "+strings.Join(known, ", ")+" after the colon; another may need a newer wayout")
	}
	in.Head.IsDeclared = isDeclared && name == declared
	if in.IsGuess = name == ""; in.IsGuess {
		name, err = detect.Text(in)
	}
	return formats.Find(name), err
}
