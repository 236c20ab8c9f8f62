package traces

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/wayout/wayout/internal/words"
)

// noColumn stands for a column that the table does not have.
const noColumn = -1

// exactDigits is how long a number may be and survive floating point.
const exactDigits = 15

// csvParser reads the rows of a table.
type csvParser struct {
	delimiter         byte
	width             int // cells in a row
	address, op, size int // columns, from 0
	process           int
	pids              *processTable // set if process is a column
	hex               bool
	names             *nameTable      // set if the address column holds names
	cells             [][]byte        // reused from row to row
	culprit           []byte          // the cell that parse refused, or the row
	letters           [256]letterKind // the operations of one character
}

func (r *Reader) startCSV(t *text, h head, o Options) error {
	tab, err := readTable(t, h, o)
	if err != nil {
		return err
	}
	p := &csvParser{delimiter: tab.delimiter, width: len(tab.columns)}
	if p.address, p.op, p.size, err = tab.chooseColumns(t.name, o); err != nil {
		return err
	}
	if p.process, err = tab.chooseProcess(t, o, p); err != nil {
		return err
	}
	if p.process != noColumn {
		r.pids = &processTable{column: tab.label(p.process), numbers: map[string]uint8{}}
		p.pids = r.pids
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
	r.blocks = isBlockColumn(tab.columns[p.address])
	if holdsNames(tab.columns[p.address], values) {
		r.names, r.blocks = newNameTable(t.notes), true
	}
	if r.blocks {
		p.size = noColumn
	}
	p.names = r.names
	p.hex = p.names == nil && looksHex(values, r.blocks)
	r.hasOtherFields = p.width > count([]int{p.address, p.op, p.size, p.process}, func(c int) bool { return c != noColumn })
	tab.noteColumns(t.notes, p, r.blocks)

	r.decoder = &lineDecoder{text: t, parse: p.parse, quick: p.quick(), rescue: func(_ []byte, _ *record, expected string) (bool, error) {
		return false, t.unexpected(p.culprit, expected)
	}}
	return nil
}

// holdsNames tells keys such as "user:7", or hashes too long for a number, from numbers.
func holdsNames(column string, values []string) bool {
	isKey := func(v string) bool { return mayBeName(v) && (!isHex(v) || isTooWide(v)) }
	switch {
	case slices.ContainsFunc(values, isDecimal):
		return false
	case isBlockColumn(column):
		return plainName(column) == "blockname" || most(values, startsName) || most(values, isKey)
	}
	isPhrase := func(v string) bool { return !isAddressColumn(column) && startsName(strings.ReplaceAll(v, " ", "_")) }
	return (most(values, startsName) || most(values, isPhrase)) && !most(values, isHex)
}

// looksHex decides the base of numbers without 0x: hex if one has a letter,
// or if byte addresses are padded with zeros.
func looksHex(values []string, blocks bool) bool {
	return slices.ContainsFunc(values, func(v string) bool {
		return isBareHex(v) && (!isDecimal(v) || !blocks && len(v) >= 4 && v[0] == '0')
	})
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
	if len(p.cells) < p.width || slices.ContainsFunc(p.cells[p.width:], func(c []byte) bool { return len(c) > 0 }) {
		return 0, fmt.Sprintf("%s, as in the first row", words.Count(p.width, "column"))
	}

	var ok bool
	p.culprit = p.cells[p.address]
	if p.names != nil {
		if rec.address, expected = p.names.number(p.culprit); expected != "" {
			return 0, expected
		}
	} else if rec.address, ok = cellNumber(p.culprit, p.hex); !ok {
		return 0, fmt.Sprintf("a %s of at most 64 bits, without separators, in column %d", p.numberKind(), p.address+1)
	}
	if p.op != noColumn {
		p.culprit = p.cells[p.op]
		if rec.kind, ok = cellOperation(p.culprit); !ok {
			return 0, fmt.Sprintf("an operation in column %d: r, w, l, s, i, m or the whole word, or SCSI 28 or 2a", p.op+1)
		}
	}
	if p.size != noColumn {
		p.culprit = p.cells[p.size]
		size, ok := cellNumber(p.culprit, false)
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
	if p.hex {
		return "hex number"
	}
	return "whole decimal or 0x number"
}

// splitRow appends the cells of a row that ends with \n, without their quotes
// and outer spaces. A delimiter of ' ' stands for any run of white space.
func splitRow(cells [][]byte, row []byte, delimiter byte) (_ [][]byte, quotesClosed bool) {
	isSpace := func(c byte) bool { return c == ' ' || c == '\t' && delimiter != '\t' }
	for i := 0; ; {
		for isSpace(row[i]) {
			i++
		}
		start := i
		var cell []byte
		if row[i] == '"' {
			end := closingQuote(row, i+1)
			if end < 0 {
				return cells, false
			}
			if cell, i = row[start+1:end], end+1; bytes.IndexByte(cell, '"') >= 0 {
				cell = bytes.ReplaceAll(cell, []byte(`""`), []byte(`"`))
			}
			for delimiter != ' ' && isSpace(row[i]) {
				i++
			}
		} else {
			for row[i] != delimiter && row[i] != '\n' && (delimiter != ' ' || row[i] != '\t') && !startsRemark(row, i) {
				i++
			}
			cell = row[start:i]
		}
		cells = append(cells, trimSpaces(cell))
		switch {
		case row[i] == '\n' || startsRemark(row, i):
			return cells, true
		case row[i] != delimiter && !isSpace(row[i]):
			return cells, false
		}
		i++
	}
}

// startsRemark recognises " # text" after a row. A bare # may belong to a cell.
func startsRemark(row []byte, i int) bool {
	return row[i] == '#' && i > 0 && row[i-1] == ' ' && row[i+1] == ' '
}

func trimSpaces(cell []byte) []byte {
	if len(cell) > 0 && (cell[0] <= ' ' || cell[len(cell)-1] <= ' ') {
		return bytes.Trim(cell, " \t")
	}
	return cell
}

// closingQuote skips doubled quotes. It returns -1 if the cell never closes.
func closingQuote(row []byte, i int) int {
	for ; i < len(row); i++ {
		if row[i] == '"' {
			if row[i+1] != '"' {
				return i
			}
			i++
		}
	}
	return -1
}

// cellNumber parses a decimal or hex cell. It forgives the ".0" that
// data-frame libraries put after whole numbers.
func cellNumber(cell []byte, hex bool) (value uint64, ok bool) {
	var buffer [32]byte
	if len(cell) >= len(buffer) {
		return 0, false
	}
	if whole, found := bytes.CutSuffix(cell, []byte(".0")); found && len(whole) <= exactDigits {
		cell = whole
	}
	b := append(append(buffer[:0], cell...), '\n')
	var end int
	if hex || has0x(b, 0) {
		value, end, ok = hexField(b, 0)
	} else {
		value, end, ok = decimalField(b, 0)
	}
	return value, ok && end == len(cell)
}

// cellOperation adds the spellings of storage traces to those of the hex format.
func cellOperation(cell []byte) (kind, bool) {
	var buffer [16]byte
	switch string(lowerWord(&buffer, cell)) {
	case "r", "l", "read", "load", "rd", "ld", "get", "0", "28", "0x28", "08", "88", "a8":
		return read, true
	case "w", "s", "write", "store", "wr", "st", "set", "put", "1", "2a", "0x2a", "0a", "8a", "aa":
		return write, true
	case "i", "inst", "instr", "instruction", "ifetch", "fetch", "2":
		return fetch, true
	case "m", "modify":
		return modify, true
	}
	return read, false
}
