// Package csv finds the header and the columns of a table, and parses its rows.
package csv

import (
	"slices"
	"strings"

	"github.com/wayout/wayout/traces/internal/record"
	"github.com/wayout/wayout/traces/internal/scan"
)

// table is the top of a CSV file.
type table struct {
	delimiter byte
	columns   scan.Tokens // the header's cells; all "" if there is no header
	line      int64       // where the header, or else the first row, is
	end       int         // where the rows start in text.unread
	commented bool        // the header is in a comment
	isPerf    bool
	titles    scan.Lines
	rows      scan.Lines
}

func cellsOf(line string, delimiter byte) scan.Tokens {
	raw, _ := splitRow(nil, []byte(line), delimiter)
	cells := make(scan.Tokens, len(raw))
	for i, cell := range raw {
		cells[i] = string(cell)
	}
	return cells
}

// Cells splits one line at the delimiter that gives the most.
func Cells(l scan.Line) scan.Tokens { return tableAt(l, nil, nil).columns }

// HasHeader reports whether one of the first lines names an address column.
func HasHeader(h scan.Head) bool {
	_, found := findHeader(h, Options{})
	return found
}

// tableAt takes a line for the header, with the delimiter that splits it most.
func tableAt(header scan.Line, titles, rows scan.Lines) table {
	tab := table{delimiter: ',', line: header.Number, end: header.End, titles: titles, rows: rows}
	for _, delimiter := range []byte(",;\t| ") {
		cells := cellsOf(header.Text, delimiter)
		for len(cells) > 0 && cells[len(cells)-1] == "" {
			cells = cells[:len(cells)-1]
		}
		if delimiter == ' ' && (len(tab.columns) > 1 || len(rows) > 0 && isOneCell(rows[0])) {
			break // the spaces are inside the names
		}
		if len(cells) > len(tab.columns) {
			tab.delimiter, tab.columns = delimiter, cells
		}
	}
	return tab
}

// findHeader looks among the first lines for one that names an address column.
func findHeader(h scan.Head, o Options) (best table, found bool) {
	if tab, isPerf := perfTable(h); isPerf {
		return tab, true
	}
	var candidates []table
	for i, line := range h.Lines[:min(len(h.Lines), scan.MaxTitles)] {
		if scan.StartsLabelledList(h.Lines[i:]) {
			break
		}
		if len(line.Fields) < scan.HeadFields {
			candidates = append(candidates, tableAt(line, h.Lines[:i], h.Lines[i+1:]))
		}
		if !scan.IsTitle(line) {
			break
		}
	}
	if comment := h.LastComment; comment.Text != "" {
		comment.Text = strings.TrimLeft(comment.Text, "# \t")
		tab := tableAt(comment, nil, h.Lines)
		tab.commented = true
		candidates = append(candidates, tab)
	}
	for _, tab := range candidates {
		if tab.namesAddress(o) && tab.fitsRows(o) && (!found || tab.knownColumns() > best.knownColumns()) {
			best, found = tab, true
		}
	}
	return best, found
}

func (tab table) namesAddress(o Options) bool {
	return tab.columns.Some(func(name string) bool {
		return isAddressColumn(name) || name != "" && !scan.IsDecimal(name) && strings.EqualFold(name, o.Address)
	})

}

func (tab table) knownColumns() int { return tab.columns.Count(isKnownColumn) }

// fitsRows tells a header from a title that happens to say "page" or "address".
func (tab table) fitsRows(o Options) bool {
	if tab.knownColumns() < 2 && (tab.commented || tab.delimiter == ' ' && o.Address == "") {
		return false
	}
	if len(tab.columns) == 1 && (o.IsCertain && !o.AreNamed() || strings.EqualFold(tab.columns[0], o.Address)) {
		// The user says that it is a table, so spaces are inside its cells.
		return !tab.splitsRows(2) || tab.fitsWidth()
	}
	// With two usual names it is a header even if its rows are too short.
	isCertain := !tab.commented && tab.delimiter != ' ' && tab.knownColumns() >= 2
	hasDelimiter := func(l scan.Line) bool { return strings.IndexByte(l.Text, tab.delimiter) >= 0 }
	return tab.fitsWidth() || isCertain && tab.rows.Most(hasDelimiter)
}

func (tab table) fitsWidth() bool {
	if len(tab.columns) == 1 {
		return len(tab.rows) == 0 || tab.rows.Most(isOneCell)
	}
	return tab.splitsRows(len(tab.columns))
}

// isOneCell accepts one field, or any text in one pair of quotes.
func isOneCell(l scan.Line) bool {
	cells, closed := splitRow(nil, []byte(l.Text), ',')
	return len(l.Fields) == 1 || closed && len(cells) == 1 && strings.HasPrefix(strings.TrimSpace(l.Text), `"`)
}

func (tab table) splitsRows(cells int) bool {
	isWideEnough := func(l scan.Line) bool { return len(cellsOf(l.Text, tab.delimiter)) >= cells }
	return len(tab.rows) == 0 || tab.rows.Most(isWideEnough)
}

// IsTableRather reports whether a file is a table, although its rows may fit the
// format of that name, or none. One with no address column is, so that the user is asked.
func IsTableRather(h scan.Head, format string) bool {
	titles, body := h.SplitTitles()
	if header, ok := findHeader(h, Options{}); ok && header.outranks(format) {
		return true
	}
	isLabelled := len(titles) > 0 && titles[len(titles)-1].Number == body[0].Number
	mayBeAnyTable := format == "" || format == "din"
	return mayBeAnyTable && isHeaderlessTable(body) || lacksAddressColumn(h, format, titles, body) ||
		format == "" && !isLabelled && hasUnknownHeader(h, titles, body)
}

// outranks reports whether the file is a table although its rows also fit format.
func (tab table) outranks(format string) bool {
	switch {
	case format == "", tab.isPerf:
		return true
	case tab.commented, tab.delimiter == ' ', len(tab.columns) == 1:
		return false
	case format == "din":
		return !scan.IsOneOf(tab.columns[0], "label")
	case format == "lis":
		return !scan.IsOneOf(tab.columns[1], "count blocks nblocks numblocks numberofblocks")
	}
	return true
}

// hasUnknownHeader recognises a table in which no column has a usual name for
// an address. Reading all its cells as blocks would be nonsense.
func hasUnknownHeader(h scan.Head, titles, body scan.Lines) bool {
	if len(h.Lines) < 2 {
		return false
	}
	tab := guessHeader(h, titles, body)
	width := len(tab.columns)
	if width < 2 || len(tab.rows) == 0 || tab.delimiter == ' ' && tab.knownColumns() < 2 ||
		!tab.columns.Most(scan.IsName) || len(titles) == 0 && !tab.columns.Most(scan.IsWord) {
		return false
	}
	cells := scan.FieldsOf(tab.rows)
	recurs := func(name string) bool { return slices.Contains(cells, name) } // so it is a block's name
	return tab.rows.Most(func(l scan.Line) bool { return len(cellsOf(l.Text, tab.delimiter)) == width }) &&
		(tab.knownColumns() > 0 || len(tab.rows) > 1) && !tab.columns.Some(recurs)
}

// lacksAddressColumn recognises a header such as "op,size", which gives another
// meaning to the field that format would take for the address.
func lacksAddressColumn(h scan.Head, format string, titles, body scan.Lines) bool {
	if len(titles) == 0 || format == "" {
		return false
	}
	tab, address := guessHeader(h, titles, body), 0
	if !scan.IsOneOf(format, "hex din xdin lackey lis") {
		return false // the others are too strict to fit by chance
	}
	if format == "din" || format == "xdin" || format == "lackey" || scan.IsOperation(body[0].Fields[0]) {
		address = 1
	}
	return tab.knownColumns() > 1 && !tab.namesAddress(Options{}) && tab.fitsWidth() &&
		scan.IsOneOf(tab.columns[address], sizeColumns+" "+processColumns+" time timestamp cycle")
}

// isHeaderlessTable recognises rows such as "0,303567,3584,w,0.5", which storage
// traces have. They would fit din, though their operation is further along.
func isHeaderlessTable(body scan.Lines) bool {
	return body.Most(func(l scan.Line) bool {
		return strings.Count(l.Text, ",")+strings.Count(l.Text, ";") >= 3 && len(l.Fields) > 3 &&
			scan.IsDecimal(l.Fields[0]) && l.Fields[2:].Count(scan.IsOperation) == 1
	})

}

// guessHeader takes the last title for the header, or else the first line.
func guessHeader(h scan.Head, titles, body scan.Lines) table {
	if n := len(titles); n > 0 {
		return tableAt(titles[n-1], titles[:n-1], body)
	}
	return tableAt(h.Lines[0], nil, h.Lines[1:])
}

// readTable finds the header, or decides that there is none.
func readTable(t *scan.Text, h scan.Head, o Options) (table, error) {
	tab, found := findHeader(h, o)
	if !found {
		titles, body := h.SplitTitles()
		if tab = guessHeader(h, titles, body); !tab.hasHeader() {
			tab = headerless(titles, body)
		}
	}
	if tab.isPerf {
		tab.mendFirstAddress(t)
	}
	if len(tab.rows) == 0 {
		return tab, record.Mismatch(record.AtLine(t.Name, tab.line), "a header and no records", "rows below it")
	}
	return tab, nil
}

// hasHeader reports whether the line taken for the header is neither a row nor a title.
func (tab table) hasHeader() bool {
	for i, name := range tab.columns {
		if scan.IsNumber(name) || slices.Contains(tab.values(i), name) && name != "" {
			return false
		}
	}
	return tab.fitsWidth()
}

// headerless starts the rows after the titles, less any that turn out to be
// rows with words in them.
func headerless(titles, rows scan.Lines) table {
	tab := tableAt(rows[0], titles, rows)
	for _, title := range slices.Backward(titles) {
		cells := cellsOf(title.Text, tab.delimiter)
		if len(cells) != len(tab.columns) || !cells.Some(scan.IsNumber) {
			break
		}
		tab.titles, tab.rows = tab.titles[:len(tab.titles)-1], append(scan.Lines{title}, tab.rows...)
	}
	tab.columns, tab.line, tab.end = make(scan.Tokens, len(tab.columns)), tab.rows[0].Number, tab.rows[0].Start
	return tab
}

// values returns the first cells of a column.
func (tab table) values(column int) scan.Tokens {
	var values scan.Tokens
	for _, row := range tab.rows {
		if cells := cellsOf(row.Text, tab.delimiter); column < len(cells) {
			values = append(values, cells[column])
		}
	}
	return values
}

// hasUnitsRow recognises a row such as "s,,bytes," between header and numbers.
func (tab table) hasUnitsRow(address int) bool {
	values := tab.values(address)
	if len(values) < 2 || len(tab.columns) < 2 {
		return false
	}
	if scan.HasDigit(tab.rows[0].Text) || scan.IsHex(values[0]) || !values[1:].Most(scan.HasDigit) {
		return false
	}
	// A row with an operation is a damaged record. An "s" alone is seconds.
	return !tab.rows[0].Fields.Some(func(cell string) bool { return cell != "s" && scan.IsOperation(cell) })
}
