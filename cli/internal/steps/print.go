package steps

import (
	"cmp"
	"io"

	"github.com/wayout/wayout/internal/screen"
	"github.com/wayout/wayout/tb/replay"
)

// Printer prints steps as they come, so a trace may be of any length.
type Printer interface {
	// Add suits [replay.Options.Each].
	Add(*replay.Recording, replay.Step) error
	// Close prints the rest, and the score.
	Close(*replay.Recording) error
}

// Style is [Text], [Markdown] or [LaTeX].
type Style interface {
	frame() (begin, end string)
	paragraph(lines []string, width int) string
	table(g *grid, strips []strip) string
	reasons(lines []string, width int) string
}

// pages prints a table whenever the columns have filled the width.
type pages struct {
	Options
	out   io.Writer
	style Style
	grid  *grid // nil before the first step
	tally tally
	err   error

	strips  []strip
	used    int // of the width
	reasons []string
}

// NewPrinter prints tables. A column that is wider than a line is printed whole.
func NewPrinter(out io.Writer, style Style, options Options) Printer {
	return &pages{Options: options, out: out, style: style}
}

func (p *pages) write(text string) {
	if p.err == nil {
		_, p.err = io.WriteString(p.out, text)
	}
}

func (p *pages) begin() {
	var title []string
	for _, line := range p.Title {
		title = append(title, screen.Safe(line))
	}
	begin, _ := p.style.frame()
	p.write(begin + p.style.paragraph(title, p.Width) + "\n")
}

func (p *pages) Add(recording *replay.Recording, step replay.Step) error {
	if p.grid == nil {
		p.grid = newGrid(recording, p.Options, &step, p.Cycles)
		p.begin()
		p.write(p.style.paragraph(p.grid.legend(p.Cycles), p.Width) + "\n")
	}
	if p.Cycles {
		for i := range step.Cycles {
			p.addColumn(moment{&step, i})
		}
	}
	p.addColumn(whole(&step))
	if step.Evicted != "" {
		p.reasons = append(p.reasons, p.grid.eviction(&step))
	}
	p.tally.add(&step)
	return p.err
}

func (p *pages) addColumn(m moment) {
	s := newStrip(p.grid.column(m))
	if p.used+gap+s.width > cmp.Or(p.Width, screen.DefaultColumns) {
		p.flush()
	}
	if p.strips == nil {
		p.used = p.grid.labelWidth()
	}
	p.strips, p.used = append(p.strips, s), p.used+gap+s.width
}

func (p *pages) flush() {
	if p.strips != nil {
		p.write(p.style.table(p.grid, p.strips) + "\n")
	}
	if p.reasons != nil {
		p.write(p.style.reasons(p.reasons, p.Width) + "\n")
	}
	p.strips, p.reasons = nil, nil
}

func (p *pages) Close(recording *replay.Recording) error {
	if p.grid == nil {
		p.begin()
	}
	p.flush()
	_, end := p.style.frame()
	p.write(p.style.paragraph([]string{p.tally.summary(recording)}, p.Width) + end)
	return p.err
}
