package csv

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/traces/internal/record"
	"github.com/wayout/wayout/traces/internal/scan"
)

// The usual names of columns, as plainName spells them.
const (
	byteColumns = "address addr addresses vaddr paddr virtualaddress physicaladdress memoryaddress memaddr " +
		"dataaddress byteaddress hexaddress addresshex offset byteoffset"
	blockColumns = "lbn lba block blk blockno blocknum blocknumber blockid blockname blockaddress sector " +
		"page pageno pagenum pagenumber pageid vpn objid objectid key"
	opColumns      = "op operation opcode optype rw readwrite accesstype iotype iswrite"
	vagueOpColumns = "type kind access mode cmd command action " + writeColumns // only if they hold operations
	writeColumns   = "write iswrite isstore we wen"                             // in which 1 is a write
	sizeColumns    = "size bytes nbytes length len sizebytes accesssize iosize objsize requestsize"
	pidColumns     = "pid processid procid asid"
	processColumns = pidColumns + " process proc processname"
	otherColumns   = "time timestamp cycle pc ip"
)

func isBlockColumn(name string) bool { return scan.IsOneOf(name, blockColumns) }

func isAddressColumn(name string) bool { return scan.IsOneOf(name, byteColumns+" "+blockColumns) }

func isKnownColumn(name string) bool {
	return isAddressColumn(name) ||
		scan.IsOneOf(name, opColumns+" "+vagueOpColumns+" "+sizeColumns+" "+processColumns+" "+otherColumns)
}

func (tab table) chooseColumns(file string, o Options) (address, op, size int, err error) {
	where := record.AtLine(file, tab.line)
	if address, err = tab.choose(where, "address", o.Address, tab.named(byteColumns+" "+blockColumns)); err != nil {
		return 0, 0, 0, err
	}
	if address == noColumn {
		return 0, 0, 0, record.Mismatch(where, tab.describe(),
			"an address column: choose it with --csv-address NAME or NUMBER")
	}
	others := func(columns []int) []int { return slices.DeleteFunc(columns, func(c int) bool { return c == address }) }

	ops := others(tab.named(opColumns))
	if len(ops) == 0 {
		ops = slices.DeleteFunc(others(tab.named(vagueOpColumns)), func(c int) bool { return !tab.holdsOperations(c) })
	}
	if tab.isPerf {
		ops = tab.named("dsrc")
	}
	if op, err = tab.choose(where, "op", o.Op, ops); err != nil {
		return 0, 0, 0, err
	}
	var sizes []int
	if o.InBytes || !o.Blocks && !isBlockColumn(tab.columns[address]) {
		sizes = others(tab.named(sizeColumns))
	}
	size, err = tab.choose(where, "size", o.Size, sizes)
	return address, op, size, err
}

// chooseProcess prefers a process's number to its name, which two may share.
func (tab table) chooseProcess(t *scan.Text, o Options, p *Parser) (int, error) {
	taken := func(c int) bool { return c == p.address || c == p.op || c == p.size }
	usual := slices.DeleteFunc(tab.named(pidColumns), taken)
	if len(usual) == 0 {
		usual = slices.DeleteFunc(tab.named(processColumns), taken)
	}
	if o.IgnoresProcesses() {
		if len(usual) > 0 {
			t.Notes.Add("%s is ignored: all rows share one address space", tab.label(usual[0]))
		}
		return noColumn, nil
	}
	where := record.AtLine(t.Name, tab.line)
	column, err := tab.choose(where, "pid", o.Process, usual)
	if err == nil && column != noColumn && taken(column) {
		return 0, record.Mismatch(where, tab.label(column)+" in two roles", "another column for --csv-pid")
	}
	return column, err
}

func (tab table) named(list string) []int {
	var columns []int
	for i, name := range tab.columns {
		if scan.IsOneOf(name, list) {
			columns = append(columns, i)
		}
	}
	return columns
}

func (tab table) holdsOperations(column int) bool {
	values := tab.values(column)
	if scan.IsOneOf(tab.columns[column], "access") && values.All(scan.IsDecimal) {
		return false // it numbers the rows
	}
	return values.Some(func(value string) bool {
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
			return 0, record.Mismatch(where, tab.describe(),
				fmt.Sprintf("the column %s that --csv-%s asks for", record.Quote(flag), role))
		}
	}
	switch len(usual) {
	case 0:
		return noColumn, nil
	case 1:
		return usual[0], nil
	}
	return 0, record.Mismatch(where, fmt.Sprintf("%s and %s", tab.label(usual[0]), tab.label(usual[1])),
		fmt.Sprintf("one %s column: choose it with --csv-%s NAME or NUMBER", role, role))
}

func (tab table) label(column int) string {
	if tab.columns[column] == "" {
		return fmt.Sprintf("column %d", column+1)
	}
	return fmt.Sprintf("column %d %s", column+1, record.Quote(tab.columns[column]))
}

func (tab table) describe() string {
	const shown = 12
	if strings.Join(tab.columns, "") == "" {
		return words.Count(len(tab.columns), "column") + " and no header"
	}
	var names scan.Tokens
	for _, name := range tab.columns[:min(len(tab.columns), shown)] {
		names = append(names, record.Quote(name))
	}
	if len(tab.columns) > shown {
		names = append(names, "...")
	}
	return "the columns " + strings.Join(names, ", ")
}

// noteDoubts names the other readings that the table has, with their flags.
func (tab table) noteDoubts(n *record.Notes, p *Parser, o Options) {
	address, values := tab.label(p.address), tab.values(p.address)
	bare := values.Those(func(v string) bool { return v != "" && !scan.IsPrefixed(v) })
	isUnitKnown := p.Blocks || o.InBytes || isAddressColumn(tab.columns[p.address])
	if !isUnitKnown && len(bare) > 0 && (p.Base == 10 || !bare.Most(scan.MayBeAlignedHex) && p.op == noColumn) {
		n.Add("%s is read as byte addresses; --unit block reads it as ids or block numbers", address)
	}
	if p.Names == nil && len(bare) > 0 && bare.All(scan.IsDecimal) {
		switch {
		case o.Base != 0 || p.Base == 2 || scan.AreSurelyDecimal(bare) && !scan.MayBeBinary(bare):
		case scan.MayBeBinary(bare):
			n.Add("%s has only the digits 0 and 1; --radix 2 reads it as binary", address)
		case p.Base == 16:
			n.Add("%s is read as hex, as it is padded with zeros; --radix 10 reads it as decimal", address)
		case !p.Blocks && bare.Some(scan.LongerThan(1)):
			n.Add("%s is read as decimal; --radix 16 reads it as hex", address)
		}
	}

	tab.doubtOperations(n, p)
}

func (tab table) doubtOperations(n *record.Notes, p *Parser) {
	if p.op != noColumn {
		isCode := func(op string) bool { return len(op) == 1 && scan.IsDecimal(op) }
		if tab.values(p.op).Some(isCode) && !scan.IsOneOf(tab.columns[p.op], writeColumns) {
			n.Add("the operations 0, 1 and 2 are read as read, write and instruction fetch")
		}
		return
	}
	isOperation := func(cell string) bool { _, ok := cellOperation([]byte(cell)); return ok }
	for column, name := range tab.columns {
		cells := tab.values(column)
		isFlag := len(scan.Distinct(cells)) == 2 && !cells.Some(scan.LongerThan(len("false"))) &&
			!scan.IsOneOf(name, otherColumns+" "+sizeColumns) &&
			(name != "" || cells.All(isOperation) && len(cells) > 3)
		isUnused := column != p.address && column != p.size && column != p.process
		if isUnused && (isFlag || cells.Most(isOperation) && !cells.Some(scan.IsHex)) {
			n.Add("every row counts as a read; --csv-op %d reads %s as operations", column+1, tab.label(column))
		}
	}
}
