package traces

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"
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
}

// Formats returns the names that Options.Format accepts.
func Formats() []string { return append(textFormats(), binaryFormats()...) }

func textFormats() []string { return []string{"refs", "hex", "din", "xdin", "lackey", "lis", "csv"} }

func (o Options) namesColumns() bool {
	return o.CSVAddress != "" || o.CSVOp != "" || o.CSVSize != "" || o.CSVProcess != "" && !o.ignoresProcesses()
}

func (o Options) ignoresProcesses() bool { return strings.EqualFold(o.CSVProcess, "none") }

func (o Options) check() error {
	switch {
	case o.Format != "" && !slices.Contains(Formats(), o.Format):
		return unknownFormatName(o.Format)
	case !slices.Contains([]string{"", "data", "inst", "all"}, o.Stream):
		return fmt.Errorf("unknown stream %s; the streams are data, inst, all", quote(o.Stream))
	case o.namesColumns() && o.Format != "" && o.Format != "csv":
		return fmt.Errorf("--csv-address, --csv-op, --csv-size and --csv-pid are for the csv format, not %s", o.Format)
	}
	return nil
}

func unknownFormatName(name string) error {
	return fmt.Errorf("unknown format %s; the formats are %s", quote(name), strings.Join(Formats(), ", "))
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

// Refs reads a reference string such as "A B C A" or "7,0,1,2".
// Messages call it "--refs".
func Refs(text string) (*Reader, error) {
	r := newReader(strings.NewReader(text), "--refs", "")
	t := newText(r.source, r.name, &r.notes)
	h, err := readHead(t)
	if err != nil {
		return nil, err
	}
	r.format = "refs"
	body := h.lines
	if startsLabelledList(body) {
		var label []headLine
		label, body = h.splitTitles()
		t.skipTitles(label)
	}
	r.startRefs(t, body)
	return r, nil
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
		return mismatch(r.name, what, "a trace, plain or compressed with gzip, zstd or xz")
	}

	r.format = o.Format
	if r.format == "" {
		r.format = detectBinary(first)
	}
	if slices.Contains(binaryFormats(), r.format) {
		if o.namesColumns() {
			return mismatch(r.name, "the format "+r.format, "csv, as a --csv flag was given")
		}
		r.startBinary(content)
		return nil
	}

	content, isText := asUTF8(content, first)
	if !isText {
		return mismatch(r.name, "binary data that starts "+quote(string(first[:min(len(first), 8)])),
			"text, or whole champsim or oracle-general records with one of those as the format")
	}
	return r.startText(newText(content, r.name, &r.notes), o)
}

func (r *Reader) startText(t *text, o Options) error {
	h, err := readHead(t)
	if err != nil {
		return err
	}
	if o.namesColumns() {
		r.format = "csv"
	}
	declared, isDeclared := h.declaredFormat()
	if r.format = cmp.Or(r.format, declared); r.format == "" && isDeclared {
		// Detection could misread the file: that is why it has the comment.
		return mismatch(atLine(t.name, h.lastComment.number), quote(h.lastComment.text),
			"one of "+strings.Join(textFormats(), ", ")+" after the colon; another may need a newer wayout")
	}
	if r.format == "" {
		if r.format, err = detectText(t, h); err != nil {
			return err
		}
	}
	if r.format == "csv" {
		return r.startCSV(t, h, o)
	}
	if r.format == "lackey" && h.hasValgrindLines() {
		// Whatever is above the first record is the program's output.
		r.decoder = newLackeyDecoder(t, &r.filter)
		return nil
	}

	titles, body := h.splitTitles()
	if r.format == declared {
		titles, body = nil, h.lines // the data starts right below the declaration
	}
	t.skipTitles(titles)
	switch r.format {
	case "refs":
		r.startRefs(t, body)
		if r.names != nil {
			noteUnreadValues(t.notes, titles, mayBeName)
		} else {
			noteUnreadValues(t.notes, titles, isDecimal)
		}
	case "hex":
		r.decoder = newHexDecoder(t, body, o.Format != "" || declared != "")
		noteUnreadValues(t.notes, titles, func(value string) bool { return is0xHex(value) || isHex(value) && isHex(body[0].fields[0]) })
	case "din":
		r.decoder = &lineDecoder{text: t, parse: parseDin, quick: quickDin(&r.filter)}
	case "xdin":
		r.decoder = &lineDecoder{text: t, parse: parseXdin, quick: quickXdin(&r.filter)}
	case "lackey":
		r.decoder = newLackeyDecoder(t, &r.filter)
	case "lis":
		r.decoder, r.blocks = &lineDecoder{text: t, parse: parseLis, quick: quickLis}, true
	}
	return nil
}

// fileError names the file once, whether or not err already does.
func fileError(name string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		if info, statErr := os.Stat(pathErr.Path); statErr == nil && info.IsDir() {
			return mismatch(name, "a directory", "a trace file")
		}
		err = pathErr.Err
	}
	return fmt.Errorf("%s: %w", name, err)
}
