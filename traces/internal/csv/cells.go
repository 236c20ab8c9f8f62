package csv

import (
	"bytes"

	"github.com/wayout/wayout/traces/internal/record"
	"github.com/wayout/wayout/traces/internal/scan"
)

// splitRow appends the cells of a row that ends with \n, without their quotes
// and outer spaces. A delimiter of ' ' stands for any run of white space.
func splitRow(cells scan.List[[]byte], row []byte, delimiter byte) (_ scan.List[[]byte], quotesClosed bool) {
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

// cellNumber forgives the ".0" that data-frame libraries put after whole numbers.
func cellNumber(cell []byte, r scan.Radix) (value uint64, ok bool) {
	if whole, found := bytes.CutSuffix(cell, []byte(".0")); found && len(whole) <= exactDigits {
		cell = whole
	}
	return r.Whole(cell)
}

// cellOperation adds the spellings of disks and of memcached to those of the hex format.
func cellOperation(cell []byte) (record.Kind, bool) {
	var buffer [16]byte
	switch string(scan.LowerWord(&buffer, cell)) {
	case "r", "l", "read", "load", "rd", "ld", "d", "data", "get", "gets", "0", "28", "0x28", "08", "88", "a8":
		return record.Read, true
	case "w", "s", "write", "store", "wr", "st", "set", "put", "1", "2a", "0x2a", "0a", "8a", "aa",
		"add", "replace", "cas", "append", "prepend", "delete", "incr", "decr":
		return record.Write, true
	case "i", "inst", "instr", "instruction", "ifetch", "fetch", "2":
		return record.Fetch, true
	case "m", "modify":
		return record.Modify, true
	}
	return record.Read, false
}
