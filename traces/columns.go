package traces

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/wayout/wayout/internal/words"
)

// The usual names of columns, as plainName spells them.
const (
	byteColumns = "address addr addresses vaddr paddr virtualaddress physicaladdress memoryaddress memaddr " +
		"dataaddress byteaddress hexaddress addresshex offset byteoffset"
	blockColumns = "lbn lba block blk blockno blocknum blocknumber blockid blockname blockaddress sector " +
		"page pageno pagenum pagenumber pageid vpn objid objectid key"
	opColumns      = "op operation opcode optype rw readwrite accesstype iotype iswrite"
	vagueOpColumns = "type kind access mode cmd command action write" // only if they hold operations
	sizeColumns    = "size bytes nbytes length len sizebytes accesssize iosize objsize requestsize"
	pidColumns     = "pid processid procid asid"
	processColumns = pidColumns + " process proc processname"
	otherColumns   = "time timestamp cycle pc ip"
)

// plainName reduces "Block_No" and "block no (dec)" to "blockno".
func plainName(name string) string {
	if at := strings.IndexAny(name, "(["); at > 0 {
		name = name[:at]
	}
	return strings.Map(func(c rune) rune {
		if unicode.IsLetter(c) || unicode.IsDigit(c) {
			return unicode.ToLower(c)
		}
		return -1
	}, name)
}

func isOneOf(name, list string) bool {
	return strings.Contains(" "+list+" ", " "+plainName(name)+" ")
}

func isBlockColumn(name string) bool { return isOneOf(name, blockColumns) }

func isAddressColumn(name string) bool { return isOneOf(name, byteColumns+" "+blockColumns) }

func isKnownColumn(name string) bool {
	return isAddressColumn(name) ||
		isOneOf(name, opColumns+" "+vagueOpColumns+" "+sizeColumns+" "+processColumns+" "+otherColumns)
}

func (tab table) chooseColumns(file string, o Options) (address, op, size int, err error) {
	where := atLine(file, tab.line)
	if address, err = tab.choose(where, "address", o.CSVAddress, tab.named(byteColumns+" "+blockColumns)); err != nil {
		return 0, 0, 0, err
	}
	if address == noColumn {
		return 0, 0, 0, mismatch(where, tab.describe(), "an address column: choose it with --csv-address NAME or NUMBER")
	}
	others := func(columns []int) []int { return slices.DeleteFunc(columns, func(c int) bool { return c == address }) }

	ops := others(tab.named(opColumns))
	if len(ops) == 0 {
		ops = slices.DeleteFunc(others(tab.named(vagueOpColumns)), func(c int) bool { return !tab.holdsOperations(c) })
	}
	if op, err = tab.choose(where, "op", o.CSVOp, ops); err != nil {
		return 0, 0, 0, err
	}
	var sizes []int
	if !isBlockColumn(tab.columns[address]) {
		sizes = others(tab.named(sizeColumns))
	}
	size, err = tab.choose(where, "size", o.CSVSize, sizes)
	return address, op, size, err
}

// chooseProcess prefers a process's number to its name, which two may share.
func (tab table) chooseProcess(t *text, o Options, p *csvParser) (int, error) {
	taken := func(c int) bool { return c == p.address || c == p.op || c == p.size }
	usual := slices.DeleteFunc(tab.named(pidColumns), taken)
	if len(usual) == 0 {
		usual = slices.DeleteFunc(tab.named(processColumns), taken)
	}
	if o.ignoresProcesses() {
		if len(usual) > 0 {
			t.notes.add("%s is ignored: all rows share one address space", tab.label(usual[0]))
		}
		return noColumn, nil
	}
	where := atLine(t.name, tab.line)
	column, err := tab.choose(where, "pid", o.CSVProcess, usual)
	if err == nil && column != noColumn && taken(column) {
		return 0, mismatch(where, tab.label(column)+" in two roles", "another column for --csv-pid")
	}
	return column, err
}

func (tab table) named(list string) []int {
	var columns []int
	for i, name := range tab.columns {
		if isOneOf(name, list) {
			columns = append(columns, i)
		}
	}
	return columns
}

func (tab table) holdsOperations(column int) bool {
	values := tab.values(column)
	if isOneOf(tab.columns[column], "access") && all(values, isDecimal) {
		return false // it numbers the rows
	}
	return slices.ContainsFunc(values, func(value string) bool {
		_, ok := cellOperation([]byte(value))
		return ok
	})
}

// choose returns the column that the flag asks for, or else the only usual one.
func (tab table) choose(where, role, flag string, usual []int) (int, error) {
	if flag != "" {
		if number, err := strconv.Atoi(flag); err == nil && 1 <= number && number <= len(tab.columns) {
			return number - 1, nil
		}
		usual = nil
		for i, name := range tab.columns {
			if strings.EqualFold(name, strings.TrimSpace(flag)) {
				usual = append(usual, i)
			}
		}
		if len(usual) == 0 {
			return 0, mismatch(where, tab.describe(), fmt.Sprintf("the column %s that --csv-%s asks for", quote(flag), role))
		}
	}
	switch len(usual) {
	case 0:
		return noColumn, nil
	case 1:
		return usual[0], nil
	}
	return 0, mismatch(where, fmt.Sprintf("%s and %s", tab.label(usual[0]), tab.label(usual[1])),
		fmt.Sprintf("one %s column: choose it with --csv-%s NAME or NUMBER", role, role))
}

func (tab table) label(column int) string {
	if tab.columns[column] == "" {
		return fmt.Sprintf("column %d", column+1)
	}
	return fmt.Sprintf("column %d %s", column+1, quote(tab.columns[column]))
}

func (tab table) describe() string {
	const shown = 12
	if strings.Join(tab.columns, "") == "" {
		return words.Count(len(tab.columns), "column") + " and no header"
	}
	var names []string
	for _, name := range tab.columns[:min(len(tab.columns), shown)] {
		names = append(names, quote(name))
	}
	if len(tab.columns) > shown {
		names = append(names, "...")
	}
	return "the columns " + strings.Join(names, ", ")
}

// noteColumns says how the table is read.
func (tab table) noteColumns(n *notes, p *csvParser, blocks bool) {
	content := "byte addresses"
	if blocks {
		content = "block numbers"
	}
	switch {
	case p.names != nil:
		content = "names"
	case p.hex || all(tab.values(p.address), is0xHex):
		content = "hex " + content
	default:
		content = "decimal " + content + " (hex with 0x)"
	}
	note := tab.label(p.address) + " is read as " + content
	if p.size != noColumn {
		note += ", " + tab.label(p.size) + " as sizes in bytes"
	}
	if p.op == noColumn {
		n.add("%s; every row counts as a read unless --csv-op names a column", note)
	} else {
		n.add("%s, %s as operations", note, tab.label(p.op))
		if slices.ContainsFunc(tab.values(p.op), func(op string) bool { return len(op) == 1 && isDecimal(op) }) {
			n.add("the operations 0, 1 and 2 are read as read, write and instruction fetch")
		}
	}
}
