package formats

import (
	"bufio"
	"io"

	"github.com/wayout/wayout/traces/internal/csv"
	"github.com/wayout/wayout/traces/internal/record"
	"github.com/wayout/wayout/traces/internal/scan"
)

// Format is one way to write a trace down. Each has a file, and a line in allFormats.
type Format struct {
	Name string

	// A format may be recognised in three ways.
	// recordBytes and isSound are for binary records; isSound judges the first ones of a file.
	RecordBytes int
	IsSound     func(records scan.List[[]byte]) bool
	// IsMarked looks for a mark that no other text has, among all of the first lines.
	IsMarked func(scan.Head) bool
	// Fits looks at the lines below any titles.
	Fits func(body scan.Lines) bool

	Start func(*Input) (Reading, error)

	Holds      Holds
	NewEncoder func(*Output) (Encoder, error)
}

// IsBinary reports whether the format has records of a fixed size, rather than text.
func (f Format) IsBinary() bool { return f.RecordBytes > 0 }

// Input is a file whose format is known, and what the user has said about it.
type Input struct {
	*scan.Text // of a binary file, only name and notes
	Head       scan.Head
	Bytes      io.Reader // of a binary file
	First      []byte    // a copy of its first bytes

	IsGuess bool // the format was detected, so other readings deserve a note
	Base    int  // of --radix, or 0
	Unit    Unit
	Columns csv.Columns
	Filter  *record.Filter
}

// Unit is what one number counts. The zero value leaves that to the format.
type Unit struct {
	IsBlock bool
	Bytes   uint64
}

// Reading is how a format reads one file.
type Reading struct {
	Decoder record.Decoder
	Unit    Unit            // unless the user says otherwise; the zero value is a byte
	Base    int             // of the addresses in a text
	Names   *scan.Names     // set if the trace is of names
	PIDs    *scan.Processes // set if its records name their process

	SizesCountUnits bool // rather than bytes
	HasOtherFields  bool // the file says more than a record keeps, such as times
}

// Holds is what a format can say.
type Holds struct{ Addresses, Blocks, Names, Writes, Fetches, Sizes, Processes bool }

// Output is where an encoder writes, and what it must know of the trace.
type Output struct {
	*bufio.Writer
	LineBytes int
	Blocks    bool
	Names     *scan.Names // or nil
	Processes []string
	Where     func(*record.Record) string
	Notes     *record.Notes
}

// An Encoder turns records into the bytes of one format.
type Encoder interface {
	// Encode takes a read, write or fetch. Its size is 1 unless the format holds sizes.
	Encode(rec record.Record) error
	Finish() error
}

// lineEncoder writes the formats that have one record a line.
type lineEncoder struct {
	out        *Output
	appendLine func(b []byte, rec record.Record, number int64) []byte
	number     int64 // of the record, from 1, which stands in for a time
}

func eachLine(header string, appendLine func([]byte, record.Record, int64) []byte) func(*Output) (Encoder, error) {
	return func(out *Output) (Encoder, error) {
		_, err := out.WriteString(header)
		return &lineEncoder{out: out, appendLine: appendLine}, err
	}
}

func (e *lineEncoder) Encode(rec record.Record) error {
	e.number++
	_, err := e.out.Write(append(e.appendLine(e.out.AvailableBuffer(), rec, e.number), '\n'))
	return err
}

func (*lineEncoder) Finish() error { return nil }

// opLetters spells read, write and fetch.
const opLetters = "rwi"

// madeUpPC stands for the instruction of accesses that have no fetch before them.
const madeUpPC = 0x400000

func (out *Output) noteMadeUp() {
	out.Notes.OneMore("the format ties each access to an instruction; fetches made up for that: %s "+
		"(only --stream data is unchanged)", "")
}
