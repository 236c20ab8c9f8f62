package traces

import (
	"slices"
	"strings"
)

// table is the top of a CSV file.
type table struct {
	delimiter byte
	columns   []string // the header's cells; all "" if there is no header
	line      int64    // where the header, or else the first row, is
	end       int      // where the rows start in text.unread
	commented bool     // the header is in a comment
	isPerf    bool
	titles    []headLine
	rows      []headLine
}

func cellsOf(line string, delimiter byte) []string {
	raw, _ := splitRow(nil, []byte(line), delimiter)
	cells := make([]string, len(raw))
	for i, cell := range raw {
		cells[i] = string(cell)
	}
	return cells
}

// tableAt takes a line for the header, with the delimiter that splits it most.
func tableAt(header headLine, titles, rows []headLine) table {
	tab := table{delimiter: ',', line: header.number, end: header.end, titles: titles, rows: rows}
	for _, delimiter := range []byte(",;\t| ") {
		cells := cellsOf(header.text, delimiter)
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
func findHeader(h head, o csvOptions) (best table, found bool) {
	if tab, isPerf := perfTable(h); isPerf {
		return tab, true
	}
	var candidates []table
	for i, line := range h.lines[:min(len(h.lines), maxTitles)] {
		if startsLabelledList(h.lines[i:]) {
			break
		}
		if len(line.fields) < headFields {
			candidates = append(candidates, tableAt(line, h.lines[:i], h.lines[i+1:]))
		}
		if !isTitle(line) {
			break
		}
	}
	if comment := h.lastComment; comment.text != "" {
		comment.text = strings.TrimLeft(comment.text, "# \t")
		tab := tableAt(comment, nil, h.lines)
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

func (tab table) namesAddress(o csvOptions) bool {
	return slices.ContainsFunc(tab.columns, func(name string) bool {
		return isAddressColumn(name) || name != "" && !isDecimal(name) && strings.EqualFold(name, o.address)
	})
}

func (tab table) knownColumns() int { return count(tab.columns, isKnownColumn) }

// fitsRows tells a header from a title that happens to say "page" or "address".
func (tab table) fitsRows(o csvOptions) bool {
	if tab.knownColumns() < 2 && (tab.commented || tab.delimiter == ' ' && o.address == "") {
		return false
	}
	if len(tab.columns) == 1 && (o.isCertain && !o.areNamed() || strings.EqualFold(tab.columns[0], o.address)) {
		// The user says that it is a table, so spaces are inside its cells.
		return !tab.splitsRows(2) || tab.fitsWidth()
	}
	// With two usual names it is a header even if its rows are too short.
	isCertain := !tab.commented && tab.delimiter != ' ' && tab.knownColumns() >= 2
	return tab.fitsWidth() || isCertain && most(tab.rows, func(l headLine) bool { return strings.IndexByte(l.text, tab.delimiter) >= 0 })
}

func (tab table) fitsWidth() bool {
	if len(tab.columns) == 1 {
		return len(tab.rows) == 0 || most(tab.rows, isOneCell)
	}
	return tab.splitsRows(len(tab.columns))
}

// isOneCell accepts one field, or any text in one pair of quotes.
func isOneCell(l headLine) bool {
	cells, closed := splitRow(nil, []byte(l.text), ',')
	return len(l.fields) == 1 || closed && len(cells) == 1 && strings.HasPrefix(strings.TrimSpace(l.text), `"`)
}

func (tab table) splitsRows(cells int) bool {
	return len(tab.rows) == 0 || most(tab.rows, func(l headLine) bool { return len(cellsOf(l.text, tab.delimiter)) >= cells })
}

// isTableRather reports whether a file is a table, although its rows may fit the
// format of that name, or none. One with no address column is, so that the user is asked.
func isTableRather(h head, format string) bool {
	titles, body := h.splitTitles()
	if header, ok := findHeader(h, csvOptions{}); ok && header.outranks(format) {
		return true
	}
	isLabelled := len(titles) > 0 && titles[len(titles)-1].number == body[0].number
	return (format == "" || format == "din") && isHeaderlessTable(body) || lacksAddressColumn(h, format, titles, body) ||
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
		return !isOneOf(tab.columns[0], "label")
	case format == "lis":
		return !isOneOf(tab.columns[1], "count blocks nblocks numblocks numberofblocks")
	}
	return true
}

// hasUnknownHeader recognises a table in which no column has a usual name for
// an address. Reading all its cells as blocks would be nonsense.
func hasUnknownHeader(h head, titles, body []headLine) bool {
	if len(h.lines) < 2 {
		return false
	}
	tab := guessHeader(h, titles, body)
	width := len(tab.columns)
	if width < 2 || len(tab.rows) == 0 || tab.delimiter == ' ' && tab.knownColumns() < 2 ||
		!most(tab.columns, isName) || len(titles) == 0 && !most(tab.columns, isWord) {
		return false
	}
	cells := fieldsOf(tab.rows)
	recurs := func(name string) bool { return slices.Contains(cells, name) } // so it is a block's name
	return most(tab.rows, func(l headLine) bool { return len(cellsOf(l.text, tab.delimiter)) == width }) &&
		(tab.knownColumns() > 0 || len(tab.rows) > 1) && !slices.ContainsFunc(tab.columns, recurs)
}

// lacksAddressColumn recognises a header such as "op,size", which gives another
// meaning to the field that format would take for the address.
func lacksAddressColumn(h head, format string, titles, body []headLine) bool {
	if len(titles) == 0 || format == "" {
		return false
	}
	tab, address := guessHeader(h, titles, body), 0
	if !isOneOf(format, "hex din xdin lackey lis") {
		return false // the others are too strict to fit by chance
	}
	if format == "din" || format == "xdin" || format == "lackey" || isOperation(body[0].fields[0]) {
		address = 1
	}
	return tab.knownColumns() > 1 && !tab.namesAddress(csvOptions{}) && tab.fitsWidth() &&
		isOneOf(tab.columns[address], sizeColumns+" "+processColumns+" time timestamp cycle")
}

// isHeaderlessTable recognises rows such as "0,303567,3584,w,0.5", which storage
// traces have. They would fit din, though their operation is further along.
func isHeaderlessTable(body []headLine) bool {
	return most(body, func(l headLine) bool {
		return strings.Count(l.text, ",")+strings.Count(l.text, ";") >= 3 && len(l.fields) > 3 &&
			isDecimal(l.fields[0]) && count(l.fields[2:], isOperation) == 1
	})
}

// guessHeader takes the last title for the header, or else the first line.
func guessHeader(h head, titles, body []headLine) table {
	if n := len(titles); n > 0 {
		return tableAt(titles[n-1], titles[:n-1], body)
	}
	return tableAt(h.lines[0], nil, h.lines[1:])
}

// readTable finds the header, or decides that there is none.
func readTable(t *text, h head, o csvOptions) (table, error) {
	tab, found := findHeader(h, o)
	if !found {
		titles, body := h.splitTitles()
		if tab = guessHeader(h, titles, body); !tab.hasHeader() {
			tab = headerless(titles, body)
		}
	}
	if tab.isPerf {
		tab.mendFirstAddress(t)
	}
	if len(tab.rows) == 0 {
		return tab, mismatch(atLine(t.name, tab.line), "a header and no records", "rows below it")
	}
	return tab, nil
}

// hasHeader reports whether the line taken for the header is neither a row nor a title.
func (tab table) hasHeader() bool {
	for i, name := range tab.columns {
		if isNumber(name) || slices.Contains(tab.values(i), name) && name != "" {
			return false
		}
	}
	return tab.fitsWidth()
}

// headerless starts the rows after the titles, less any that turn out to be
// rows with words in them.
func headerless(titles, rows []headLine) table {
	tab := tableAt(rows[0], titles, rows)
	for _, title := range slices.Backward(titles) {
		cells := cellsOf(title.text, tab.delimiter)
		if len(cells) != len(tab.columns) || !slices.ContainsFunc(cells, isNumber) {
			break
		}
		tab.titles, tab.rows = tab.titles[:len(tab.titles)-1], append([]headLine{title}, tab.rows...)
	}
	tab.columns, tab.line, tab.end = make([]string, len(tab.columns)), tab.rows[0].number, tab.rows[0].start
	return tab
}

// values returns the first cells of a column.
func (tab table) values(column int) []string {
	var values []string
	for _, row := range tab.rows {
		if cells := cellsOf(row.text, tab.delimiter); column < len(cells) {
			values = append(values, cells[column])
		}
	}
	return values
}

// hasUnitsRow recognises a row such as "s,,bytes," between header and numbers.
func (tab table) hasUnitsRow(address int) bool {
	values := tab.values(address)
	if len(values) < 2 || len(tab.columns) < 2 || hasDigit(tab.rows[0].text) || isHex(values[0]) || !most(values[1:], hasDigit) {
		return false
	}
	// A row with an operation is a damaged record. An "s" alone is seconds.
	return !slices.ContainsFunc(tab.rows[0].fields, func(cell string) bool { return cell != "s" && isOperation(cell) })
}
