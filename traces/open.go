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

func (o Options) columns() csvColumns {
	return csvColumns{o.CSVAddress, o.CSVOp, o.CSVSize, o.CSVProcess}
}

func (o Options) unit() (unit, error) {
	switch strings.TrimSuffix(strings.ToLower(o.Unit), "s") {
	case "block":
		return unit{isBlock: true}, nil
	case "byte":
		return unit{bytes: 1}, nil
	}
	bytes, err := strconv.ParseUint(o.Unit, 10, 64)
	if o.Unit != "" && (err != nil || bytes < 1 || bytes > maxUnitBytes) {
		return unit{}, fmt.Errorf("found --unit %s, expected byte, block, or the bytes in a word or a sector, up to %d",
			quote(o.Unit), maxUnitBytes)
	}
	return unit{bytes: bytes}, nil
}

const maxUnitBytes = 1 << 30

func (o Options) check() error {
	switch {
	case o.Format != "" && !slices.Contains(Formats(), o.Format):
		return unknownFormatName(o.Format)
	case !slices.Contains([]string{"", "data", "inst", "all"}, o.Stream):
		return fmt.Errorf("unknown stream %s; the streams are data, inst, all", quote(o.Stream))
	case o.columns().areNamed() && o.Format != "" && o.Format != "csv":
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
		return nil, fileError(name, err)
	}
	r, err := NewReader(file, name, o)
	if err != nil {
		_ = file.Close() // the first error is the one to report
		return nil, err
	}
	r.source.closers = append(r.source.closers, file)
	return r, nil
}

// NewReader is Open for bytes from anywhere. Messages call the trace name.
func NewReader(r io.Reader, name string, o Options) (*Reader, error) {
	if err := o.check(); err != nil {
		return nil, err
	}
	reader := newReader(r, name, o.Stream)
	reader.source.keeping = true
	err := reader.start(o)
	if err == nil && reader.pids != nil {
		err = reader.findProcesses(o)
	}
	reader.source.keeping, reader.source.kept = false, nil
	if err != nil {
		_ = reader.Close() // the first error is the one to report
		return nil, err
	}
	return reader, nil
}

func newReader(from io.Reader, name, stream string) *Reader {
	r := &Reader{name: name, source: newSource(from), filter: filter{addrBits: 64}}
	r.wanted[read] = stream != "inst"
	r.wanted[write] = stream != "inst"
	r.wanted[fetch] = stream == "inst" || stream == "all"
	return r
}

// start peels off compression and encoding, and sets up the format's decoder.
func (r *Reader) start(o Options) error {
	content, first, err := r.source.unpack()
	if err != nil {
		return fileError(r.name, err)
	}
	if len(first) == 0 {
		return mismatch(r.name, "an empty file", "a trace")
	}
	if what := foreignFile(first); what != "" {
		return mismatch(r.name, what, "a trace, plain or compressed with gzip, bzip2, zstd or xz")
	}

	in := &input{base: o.Radix, columns: o.columns(), filter: &r.filter}
	in.unit, _ = o.unit() // it has been checked
	f := findFormat(cmp.Or(o.Format, detectBinary(first)))
	utf8, isText := asUTF8(content, first)
	switch {
	case f.recordBytes > 0 && in.columns.areNamed():
		return mismatch(r.name, "the format "+f.name, "csv, as a --csv flag was given")
	case f.recordBytes > 0:
		in.text, in.bytes, in.first = &text{name: r.name, notes: &r.notes}, content, first
	case !isText:
		return cmp.Or(refuseOtherLength(r.name, first),
			mismatch(r.name, "binary data that starts "+quote(string(first[:min(len(first), 8)])),
				"text, or sound records of "+words.List(formatNames(isBinary), "or")))
	default:
		in.text = newText(utf8, r.name, &r.notes)
		if f, err = textFormat(in, o.Format); err != nil {
			return err
		}
	}
	how, err := f.start(in)
	if err != nil {
		return err
	}
	return r.adopt(f.name, how, in.unit)
}

// textFormat returns the format that the user or the file names, or else the one that fits.
func textFormat(in *input, name string) (_ format, err error) {
	if in.head, err = readHead(in.text); err != nil {
		return format{}, err
	}
	if in.columns.areNamed() {
		name = "csv"
	}
	declared, isDeclared := declaredFormat(in.head)
	if name = cmp.Or(name, declared); name == "" && isDeclared {
		// Detection could misread the file: that is why it has the comment.
		return format{}, mismatch(atLine(in.name, in.head.lastComment.number), quote(in.head.lastComment.text),
			"one of "+strings.Join(formatNames(isText), ", ")+" after the colon; another may need a newer wayout")
	}
	in.head.isDeclared = isDeclared && name == declared
	if in.isGuess = name == ""; in.isGuess {
		name, err = detectText(in)
	}
	return findFormat(name), err
}
