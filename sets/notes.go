package sets

import (
	"fmt"
	"strings"

	"github.com/wayout/wayout/rtl"
	"github.com/wayout/wayout/rtl/netlist"
)

// Notes is what a policy tells people about its circuit. All of it is optional,
// and none of it adds logic. `wayout step` and `wayout report` read it.
type Notes struct {
	Unit *netlist.Netlist // the replacement unit alone, whose nodes the phrases name

	Steps, Victim []Phrase
	InUse         map[string]string // by kind of slot, the register that counts those in use
	Drawing       Drawing
}

// Phrase is a part of a reason, which holds in a cycle in which When is 1.
type Phrase struct {
	When   netlist.ID
	Text   string
	Values []netlist.ID // one for each {} in Text
}

// NotesOf returns the notes of the first level's policy.
func NotesOf(c Config) (Notes, error) {
	if err := c.CheckCircuit(); err != nil {
		return Notes{}, err
	}
	var notes Notes
	unit, err := rtl.Build("replacement_unit", func(m *rtl.Module) {
		u := newUnit(m, c)
		c.Policy.policy.Circuit(u)
		notes = u.notes
	})
	notes.Unit = unit
	return notes, err
}

// SayStep tells what a search does in a cycle in which when is 1, in words that
// follow "the search": SayStep(secondChance, "cleared R of {}", hand.Q). The {} and
// its way may be left out. A reason says each step once, with all the ways that took it.
func (u *Unit) SayStep(when rtl.Signal, text string, way ...rtl.Signal) {
	if len(way) > 1 {
		panic(fmt.Sprintf("found %d ways for the step %q, expected at most one", len(way), text))
	}
	u.notes.Steps = append(u.notes.Steps, u.phrase(when, text, way))
}

// SayVictim tells why the victim goes, if when is 1 as it is found, in words that follow
// "way 3": SayVictim(fromT1, "is the oldest of the {} in T1", size). Each {} shows a value.
// The phrases that hold are joined by commas. If none does, the reason is read off the logic.
func (u *Unit) SayVictim(when rtl.Signal, text string, values ...rtl.Signal) {
	u.notes.Victim = append(u.notes.Victim, u.phrase(when, text, values))
}

func (u *Unit) phrase(when rtl.Signal, text string, values []rtl.Signal) Phrase {
	if when.Width() != 1 {
		panic(fmt.Sprintf("the condition of %q must be 1 bit wide, not %d", text, when.Width()))
	}
	if gaps := strings.Count(text, "{}"); gaps != len(values) {
		panic(fmt.Sprintf("found %d {} in %q, expected %d, one for each signal", gaps, text, len(values)))
	}
	p := Phrase{When: when.ID(), Text: text}
	for _, value := range values {
		p.Values = append(p.Values, value.ID())
	}
	return p
}

// SayInUse tells that only the lowest slots of a kind hold anything, and that
// count says how many. What is left in the others is then not shown.
func (u *Unit) SayInUse(slot string, count *rtl.Register) {
	if u.notes.InUse == nil {
		u.notes.InUse = map[string]string{}
	}
	u.notes.InUse[slot] = count.Name()
}
