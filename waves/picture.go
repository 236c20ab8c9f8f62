package waves

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/wayout/wayout/internal/screen"
)

// Picture says what to draw of a dump as text, for a terminal with no screen behind it.
type Picture struct {
	// Ruler numbers the cycles. Those in which it is 0, during reset, are left out.
	Ruler    Variable
	Rows     []Row
	From, To uint64 // times in the dump
	Width    int    // characters in a line
}

// column is a run of cycles in which no row changes.
type column struct {
	first, last uint64
	values      []string // by row
}

// Draw prints the picture in as many strips as it takes. The VCD must be one that this module wrote.
func (p Picture) Draw(out io.Writer, vcd io.Reader) error {
	variables := []Variable{p.Ruler}
	for _, row := range p.Rows {
		variables = append(variables, row.Variable)
	}
	var strip []column
	var now column
	var writeErr error
	flush := func() {
		if strip != nil && writeErr == nil {
			_, writeErr = io.WriteString(out, "\n"+p.text(strip))
		}
		strip = nil
	}
	endColumn := func() {
		if now.values == nil {
			return
		}
		if p.widthOf(append(strip, now)) > p.Width {
			flush()
		}
		strip = append(strip, now)
	}
	err := readCycles(vcd, variables, func(time uint64, bits []string) bool {
		cycle, _ := strconv.ParseUint(bits[0], 2, 64) // unknown counts as reset
		if time < p.From || time >= p.To || cycle == 0 {
			return time < p.To
		}
		values := make([]string, len(p.Rows))
		for i, row := range p.Rows {
			values[i] = spell(row, bits[1+i])
		}
		if !slices.Equal(values, now.values) {
			endColumn()
			now = column{first: cycle, values: values}
		}
		now.last = cycle
		return writeErr == nil
	})
	if err != nil {
		return err
	}
	endColumn()
	flush()
	return writeErr
}

// spell shows a value as GTKWave would with the same save file.
func spell(row Row, bits string) string {
	value, err := strconv.ParseUint(bits, 2, 64)
	switch {
	case err != nil:
		return "x"
	case row.Filter != nil:
		return screen.Safe(cmp.Or(row.Filter.Labels[value].Text, fmt.Sprint(value)))
	case row.Hex:
		return fmt.Sprintf("%#x", value)
	}
	return fmt.Sprint(value)
}

func (c column) label() string {
	if c.first == c.last {
		return fmt.Sprint(c.first)
	}
	return fmt.Sprintf("%d-%d", c.first, c.last)
}

// isWire tells a row that is drawn as a line from one that is written as values.
func isWire(row Row) bool { return row.Variable.Width == 1 && row.Filter == nil }

// edges returns where each column starts, and where the last ends. A column is
// just wide enough for its label, and for each value that ends with it.
func (p Picture) edges(strip []column) []int {
	edges := make([]int, 1, len(strip)+1)
	since := make([]int, len(p.Rows)) // where each row's value began
	for i, c := range strip {
		end := edges[i] + 1 + max(2, len(c.label()))
		ends := func(row int) bool { return i+1 == len(strip) || strip[i+1].values[row] != c.values[row] }
		for row, value := range c.values {
			if ends(row) {
				end = max(end, since[row]+1+screen.Width(value))
			}
		}
		for row := range c.values {
			if ends(row) {
				since[row] = end
			}
		}
		edges = append(edges, end)
	}
	return edges
}

func (p Picture) namesWidth() int {
	width := len(p.Ruler.Name)
	for _, row := range p.Rows {
		width = max(width, len(row.Variable.Name))
	}
	return width + 1
}

func (p Picture) widthOf(strip []column) int { return p.namesWidth() + p.edges(strip)[len(strip)] }

func (p Picture) text(strip []column) string {
	edges, names := p.edges(strip), p.namesWidth()
	line := p.Ruler.Name
	for i, c := range strip {
		line = screen.Pad(line, names+edges[i]) + "|" + c.label()
	}
	text := line + "\n"
	for r, row := range p.Rows {
		line = screen.Pad(row.Variable.Name, names)
		for i, c := range strip {
			changes := i == 0 || c.values[r] != strip[i-1].values[r]
			if isWire(row) {
				line += wire(c.values[r], changes && i > 0, edges[i+1]-edges[i])
			} else if changes {
				line = screen.Pad(line, names+edges[i]) + "|" + c.values[r]
			}
		}
		text += line + "\n"
	}
	return text
}

func wire(value string, changes bool, width int) string {
	edge, level := "x", "x"
	switch value {
	case "0":
		edge, level = `\`, "_"
	case "1":
		edge, level = "/", "‾"
	}
	if !changes {
		edge = level
	}
	return edge + strings.Repeat(level, width-1)
}
