package report

import "github.com/wayout/wayout/tb/replay"

type register struct {
	Name     string `json:"name"`
	Field    string `json:"field"`
	Slot     string `json:"slot"`
	Index    int    `json:"index"`
	Width    int    `json:"width"`
	Spelling string `json:"spelling"` // of its values
	Shared   bool   `json:"shared,omitempty"`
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

func encodeRequests(r *replay.Recording) (all []Request) {
	for _, s := range r.Steps {
		all = append(all, Request{s.Access, s.Write, s.Address})
	}
	return all
}

func encodeRegisters(recording *replay.Recording) []register {
	all := []register{}
	for _, r := range recording.Registers {
		spelling := "decimal"
		switch {
		case r.HoldsTag:
			spelling = "block"
		case r.Binary:
			spelling = "binary"
		case r.Labels != nil:
			spelling = "label"
		}
		all = append(all, register{r.Name, r.Field, r.Slot, r.Index, r.Width, spelling, r.Shared})
	}
	return all
}

func encodeSteps(r *replay.Recording) (all []step) {
	shown := shownState{changes{map[int]string{}, map[int]string{}, map[int]string{}}, r, nil}
	for _, s := range r.Steps {
		encoded := step{Hit: s.Hit, Way: s.Way, Evicted: s.Evicted, Writeback: s.Writeback, Why: s.Why}
		for _, c := range s.Cycles {
			signals := ""
			for _, high := range c.Signals {
				signals += bit(high)
			}
			next := cycle{c.Number, c.Count, c.Controller, signals, c.Candidate, shown.moveTo(c.State)}
			encoded.Cycles = append(encoded.Cycles, next)
		}
		encoded.After = shown.moveTo(s.After)
		all = append(all, encoded)
	}
	return all
}

// shownState is the sum of the changes so far.
type shownState struct {
	changes
	recording *replay.Recording
	latest    *replay.State
}

func (s *shownState) moveTo(state *replay.State) (c changes) {
	if state == s.latest {
		return c
	}
	s.latest = state
	for i := range state.Values {
		note(&c.Values, s.Values, i, s.recording.TextIn(state, i))
	}
	for way, line := range state.Lines {
		note(&c.Blocks, s.Blocks, way, line.Block)
		note(&c.Dirty, s.Dirty, way, bit(line.Dirty))
	}
	return c
}

// note adds a text to a part of the changes, unless it is shown already.
func note(changed *map[int]string, shown map[int]string, index int, text string) {
	if shown[index] == text {
		return
	}
	if *changed == nil {
		*changed = map[int]string{}
	}
	(*changed)[index], shown[index] = text, text
}

func bit(high bool) string {
	if high {
		return "1"
	}
	return "0"
}
