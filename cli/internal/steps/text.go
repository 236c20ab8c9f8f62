package steps

import (
	"cmp"
	"math"
	"strings"

	"github.com/wayout/wayout/internal/screen"
)

const gap = 2 // between columns

// strip is a column as text, with all its lines of one width.
type strip struct {
	cells []cell
	lines []string
	width int
}

// newStrip lines up the blocks, and each register's values beside them.
func newStrip(cells []cell) strip {
	widths := []int{0}
	for _, c := range cells {
		for i, value := range c.values {
			if i+1 == len(widths) {
				widths = append(widths, 0)
			}
			widths[0], widths[i+1] = max(widths[0], screen.Width(c.text)), max(widths[i+1], screen.Width(value))
		}
	}
	s := strip{cells: cells, lines: make([]string, len(cells))}
	for r, c := range cells {
		line := " " + c.text
		if c.signed && c.mark != unmarked {
			line = c.mark.sign() + c.text
		}
		if c.values != nil {
			line = screen.Pad(line, 1+widths[0])
		}
		for i, value := range c.values {
			line += strings.Repeat(" ", 1+widths[i+1]-screen.Width(value)) + value
		}
		s.lines[r], s.width = line, max(s.width, screen.Width(line))
	}
	return s
}

func (g *grid) labelWidth() (width int) {
	for _, row := range g.rows {
		width = max(width, screen.Width(row.label))
	}
	return width
}

// text draws a table, with a rule under its heading.
func (g *grid) text(strips []strip) []string {
	labelWidth := g.labelWidth()
	var lines []string
	for r, row := range g.rows {
		if r == g.heading {
			rule := strings.Repeat("-", labelWidth)
			for _, s := range strips {
				rule += strings.Repeat(" ", gap) + strings.Repeat("-", s.width)
			}
			lines = append(lines, rule)
		}
		var line strings.Builder
		line.WriteString(row.label)
		owed := labelWidth - screen.Width(row.label)
		for _, s := range strips {
			line.WriteString(strings.Repeat(" ", owed+gap))
			line.WriteString(g.paint(s.cells[r].mark, s.lines[r]))
			owed = s.width - screen.Width(s.lines[r])
		}
		lines = append(lines, strings.TrimRight(line.String(), " "))
	}
	return lines
}

func (g *grid) paint(m mark, text string) string {
	if !g.Color || m == unmarked {
		return text
	}
	const green, cyan, red, yellow = "32", "36", "31", "33"
	return "\x1b[1;" + [...]string{hit: green, filled: cyan, replaced: red, named: yellow}[m] + "m" + text + "\x1b[m"
}

// Text is for a terminal or a plain file.
type Text struct{}

func (Text) paragraph(lines []string, width int) string {
	var text string
	for _, line := range lines {
		text += strings.Join(screen.Wrap(line, cmp.Or(width, screen.DefaultColumns)), "\n") + "\n"
	}
	return text
}

// reasons keeps each to one line, for grep, unless a width was asked for.
func (t Text) reasons(lines []string, width int) string {
	return t.paragraph(lines, cmp.Or(width, math.MaxInt))
}

func (Text) table(g *grid, strips []strip) string { return strings.Join(g.text(strips), "\n") + "\n" }

func (Text) frame() (begin, end string) { return "", "" }
