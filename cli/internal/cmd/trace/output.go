package trace

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/spf13/cobra"
	"github.com/ulikunitz/xz"
	"golang.org/x/term"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/cli/internal/flagset"
	"github.com/wayout/wayout/internal/output"
	"github.com/wayout/wayout/traces"
)

// destination says where to write a trace, and in which format.
type destination struct {
	file, to string
	line     flagset.Size
}

const outputHelp = `The format is that of --to, or else the one in the file's name, as in gcc.din.
A name that ends in .gz, .zst or .xz is compressed.`

func (o *destination) addTo(cmd *cobra.Command, lineUsage string) {
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVarP(&o.file, "output", "o", "-", "write to `FILE`, or - for standard output")
	flags.StringVar(&o.to, "to", "", "the `FORMAT` to write: "+strings.Join(traces.Formats(), ", "))
	flags.Var(&o.line, "line", lineUsage)
}

// format returns the format that was asked for, or "".
func (o *destination) format() string {
	if o.to != "" {
		return o.to
	}
	aliases := map[string]string{"champsimtrace": "champsim", "oraclegeneral": "oracle-general"}
	parts := strings.Split(strings.ToLower(filepath.Base(o.file)), ".")
	for _, part := range slices.Backward(parts[1:]) {
		if slices.Contains(traces.Formats(), part) {
			return part
		}
		if format, ok := aliases[part]; ok {
			return format
		}
	}
	return ""
}

// writtenTrace is the JSON of convert and gen.
type writtenTrace struct {
	Output  string   `json:"output"`
	Format  string   `json:"format"`
	Records uint64   `json:"records"` // of the input
	Notes   []string `json:"notes"`
}

func writeTrace(a *app.Env, o *destination, trace *traces.Reader, format string, line int, inputs []string) error {
	ctx, stop := app.Interruptible()
	defer stop()
	files := output.Files{Inputs: inputs}
	defer files.Discard()
	out, err := o.create(a, &files, format)
	if err != nil {
		return err
	}
	var losses []string
	err = a.WhileReading(ctx, trace, func() (err error) {
		if losses, err = traces.Convert(out, trace, format, line); err != nil {
			return err
		}
		return out.Close()
	})
	if o.file == "-" && errors.Is(err, syscall.EPIPE) {
		return nil // the reader, such as head, has all it wants
	}
	if err != nil {
		return err
	}
	if err := files.Commit(); err != nil {
		return err
	}
	for _, note := range trace.Notes() {
		a.Tell("%s: %s", trace.Name(), note)
	}
	for _, note := range losses {
		a.Tell("%s", note)
	}
	return a.Print(writtenTrace{o.file, format, trace.Records(), append([]string{}, losses...)}, func() {})
}

// create opens the output. Closing it ends the compressed stream, if there is one.
func (o *destination) create(a *app.Env, files *output.Files, format string) (io.WriteCloser, error) {
	extension := strings.ToLower(filepath.Ext(o.file))
	switch {
	case o.file == "-" && a.JSON:
		return nil, errors.New("the trace and --json both want standard output; give --output a file")
	case o.file == "-" && traces.TraitsOf(format).Binary && term.IsTerminal(int(a.Stdout.Fd())):
		return nil, fmt.Errorf("%s is binary, and standard output is a terminal; give --output a file", format)
	case o.file == "-":
		return uncompressed{a.Stdout}, nil
	case slices.Contains([]string{".bz2", ".zip", ".7z", ".lz4", ".tar", ".tgz"}, extension):
		return nil, fmt.Errorf("cannot write %q: found %s, expected .gz, .zst or .xz for compression", o.file,
			extension)
	}
	file, err := files.Create(o.file)
	if err != nil {
		return nil, err
	}
	switch extension {
	case ".gz", ".gzip":
		return gzip.NewWriter(file), nil
	case ".zst", ".zstd":
		return zstd.NewWriter(file)
	case ".xz":
		return xz.NewWriter(file)
	}
	return uncompressed{file}, nil
}

type uncompressed struct{ io.Writer }

func (uncompressed) Close() error { return nil }
