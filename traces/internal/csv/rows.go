package csv

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/traces/internal/record"
	"github.com/wayout/wayout/traces/internal/scan"
)

// noColumn stands for a column that the table does not have.
const noColumn = -1

// exactDigits is how long a number may be and survive floating point.
const exactDigits = 15

// Parser reads the rows of a table.
type Parser struct {
	*scan.Text
	scan.Radix
	delimiter         byte
	width             int // cells in a row
	address, op, size int // columns, from 0
	process           int
	PIDs              *scan.Processes // set if process is a column
	HasPrefixes       bool            // as the first addresses have
	Blocks, isPerf    bool
	Names             *scan.Names       // set if the address column holds names
	cells             scan.List[[]byte] // reused from row to row
	culprit           []byte            // the cell that parse refused, or the row
	letters           [256]letterKind   // the operations of one character
}

// Columns is what the user has said about a table: a name or a number from 1 for each column.
type Columns struct{ Address, Op, Size, Process string }

// AreNamed reports whether the user has chosen a column, so that the file must be a table.
func (c Columns) AreNamed() bool {
	return c.Address != "" || c.Op != "" || c.Size != "" || c.Process != "" && !c.IgnoresProcesses()
}

// IgnoresProcesses reports whether all rows are to share one address space.
func (c Columns) IgnoresProcesses() bool { return strings.EqualFold(c.Process, "none") }

// Options says how to read a table.
type Options struct {
	Columns
	IsCertain       bool // that the file is a table
	Base            int  // of --radix, or 0
	Blocks, InBytes bool // what --unit says that the addresses count, if anything
}

// Start finds the columns, skips to the first row, and returns its parser.
func Start(t *scan.Text, h scan.Head, o Options) (*Parser, error) {
	tab, err := readTable(t, h, o)
	if err != nil {
		return nil, err
	}
	p := &Parser{Text: t, delimiter: tab.delimiter, width: len(tab.columns), isPerf: tab.isPerf}
	if p.address, p.op, p.size, err = tab.chooseColumns(t.Name, o); err != nil {
		return nil, err
	}
	if p.process, err = tab.chooseProcess(t, o, p); err != nil {
		return nil, err
	}
	if p.process != noColumn {
		p.PIDs = &scan.Processes{Column: tab.label(p.process), Numbers: map[string]uint8{}}
	}
	t.NoteTitles(tab.titles)
	t.Skip(tab.end)
	if tab.hasUnitsRow(p.address) {
		units := tab.rows[0]
		t.Notes.Add("skipped line %d, below the header, which holds no number: %s", units.Number,
			record.Quote(units.Text))
		t.Skip(units.End - tab.end)
		tab.rows = tab.rows[1:]
	}

	values := tab.values(p.address)
	p.Blocks = o.Blocks || !o.InBytes && isBlockColumn(tab.columns[p.address])
	if (o.Base != 16 || !values.All(scan.IsHex)) && holdsNames(tab.columns[p.address], values) {
		p.Names, p.Blocks = scan.NewNames(t.Notes), true
	}
	if p.Blocks {
		p.size = noColumn
	}
	p.Radix = scan.RadixOf(cmp.Or(o.Base, baseOf(values, p.Blocks)), values, o.Base != 0)
	p.HasPrefixes = values.Most(scan.IsPrefixed)
	tab.noteDoubts(t.Notes, p, o)
	return p, nil
}

// Decoder returns the decoder of the rows.
func (p *Parser) Decoder() record.Decoder {
	refuse := func(_ []byte, _ *record.Record, expected string) (bool, error) {
		return false, p.Unexpected(p.culprit, expected)
	}
	return &scan.LineDecoder{Text: p.Text, Parse: p.parse, Quick: p.quick(), Rescue: refuse}
}

// HasOtherColumns reports whether the table says more than a record keeps.
func (p *Parser) HasOtherColumns() bool {
	return p.width > scan.List[int]{p.address, p.op, p.size, p.process}.Count(func(c int) bool { return c != noColumn })
}

// holdsNames tells keys such as "user:7", or hashes too long for a number, from numbers.
func holdsNames(column string, values scan.Tokens) bool {
	isKey := func(v string) bool { return scan.MayBeName(v) && (!scan.IsHex(v) || scan.IsTooWide(v)) }
	switch {
	case values.Some(scan.IsDecimal), values.All(scan.Is0bBinary):
		return false
	case isBlockColumn(column):
		return scan.PlainName(column) == "blockname" || values.Most(scan.StartsName) || values.Most(isKey)
	}
	isPhrase := func(v string) bool {
		return !isAddressColumn(column) && scan.StartsName(strings.ReplaceAll(v, " ", "_"))
	}
	return (values.Most(scan.StartsName) || values.Most(isPhrase)) && !values.Most(scan.IsHex)
}

// baseOf decides the base of numbers without a prefix: hex if one has a letter,
// or if byte addresses are padded with zeros and could be hex at all.
func baseOf(values scan.Tokens, blocks bool) int {
	bare := values.Those(func(v string) bool { return scan.IsBareHex(v) && !scan.IsPrefixed(v) })
	switch {
	case scan.MustBeBinary(bare):
		return 2
	case bare.Some(scan.HasHexLetters), !blocks && bare.Some(scan.IsPadded) && !scan.AreSurelyDecimal(bare):
		return 16
	}
	return 10
}

func (p *Parser) parse(b []byte, rec *record.Record) (length int, expected string) {
	length = scan.NextLine(b, 0)
	row := b[:length]
	p.culprit = row
	if _, isEmpty := scan.LineEnd(row, 0); isEmpty {
		return 0, "a row"
	}
	var closed bool
	if p.cells, closed = splitRow(p.cells[:0], row, p.delimiter); !closed {
		return 0, "a closing quote on the same line, at the end of its cell"
	}
	isFilled := func(cell []byte) bool { return len(cell) > 0 }
	if len(p.cells) < p.width || p.cells[p.width:].Some(isFilled) && !p.isPerf { // whose symbols may have spaces
		return 0, fmt.Sprintf("%s, as in the first row", words.Count(p.width, "column"))
	}

	var ok bool
	p.culprit = p.cells[p.address]
	if p.Names != nil {
		if rec.Address, expected = p.Names.Number(p.culprit); expected != "" {
			return 0, expected
		}
	} else if rec.Address, ok = cellNumber(p.culprit, p.Radix); !ok {
		return 0, fmt.Sprintf("a %s of at most 64 bits, without separators, in column %d", p.numberKind(), p.address+1)
	}
	if p.op != noColumn {
		p.culprit = p.cells[p.op]
		if rec.Kind, ok = cellOperation(p.culprit); p.isPerf {
			rec.Kind, ok = perfOperation(p.culprit)
		}
		if !ok {
			return 0, fmt.Sprintf("an operation in column %d: r, w, l, s, i, m or the whole word, or SCSI 28 or 2a",
				p.op+1)
		}
	}
	if p.size != noColumn {
		p.culprit = p.cells[p.size]
		size, ok := cellNumber(p.culprit, scan.Radix{Base: 10})
		if !ok || size > record.MaxRecordSize {
			return 0, fmt.Sprintf("a decimal %s in column %d", scan.ExpectSize, p.size+1)
		}
		rec.Size = uint32(size)
	}
	if p.process != noColumn {
		p.culprit = p.cells[p.process]
		if rec.Process, expected = p.PIDs.Number(p.culprit); expected != "" {
			return 0, expected
		}
	}
	return length, ""
}

func (p *Parser) numberKind() string {
	switch p.Base {
	case 2:
		return "binary number"
	case 16:
		return "hex number"
	}
	return "whole decimal or 0x number"
}
