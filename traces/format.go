package traces

import (
	"bufio"
	"io"
)

// format is one way to write a trace down. Each has a file, and a line in allFormats.
type format struct {
	name string

	// A format may be recognised in three ways.
	// recordBytes and isSound are for binary records; isSound judges the first ones of a file.
	recordBytes int
	isSound     func(records [][]byte) bool
	// isMarked looks for a mark that no other text has, among all of the first lines.
	isMarked func(head) bool
	// fits looks at the lines below any titles.
	fits func(body []headLine) bool

	start func(*input) (reading, error)

	holds      holds
	newEncoder func(*output) (encoder, error)
}

// allFormats goes from the loosest to the strictest, so detection tries it backwards.
func allFormats() []format {
	return []format{
		refsFormat(),
		hexFormat(),
		dinFormat(),
		xdinFormat(),
		lackeyFormat(),
		lisFormat(),
		csvFormat(),
		champsimFormat(),
		oracleFormat(),
		cloudSuiteFormat(),
		pinFormat(),
		spikeFormat(),
		drcachesimFormat(),
		dramsimFormat(),
		ramulatorFormat(),
		gem5Format(),
		msrFormat(),
		spcFormat(),
		readmemhFormat(),
	}
}

// input is a file whose format is known, and what the user has said about it.
type input struct {
	*text // of a binary file, only name and notes
	head  head
	bytes io.Reader // of a binary file
	first []byte    // a copy of its first bytes

	isGuess bool // the format was detected, so other readings deserve a note
	base    int  // of --radix, or 0
	unit    unit
	columns csvColumns
	filter  *filter
}

// unit is what one number counts. The zero value leaves that to the format.
type unit struct {
	isBlock bool
	bytes   uint64
}

// reading is how a format reads one file.
type reading struct {
	decoder decoder
	unit    unit          // unless the user says otherwise; the zero value is a byte
	base    int           // of the addresses in a text
	names   *nameTable    // set if the trace is of names
	pids    *processTable // set if its records name their process

	sizesCountUnits bool // rather than bytes
	hasOtherFields  bool // the file says more than a record keeps, such as times
}

// holds is what a format can say.
type holds struct{ addresses, blocks, names, writes, fetches, sizes, processes bool }

// output is where an encoder writes, and what it must know of the trace.
type output struct {
	*bufio.Writer
	lineBytes int
	blocks    bool
	names     *nameTable // or nil
	processes []string
	where     func(*record) string
	notes     *notes
}

// An encoder turns records into the bytes of one format.
type encoder interface {
	// encode takes a read, write or fetch. Its size is 1 unless the format holds sizes.
	encode(rec record) error
	finish() error
}

// lineEncoder writes the formats that have one record a line.
type lineEncoder struct {
	out        *output
	appendLine func(b []byte, rec record, number int64) []byte
	number     int64 // of the record, from 1, which stands in for a time
}

func eachLine(header string, appendLine func([]byte, record, int64) []byte) func(*output) (encoder, error) {
	return func(out *output) (encoder, error) {
		_, err := out.WriteString(header)
		return &lineEncoder{out: out, appendLine: appendLine}, err
	}
}

func (e *lineEncoder) encode(rec record) error {
	e.number++
	_, err := e.out.Write(append(e.appendLine(e.out.AvailableBuffer(), rec, e.number), '\n'))
	return err
}

func (*lineEncoder) finish() error { return nil }

// opLetters spells read, write and fetch.
const opLetters = "rwi"

// madeUpPC stands for the instruction of accesses that have no fetch before them.
const madeUpPC = 0x400000

func (out *output) noteMadeUp() {
	out.notes.oneMore("the format ties each access to an instruction; fetches made up for that: %s "+
		"(only --stream data is unchanged)", "")
}
