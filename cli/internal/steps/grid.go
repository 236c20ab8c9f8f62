// Package steps draws a recording as the table of the textbooks: a column for
// each access and a row for each way. It prints that for a terminal, as Markdown,
// LaTeX or JSON, and lets a user step through it.
package steps

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/wayout/wayout/internal/screen"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb/replay"
)

// Options says what to show.
type Options struct {
	Config sets.Config
	Title  []string // lines that say what was run

	Cycles      bool // give each clock cycle a column too
	NoRegisters bool
	Split       bool // show each address in binary, as tag, index and offset
	Width       int  // of a line of text; 0 if no one has said
	Color       bool
}

// mark is what happened to a way.
type mark int

const (
	unmarked mark = iota
	hit
	filled   // it was empty
	replaced // it held the victim
	named    // by the policy, during a search
)

// sign marks a block without the help of colour.
func (m mark) sign() string { return [...]string{"", "=", "+", ">", "?"}[m] }

// cell is a name or a word, and the values of any registers that go with it.
type cell struct {
	mark   mark
	signed bool // the mark's sign stands before the text
	text   string
	values []string
}

// moment is one of a step's cycles or, one past the last, the step as a whole.
type moment struct {
	*replay.Step
	index int
}

func whole(step *replay.Step) moment { return moment{step, len(step.Cycles)} }

func (m moment) isWhole() bool { return m.index == len(m.Cycles) }

func (m moment) state() *replay.State {
	if m.isWhole() {
		return m.After
	}
	return m.Cycles[m.index].State
}

// row is one line of the table, and makes its cell for any moment.
type row struct {
	label string
	cell  func(moment) cell
}

// grid is the rows of the table. It knows no policy, only a list of registers.
type grid struct {
	Options
	recording *replay.Recording
	rows      []row
	heading   int      // how many rows stand above the ways
	fields    []string // what the values in a cell are, for each kind of slot
}

// newGrid takes a step to learn whether all sets are drawn.
func newGrid(recording *replay.Recording, options Options, sample *replay.Step, cycleRow bool) *grid {
	g := &grid{Options: options, recording: recording}
	g.addHeading(cycleRow && sample.Cycles != nil)
	if len(sample.Cache) < 2 {
		g.addSet("", func(m moment) *replay.State { return m.state() })
	} else {
		for set := range sample.Cache {
			g.addSet(fmt.Sprintf("set %d ", set), func(m moment) *replay.State {
				if m.Set == set {
					return m.state()
				}
				return m.Cache[set]
			})
		}
	}
	for i, register := range g.registers() {
		if register.Shared {
			g.addRegister(register.Name, i, moment.state)
		}
	}
	return g
}

func (g *grid) registers() []replay.Register {
	if g.NoRegisters {
		return nil
	}
	return g.recording.Registers
}

func (g *grid) add(label string, cell func(moment) cell) {
	g.rows = append(g.rows, row{screen.Safe(label), cell})
}

func (g *grid) addHeading(cycleRow bool) {
	g.add("access", func(m moment) cell { return cell{text: strconv.FormatUint(m.Access, 10)} })
	label := "block"
	if g.Config.Line > 1 {
		label = "address"
	}
	g.add(label, func(m moment) cell { return cell{text: screen.Safe(m.Address)} })
	if g.Split {
		g.addSplit()
	}
	if g.Config.Sets > 1 {
		g.add("set", func(m moment) cell { return cell{text: strconv.Itoa(m.Set)} })
	}
	if cycleRow {
		g.add("cycle", func(m moment) cell {
			if m.isWhole() && g.Cycles {
				return cell{text: "after"} // its last cycle has a column already
			}
			return cell{text: m.cycleNumbers()}
		})
	}
	g.add("result", result)
	g.add("victim", func(m moment) cell {
		if !m.isWhole() || m.Evicted == "" {
			return cell{}
		}
		return cell{mark: replaced, text: blockName(m.Evicted, m.Writeback)}
	})
	g.heading = len(g.rows)
}

func (m moment) cycleNumbers() string {
	c := m.Cycles[min(m.index, len(m.Cycles)-1)]
	if c.Count > 1 {
		return fmt.Sprintf("%d-%d", c.Number, c.Number+uint64(c.Count)-1)
	}
	return fmt.Sprint(c.Number)
}

func result(m moment) cell {
	if !m.isWhole() {
		return cell{text: m.Cycles[m.index].Controller}
	}
	c := cell{text: "miss"}
	if m.Hit {
		c = cell{mark: hit, text: "hit"}
	}
	if m.Write {
		c.text += " w"
	}
	if m.Warmup {
		c.text = "(" + c.text + ")"
	}
	return c
}

func blockName(block string, dirty bool) string {
	if dirty {
		return screen.Safe(block) + "*"
	}
	return screen.Safe(block)
}

// slot is a way, or something else that has registers of its own, such as a ghost.
type slot struct {
	kind      string
	index     int
	registers []int
}

func (g *grid) slots() []slot {
	var slots []slot
	for way := range g.Config.Ways {
		slots = append(slots, slot{kind: "way", index: way})
	}
	for i, register := range g.registers() {
		if register.Slot == "" {
			continue
		}
		at := slices.IndexFunc(slots, func(s slot) bool { return s.kind == register.Slot && s.index == register.Index })
		if at < 0 {
			at, slots = len(slots), append(slots, slot{kind: register.Slot, index: register.Index})
		}
		slots[at].registers = append(slots[at].registers, i)
	}
	return slots
}

func (g *grid) addSet(prefix string, stateAt func(moment) *replay.State) {
	for _, s := range g.slots() {
		g.noteFields(s)
		g.add(fmt.Sprint(prefix, s.kind, " ", s.index), func(m moment) (c cell) {
			state := stateAt(m)
			if s.kind == "way" && s.index < len(state.Lines) {
				c = m.wayCell(state, s.index)
			}
			for _, register := range s.registers {
				c.values = append(c.values, screen.Safe(g.recording.TextIn(state, register)))
			}
			if c.text == "" {
				return cell{text: strings.Join(c.values, " ")}
			}
			return c
		})
	}
	for i, register := range g.registers() {
		if register.Slot == "" && !register.Shared {
			g.addRegister(prefix+register.Name, i, stateAt)
		}
	}
}

func (g *grid) addRegister(label string, register int, stateAt func(moment) *replay.State) {
	g.add(label, func(m moment) cell { return cell{text: screen.Safe(g.recording.TextIn(stateAt(m), register))} })
}

func (m moment) wayCell(state *replay.State, way int) cell {
	c := cell{signed: true, text: "-"}
	if line := state.Lines[way]; line.Valid {
		c.text = blockName(line.Block, line.Dirty)
	}
	switch {
	case state.Set != m.Set:
	case !m.isWhole():
		if m.Cycles[m.index].Candidate == way {
			c.mark = named
		}
	case way != m.Way:
	case m.Hit:
		c.mark = hit
	case m.Evicted != "":
		c.mark = replaced
	default:
		c.mark = filled
	}
	return c
}

func (g *grid) column(m moment) []cell {
	cells := make([]cell, len(g.rows))
	for i, row := range g.rows {
		cells[i] = row.cell(m)
	}
	return cells
}
