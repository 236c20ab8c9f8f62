package steps

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/wayout/wayout/internal/screen"
)

const (
	keysLine = "←→ access  ↑↓ cycle  n p eviction  ? help  q quit"
	keysHelp = `→ ←        the next or the previous access (also space, l and h)
↓ ↑        the next or the previous cycle (also j and k)
n p        the next or the previous eviction
12 Enter   go to access 12
Home End   the first or the last access (also g and G)
PgDn PgUp  scroll the rows of a tall table (also f and b)
?          this help, and back
q          quit`
	messageLines = 3 // are kept free, so that the table stays still
)

// Draw lays out the title, the table, what has just happened and the keys.
func (s *Stepper) Draw(width, height int) []string {
	wrap := func(texts ...string) (lines []string) {
		for _, text := range texts {
			lines = append(lines, screen.Wrap(screen.Safe(text), width)...)
		}
		return lines
	}
	var lines []string
	if s.helping {
		keys, blank := strings.Split(keysHelp, "\n"), []string{""}
		lines = slices.Concat(keys, blank, wrap(s.legend(true)...), blank, wrap(s.Title...))
	} else {
		message := wrap(s.happened(s.now()))
		lines = []string{screen.Safe(strings.Join(s.Title, " ")), strings.Join(s.fields, " ")}
		room := height - len(lines) - max(messageLines, len(message)) - 3
		table, scrolling := s.window(s.text(s.strips(width)), room)
		lines = slices.Concat(lines, table, []string{scrolling}, message)
	}
	above := max(0, height-2)
	lines = append(lines, make([]string, max(0, above-len(lines)))...)
	lines = append(lines[:above], s.status(), keysLine)[:height]
	for i, line := range lines {
		if !strings.Contains(line, "\x1b") { // the table's coloured lines fit already
			lines[i] = screen.Shorten(line, width)
		}
	}
	return lines
}

// strips ends with the present moment, after as much of the past as fits.
func (s *Stepper) strips(width int) []strip {
	room := width - s.labelWidth()
	var strips []strip
	add := func(m moment) bool {
		strip := newStrip(s.column(m))
		if room -= gap + strip.width; room < 0 && strips != nil {
			return false
		}
		if room < 0 {
			strip.width = max(1, strip.width+room)
			for i, line := range strip.lines {
				strip.lines[i] = screen.Shorten(line, strip.width)
			}
		}
		strips = append(strips, strip)
		return true
	}
	now := s.now()
	fits := add(now)
	for index := now.index - 1; fits && index >= 0 && !now.isWhole(); index-- {
		fits = add(moment{now.Step, index})
	}
	for step := s.step - 1; fits && step >= 0; step-- {
		// Where only one set is drawn, its own past is what explains it.
		if past := &s.steps[step]; past.Cache != nil || past.Set == now.Set {
			fits = add(whole(past))
		}
	}
	slices.Reverse(strips)
	return strips
}

// window keeps the heading, and as many rows around the marked way as there is room for.
func (s *Stepper) window(table []string, room int) (lines []string, remark string) {
	heading, rows := table[:s.heading+1], table[s.heading+1:]
	s.page = min(len(rows), max(1, room-len(heading)))
	marked := slices.IndexFunc(s.column(s.now())[s.heading:], func(c cell) bool { return c.mark != unmarked })
	if marked >= 0 && !s.scrolled {
		s.top = min(max(s.top, marked+1-s.page), marked)
	}
	s.top = max(0, min(s.top, len(rows)-s.page))
	if s.page < len(rows) {
		remark = fmt.Sprintf("(rows %d to %d of %d; PgDn and PgUp scroll)", s.top+1, s.top+s.page, len(rows))
	}
	return slices.Concat(heading, rows[s.top:s.top+s.page]), remark
}

func (s *Stepper) status() string {
	if s.typed != "" {
		return "Go to access " + s.typed
	}
	var sum tally
	if s.now().isWhole() {
		sum = s.tallies[s.step]
	} else if s.step > 0 {
		sum = s.tallies[s.step-1]
	}
	where := fmt.Sprintf("Access %d of %d", s.now().Access, s.recording.Accesses)
	if s.recording.Cut {
		where += fmt.Sprintf(" (loaded to %d)", s.steps[len(s.steps)-1].Access)
	}
	if s.now().Warmup {
		return cmp.Or(s.notice, where+". This is the warm-up, so nothing is counted yet.")
	}
	return cmp.Or(s.notice, fmt.Sprintf("%s. So far %s.", where, sum.score()))
}

// happened describes a moment in words.
func (s *Stepper) happened(m moment) string {
	start := fmt.Sprintf("access %d: %s ", m.Access, m.Address)
	switch {
	case !m.isWhole():
		return s.describeCycle(m)
	case m.Evicted != "":
		return s.eviction(m.Step)
	case m.Hit:
		return start + "hits in " + s.place(m.Step) + "."
	case m.Way < 0:
		return start + "misses, and is written to memory without filling a way."
	}
	return start + "misses and fills " + s.place(m.Step) + ", which was empty."
}

func (s *Stepper) describeCycle(m moment) string {
	c := m.Cycles[m.index]
	does := map[string]string{
		"LOOKUP": "the tags are compared", "PICK": "an empty way is chosen",
		"WRITEBACK": "the dirty victim goes to memory", "FETCH": "the block is read from memory",
		"WRITE": "the write goes to memory", "FILL": "the new tag is stored",
	}[c.Controller]
	switch {
	case c.Candidate >= 0 && m.Cycles[m.index+1].Candidate >= 0: // a fill always follows
		does = fmt.Sprintf("the policy names way %d, but searches on", c.Candidate)
	case c.Candidate >= 0:
		does = fmt.Sprintf("way %d is the victim: %s", c.Candidate, m.Why)
	}
	word := "cycle"
	if c.Count > 1 {
		word = "cycles"
	}
	text := fmt.Sprintf("%s %s, %s: %s.", word, m.cycleNumbers(), c.Controller, does)
	var high []string
	for i, name := range s.recording.Signals {
		if c.Signals[i] {
			high = append(high, name)
		}
	}
	if high != nil {
		text += " High: " + strings.Join(high, ", ") + "."
	}
	return text
}
