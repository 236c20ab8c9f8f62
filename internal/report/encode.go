package report

import (
	"github.com/wayout/wayout/tb/replay"
)

type register struct {
	Name     string `json:"name"`
	Field    string `json:"field"`
	Slot     string `json:"slot"`
	Index    int    `json:"index"`
	Width    int    `json:"width"`
	Shared   bool   `json:"shared,omitempty"`
	HoldsTag bool   `json:"holdsTag,omitempty"`
	IsNumber bool   `json:"isNumber,omitempty"` // rather than a label or a block
}

type step struct {
	Hit       bool    `json:"hit"`
	Way       int     `json:"way"`
	Evicted   string  `json:"evicted,omitempty"`
	Writeback bool    `json:"writeback,omitempty"`
	Why       string  `json:"why,omitempty"`
	Cycles    []cycle `json:"cycles"`
	After     changes `json:"after"`
}

type cycle struct {
	Number     uint64  `json:"number"`
	Count      int     `json:"count"`
	Controller string  `json:"controller"`
	Signals    string  `json:"signals"` // a 0 or 1 for each
	Candidate  int     `json:"candidate"`
	Changes    changes `json:"changes,omitzero"`
}

// changes is what differs from the state before. Values are text, since
// JavaScript's numbers cannot hold 64 bits.
type changes struct {
	Values map[int]string `json:"values,omitempty"` // by register
	Blocks map[int]string `json:"blocks,omitempty"` // by way
	Dirty  map[int]string `json:"dirty,omitempty"`
}

// encoder turns a recording into the page's form, which is much smaller.
type encoder struct {
	*builder
	recording *replay.Recording
	latest    *replay.State
}

func (e *encoder) registers() []register {
	all := []register{}
	for _, r := range e.recording.Registers {
		all = append(all, register{r.Name, r.Field, r.Slot, r.Index, r.Width, r.Shared, r.HoldsTag, !r.HoldsTag && r.Labels == nil})
	}
	return all
}

func (e *encoder) steps() (all []step) {
	for _, s := range e.recording.Steps {
		encoded := step{Hit: s.Hit, Way: s.Way, Writeback: s.Writeback, Why: s.Why}
		if s.Evicted != "" {
			encoded.Evicted = s.Evicted + e.ownerOfTag(s.Before.Lines[s.Way].Tag)
		}
		for _, c := range s.Cycles {
			signals := ""
			for _, high := range c.Signals {
				signals += bit(high)
			}
			encoded.Cycles = append(encoded.Cycles, cycle{c.Number, c.Count, c.Controller, signals, c.Candidate, e.moveTo(c.State)})
		}
		encoded.After = e.moveTo(s.After)
		all = append(all, encoded)
	}
	return all
}

func (e *encoder) moveTo(state *replay.State) (c changes) {
	old := e.latest
	e.latest = state
	for i, value := range state.Values {
		if old == nil || old.Values[i] != value {
			text := e.recording.Text(i, value)
			if e.recording.Registers[i].HoldsTag {
				text += e.ownerOfTag(value)
			}
			put(&c.Values, i, text)
		}
	}
	for way, line := range state.Lines {
		var was replay.Line
		if old != nil {
			was = old.Lines[way]
		}
		if line.Valid && (!was.Valid || line.Tag != was.Tag) {
			put(&c.Blocks, way, line.Block+e.ownerOfTag(line.Tag))
		}
		if line.Dirty != was.Dirty {
			put(&c.Dirty, way, bit(line.Dirty))
		}
	}
	return c
}

func (e *encoder) ownerOfTag(tag uint64) string {
	return e.owner(tag << (e.Cache.SetBits() + e.Cache.OffsetBits()))
}

func put(into *map[int]string, index int, text string) {
	if *into == nil {
		*into = map[int]string{}
	}
	(*into)[index] = text
}

func bit(high bool) string {
	if high {
		return "1"
	}
	return "0"
}
