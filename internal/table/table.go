// Package table prints rows of text for a terminal, as Markdown or as CSV.
package table

import (
	"encoding/csv"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Table is a grid of text. Columns of numbers line up on the right.
type Table struct {
	Header []string // may be nil in a text table
	Rows   [][]string
}

// Add appends a row, printing each cell as fmt.Sprint does.
func (t *Table) Add(cells ...any) {
	row := make([]string, len(cells))
	for i, cell := range cells {
		row[i] = fmt.Sprint(cell)
	}
	t.Rows = append(t.Rows, row)
}

func (t Table) all() [][]string {
	if t.Header == nil {
		return t.Rows
	}
	return append([][]string{t.Header}, t.Rows...)
}

// Text lines the columns up with spaces.
func (t Table) Text() string {
	var widths []int
	var right []bool
	for _, row := range t.all() {
		for i, cell := range row {
			if i == len(widths) {
				widths, right = append(widths, 0), append(right, t.isNumeric(i))
			}
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	var text strings.Builder
	for _, row := range t.all() {
		line := ""
		for i, cell := range row {
			if right[i] {
				line += fmt.Sprintf("%*s  ", widths[i], cell)
			} else {
				line += fmt.Sprintf("%-*s  ", widths[i], cell)
			}
		}
		text.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	return text.String()
}

// Markdown escapes whatever could be read as markup.
func (t Table) Markdown() string {
	escape := strings.NewReplacer(
		`\`, `\\`, "|", `\|`, "*", `\*`, "_", `\_`, "`", "\\`", "[", `\[`, "<", "&lt;", "&", "&amp;", "\n", " ",
	)
	var text strings.Builder
	for r, row := range t.all() {
		for _, cell := range row {
			text.WriteString("| " + escape.Replace(cell) + " ")
		}
		text.WriteString("|\n")
		if r > 0 {
			continue
		}
		for i := range row {
			if t.isNumeric(i) {
				text.WriteString("|--:")
			} else {
				text.WriteString("|---")
			}
		}
		text.WriteString("|\n")
	}
	return text.String()
}

// CSV marks text that a spreadsheet would run as a formula.
func (t Table) CSV() string {
	var text strings.Builder
	out := csv.NewWriter(&text)
	for _, row := range t.all() {
		safe := make([]string, len(row))
		for i, cell := range row {
			if safe[i] = cell; !isNumber(cell) {
				safe[i] = AsText(cell)
			}
		}
		_ = out.Write(safe) // a strings.Builder cannot fail
	}
	out.Flush()
	return text.String()
}

// AsText keeps a spreadsheet from running a cell as a formula.
func AsText(cell string) string {
	if strings.IndexAny(cell, "=+-@\t\r") == 0 {
		return "'" + cell
	}
	return cell
}

func (t Table) isNumeric(column int) bool {
	numbers := 0
	for _, row := range t.Rows {
		switch {
		case column >= len(row) || row[column] == "":
		case isNumber(strings.TrimSuffix(row[column], "%")):
			numbers++
		default:
			return false
		}
	}
	return numbers > 0
}

func isNumber(cell string) bool {
	_, err := strconv.ParseFloat(cell, 64)
	return err == nil && strings.Trim(cell, "+-.0123456789e") == ""
}
