package steps

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/wayout/wayout/tb/replay"
)

// Stepper is a [screen.Program] that moves through a recording.
type Stepper struct {
	*grid
	steps   []replay.Step
	tallies []tally // up to and including each step

	step, index int    // the moment that is shown
	typed       string // the digits of an access to go to
	notice      string // why the last key did nothing
	helping     bool

	top, page int  // the first row under the heading, and how many fit
	scrolled  bool // by the user, since the last move
}

// NewStepper starts on the first step, which the recording must have.
func NewStepper(recording *replay.Recording, options Options) *Stepper {
	byCycle := options.Cycles
	options.Cycles = false
	s := &Stepper{grid: newGrid(recording, options, &recording.Steps[0], true), steps: recording.Steps}
	var sum tally
	for i := range s.steps {
		sum.add(&s.steps[i])
		s.tallies = append(s.tallies, sum)
	}
	if !byCycle {
		s.goTo(0)
	}
	return s
}

func (s *Stepper) now() moment { return moment{&s.steps[s.step], s.index} }

// Press acts on a key.
func (s *Stepper) Press(key string) (quit bool) {
	typed := s.typed
	s.typed, s.notice, s.helping = "", "", key == "?" && !s.helping
	switch key {
	case "q", "Q", "ctrl-d":
		return true
	case "0", "1", "2", "3", "4", "5", "6", "7", "8", "9":
		s.typed = typed + key
	case "backspace":
		s.typed = typed[:max(0, len(typed)-1)]
	case "right", "l", " ", "enter":
		switch {
		case typed != "" && key == "enter":
			s.goToAccess(typed)
		case s.now().isWhole():
			s.goTo(s.step + 1)
		default:
			s.goTo(s.step)
		}
	case "left", "h":
		s.goTo(s.step - 1)
	case "down", "j", ".":
		s.nextCycle()
	case "up", "k", ",":
		s.previousCycle()
	case "n":
		s.seekEviction(+1)
	case "p", "N":
		s.seekEviction(-1)
	case "home", "g":
		s.goTo(0)
	case "end", "G":
		s.goTo(len(s.steps) - 1)
	case "pgdn", "f":
		s.top, s.scrolled = s.top+s.page, true
	case "pgup", "b":
		s.top, s.scrolled = s.top-s.page, true
	}
	return false
}

// goTo shows the end of a step, if there is such a step.
func (s *Stepper) goTo(step int) bool {
	switch {
	case step < 0:
		s.notice = "This is the first access."
	case step >= len(s.steps) && s.recording.Cut:
		s.notice = fmt.Sprintf("No more are loaded. Go on with --accesses %d-", s.steps[len(s.steps)-1].Access+1)
	case step >= len(s.steps):
		s.notice = "This is the last access."
	default:
		s.step, s.index, s.scrolled = step, len(s.steps[step].Cycles), false
		return true
	}
	return false
}

func (s *Stepper) nextCycle() {
	if !s.now().isWhole() {
		s.index, s.scrolled = s.index+1, false
	} else if s.goTo(s.step + 1) {
		s.index = 0
	}
}

func (s *Stepper) previousCycle() {
	if s.index > 0 {
		s.index, s.scrolled = s.index-1, false
	} else {
		s.goTo(s.step - 1)
	}
}

func (s *Stepper) seekEviction(direction int) {
	step := s.step + direction
	if direction > 0 && !s.now().isWhole() {
		step = s.step
	}
	for ; step >= 0 && step < len(s.steps); step += direction {
		if s.steps[step].Evicted != "" {
			s.goTo(step)
			return
		}
	}
	s.notice = "There is no other eviction in that direction."
	if direction > 0 && s.recording.Cut {
		s.goTo(len(s.steps))
	}
}

func (s *Stepper) goToAccess(digits string) {
	access, _ := strconv.ParseUint(digits, 10, 64) // too large a number gives the largest
	byAccess := func(step replay.Step, access uint64) int { return cmp.Compare(step.Access, access) }
	step, found := slices.BinarySearchFunc(s.steps, access, byAccess)
	if s.goTo(min(step, len(s.steps)-1)); !found {
		s.notice = fmt.Sprintf("Access %s is not among those loaded; see --set and --accesses.", digits)
	}
}
