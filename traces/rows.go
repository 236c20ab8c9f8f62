package traces

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/wayout/wayout/internal/words"
)

// noColumn stands for a column that the table does not have.
const noColumn = -1

// exactDigits is how long a number may be and survive floating point.
const exactDigits = 15

// csvParser reads the rows of a table.
type csvParser struct {
	*text
	radix
	delimiter         byte
	width             int // cells in a row
	address, op, size int // columns, from 0
	process           int
	pids              *processTable // set if process is a column
	hasPrefixes       bool          // as the first addresses have
	blocks, isPerf    bool
	names             *nameTable      // set if the address column holds names
	cells             [][]byte        // reused from row to row
	culprit           []byte          // the cell that parse refused, or the row
	letters           [256]letterKind // the operations of one character
}

// csvColumns is what the user has said about a table: a name or a number from 1 for each column.
type csvColumns struct{ address, op, size, process string }

func (c csvColumns) areNamed() bool {
	return c.address != "" || c.op != "" || c.size != "" || c.process != "" && !c.ignoresProcesses()
}

func (c csvColumns) ignoresProcesses() bool { return strings.EqualFold(c.process, "none") }

// csvOptions says how to read a table.
type csvOptions struct {
	csvColumns
	isCertain       bool // that the file is a table
	base            int  // of --radix, or 0
	blocks, inBytes bool // what --unit says that the addresses count, if anything
}

// startTable finds the columns, skips to the first row, and returns its parser.
func startTable(t *text, h head, o csvOptions) (*csvParser, error) {
	tab, err := readTable(t, h, o)
	if err != nil {
		return nil, err
	}
	p := &csvParser{text: t, delimiter: tab.delimiter, width: len(tab.columns), isPerf: tab.isPerf}
	if p.address, p.op, p.size, err = tab.chooseColumns(t.name, o); err != nil {
		return nil, err
	}
	if p.process, err = tab.chooseProcess(t, o, p); err != nil {
		return nil, err
	}
	if p.process != noColumn {
		p.pids = &processTable{column: tab.label(p.process), numbers: map[string]uint8{}}
	}
	t.noteTitles(tab.titles)
	t.skip(tab.end)
	if tab.hasUnitsRow(p.address) {
		units := tab.rows[0]
		t.notes.add("skipped line %d, below the header, which holds no number: %s", units.number, quote(units.text))
		t.skip(units.end - tab.end)
		tab.rows = tab.rows[1:]
	}

	values := tab.values(p.address)
	p.blocks = o.blocks || !o.inBytes && isBlockColumn(tab.columns[p.address])
	if (o.base != 16 || !all(values, isHex)) && holdsNames(tab.columns[p.address], values) {
		p.names, p.blocks = newNameTable(t.notes), true
	}
	if p.blocks {
		p.size = noColumn
	}
	p.radix = radixOf(cmp.Or(o.base, baseOf(values, p.blocks)), values)
	p.hasPrefixes = most(values, isPrefixed)
	tab.noteDoubts(t.notes, p, o)
	return p, nil
}

func (p *csvParser) decoder() decoder {
	refuse := func(_ []byte, _ *record, expected string) (bool, error) {
		return false, p.unexpected(p.culprit, expected)
	}
	return &lineDecoder{text: p.text, parse: p.parse, quick: p.quick(), rescue: refuse}
}

func (p *csvParser) hasOtherColumns() bool {
	return p.width > count([]int{p.address, p.op, p.size, p.process}, func(c int) bool { return c != noColumn })
}

// holdsNames tells keys such as "user:7", or hashes too long for a number, from numbers.
func holdsNames(column string, values []string) bool {
	isKey := func(v string) bool { return mayBeName(v) && (!isHex(v) || isTooWide(v)) }
	switch {
	case some(values, isDecimal), all(values, is0bBinary):
		return false
	case isBlockColumn(column):
		return plainName(column) == "blockname" || most(values, startsName) || most(values, isKey)
	}
	isPhrase := func(v string) bool { return !isAddressColumn(column) && startsName(strings.ReplaceAll(v, " ", "_")) }
	return (most(values, startsName) || most(values, isPhrase)) && !most(values, isHex)
}

// baseOf decides the base of numbers without a prefix: hex if one has a letter,
// or if byte addresses are padded with zeros and could be hex at all.
func baseOf(values []string, blocks bool) int {
	bare := those(values, func(v string) bool { return isBareHex(v) && !isPrefixed(v) })
	switch {
	case mustBeBinary(bare):
		return 2
	case some(bare, hasHexLetters), !blocks && some(bare, isPadded) && !areSurelyDecimal(bare):
		return 16
	}
	return 10
}

func (p *csvParser) parse(b []byte, rec *record) (length int, expected string) {
	length = nextLine(b, 0)
	row := b[:length]
	p.culprit = row
	if _, isEmpty := lineEnd(row, 0); isEmpty {
		return 0, "a row"
	}
	var closed bool
	if p.cells, closed = splitRow(p.cells[:0], row, p.delimiter); !closed {
		return 0, "a closing quote on the same line, at the end of its cell"
	}
	isFilled := func(cell []byte) bool { return len(cell) > 0 }
	if len(p.cells) < p.width || some(p.cells[p.width:], isFilled) && !p.isPerf { // whose symbols may have spaces
		return 0, fmt.Sprintf("%s, as in the first row", words.Count(p.width, "column"))
	}

	var ok bool
	p.culprit = p.cells[p.address]
	if p.names != nil {
		if rec.address, expected = p.names.number(p.culprit); expected != "" {
			return 0, expected
		}
	} else if rec.address, ok = cellNumber(p.culprit, p.radix); !ok {
		return 0, fmt.Sprintf("a %s of at most 64 bits, without separators, in column %d", p.numberKind(), p.address+1)
	}
	if p.op != noColumn {
		p.culprit = p.cells[p.op]
		if rec.kind, ok = cellOperation(p.culprit); p.isPerf {
			rec.kind, ok = perfOperation(p.culprit)
		}
		if !ok {
			return 0, fmt.Sprintf("an operation in column %d: r, w, l, s, i, m or the whole word, or SCSI 28 or 2a", p.op+1)
		}
	}
	if p.size != noColumn {
		p.culprit = p.cells[p.size]
		size, ok := cellNumber(p.culprit, radix{base: 10})
		if !ok || size > maxRecordSize {
			return 0, fmt.Sprintf("a decimal %s in column %d", expectSize, p.size+1)
		}
		rec.size = uint32(size)
	}
	if p.process != noColumn {
		p.culprit = p.cells[p.process]
		if rec.process, expected = p.pids.number(p.culprit); expected != "" {
			return 0, expected
		}
	}
	return length, ""
}

func (p *csvParser) numberKind() string {
	switch p.base {
	case 2:
		return "binary number"
	case 16:
		return "hex number"
	}
	return "whole decimal or 0x number"
}
