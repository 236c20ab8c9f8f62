package replay

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb/internal/harness"
	"github.com/wayout/wayout/traces"
)

const (
	defaultLimit  = 1000 // steps
	maxBytes      = 256 << 20
	maxWholeLines = 32 // see Step.Cache
)

// selection picks the accesses that the options ask for, and keeps their steps.
type selection struct {
	*Recording
	config  sets.Config
	options Options
	label   func(address uint64) string

	fed   uint64   // accesses
	bytes int      // that the recording takes, roughly
	whole []*State // see Step.Cache
}

func newSelection(config sets.Config, trace *traces.Reader, options Options) *selection {
	options.First, options.Last = max(options.First, 1), cmp.Or(options.Last, math.MaxUint64)
	options.Limit = cmp.Or(options.Limit, defaultLimit)
	label := trace.Label
	if config.Processes > 1 {
		label = func(address uint64) string {
			return fmt.Sprintf("p%d:%s", harness.ProcessOf(config, address), trace.Label(address))
		}
	}
	block := func(set int, tag uint64) string {
		return label((tag<<config.SetBits() | uint64(set)) << config.OffsetBits())
	}
	recording := &Recording{Set: options.Set, block: block}
	return &selection{Recording: recording, config: config, options: options, label: label}
}

// nextChosen counts the accesses up to and including the next to record, or else all.
func (s *selection) nextChosen(accesses []traces.Access) (count int, chosen bool) {
	if s.Cut || s.fed >= s.options.Last || s.fed+uint64(len(accesses)) < s.options.First {
		return len(accesses), false
	}
	skip := int(max(s.options.First-1, s.fed) - s.fed)
	window := accesses[skip:min(uint64(len(accesses)), s.options.Last-s.fed)]
	if s.Set == AllSets {
		return skip + 1, true
	}
	if i := slices.IndexFunc(window, func(a traces.Access) bool { return s.config.SetOf(a.Address) == s.Set }); i >= 0 {
		return skip + i + 1, true
	}
	return len(accesses), false
}

// hasRoom is asked before each step, and cuts the recording if there is none.
func (s *selection) hasRoom() bool {
	s.Cut = s.options.Each == nil && (len(s.Steps) == s.options.Limit || s.bytes > maxBytes)
	return !s.Cut
}

// startCache reads every set before the first step, if the cache is drawn whole.
func (s *selection) startCache(read func(set int) *State) {
	if s.whole == nil && s.Set == AllSets && s.config.Sets*s.config.Ways <= maxWholeLines {
		for set := range s.config.Sets {
			s.whole = append(s.whole, read(set))
		}
	}
}

// count scores the next access of the trace.
func (s *selection) count(hit bool) {
	switch s.Accesses++; {
	case s.Accesses <= s.options.Warmup:
		s.Warmup++
	case hit:
		s.Hits++
	}
}

func (s *selection) keep(step Step) error {
	step.Warmup = step.Access <= s.options.Warmup
	if s.whole != nil {
		s.whole[step.Set] = step.After
		step.Cache = slices.Clone(s.whole)
	}
	if s.options.Each != nil {
		return s.options.Each(s.Recording, step)
	}
	s.Steps = append(s.Steps, step)
	return nil
}

func (s *State) size() int { return 48*len(s.Lines) + 8*len(s.Values) }
