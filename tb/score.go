package tb

import (
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb/internal/harness"
	"github.com/wayout/wayout/traces"
)

// score counts the outcomes of one level.
type score struct {
	config    sets.Config
	counts    Counts
	lastCycle uint64
	processes []Process

	warmupAccesses, warmupCycles uint64

	verify    harness.Sink   // or nil; it sees prefetches too
	listeners []harness.Sink // they see only accesses

	prefetches Prefetches
	unused     map[uint64]bool // lines that were prefetched and not yet hit
}

func newScore(config sets.Config, classify bool) (*score, error) {
	s := &score{config: config, unused: map[uint64]bool{}}
	if classify {
		s.counts.Causes = &Causes{}
		classifier, err := newClassifier(config, s.counts.Causes)
		if err != nil {
			return nil, err
		}
		s.listeners = append(s.listeners, classifier)
	}
	return s, nil
}

func (s *score) countProcesses(names []string) {
	for _, name := range names {
		s.processes = append(s.processes, Process{Name: name})
	}
}

// endWarmup forgets all that has been counted so far.
func (s *score) endWarmup() {
	s.warmupAccesses, s.warmupCycles = s.counts.Accesses, s.lastCycle
	s.counts = Counts{Causes: s.counts.Causes}
	if s.counts.Causes != nil {
		*s.counts.Causes = Causes{} // in place, since the classifier holds it too
	}
	for i, process := range s.processes {
		s.processes[i] = Process{Name: process.Name}
	}
	s.prefetches = Prefetches{}
	clear(s.unused)
}

func (s *score) add(accesses []traces.Access, outcomes []harness.Outcome) error {
	if len(outcomes) == 0 {
		return nil
	}
	if s.verify != nil {
		if err := s.verify(accesses, outcomes); err != nil {
			return err
		}
	}
	s.lastCycle = outcomes[len(outcomes)-1].Cycle
	s.counts.add(accesses, outcomes)
	if s.processes != nil {
		s.addByProcess(accesses, outcomes)
	}
	if s.config.Prefetch > 0 {
		accesses, outcomes = s.takeOutPrefetches(accesses, outcomes)
	}
	for _, listen := range s.listeners {
		if err := listen(accesses, outcomes); err != nil {
			return err
		}
	}
	return nil
}

func (c *Counts) add(accesses []traces.Access, outcomes []harness.Outcome) {
	sum := *c // a local copy can stay in registers
	for i := range outcomes {
		outcome, write := &outcomes[i], one(accesses[i].Write)
		sum.Accesses += one(!outcome.Prefetch)
		sum.Writes += write
		sum.Hits += one(outcome.Hit) &^ one(outcome.Prefetch)
		sum.WriteMisses += write &^ one(outcome.Hit)
		sum.Evictions += one(outcome.Evicts)
		sum.Writebacks += one(outcome.Writeback)
	}
	*c = sum
	c.derive()
}

func (c *Counts) derive() {
	c.Misses = c.Accesses - c.Hits
	c.ReadMisses = c.Misses - c.WriteMisses
	c.HitRatio = float64(c.Hits) / float64(max(1, c.Accesses))
}

// needsOutcomes reports whether the score needs more than a harness's totals.
func (s *score) needsOutcomes() bool {
	return s.verify != nil || s.listeners != nil || s.processes != nil || s.config.Prefetch > 0
}

func (s *score) setTotals(t harness.Totals) {
	s.lastCycle = t.LastCycle
	s.counts = Counts{
		Accesses: t.Accesses, Writes: t.Writes, Hits: t.Accesses - t.Misses,
		WriteMisses: t.WriteMisses, Evictions: t.Evictions, Writebacks: t.Writebacks,
	}
	s.counts.derive()
}

// one counts without a branch, which a trace would make hard to predict.
func one(b bool) uint64 {
	if b {
		return 1
	}
	return 0
}

func (s *score) addByProcess(accesses []traces.Access, outcomes []harness.Outcome) {
	for i, outcome := range outcomes {
		asking := harness.ProcessOf(s.config, accesses[i].Address)
		s.processes[asking].add(accesses[i:i+1], outcomes[i:i+1])
		if owner := harness.ProcessOf(s.config, outcome.Evicted); outcome.Evicts && owner != asking {
			s.processes[owner].Lost++
		}
	}
}

// takeOutPrefetches counts them, and returns the rest.
func (s *score) takeOutPrefetches(
	accesses []traces.Access, outcomes []harness.Outcome,
) (rest []traces.Access, theirs []harness.Outcome) {
	for i, outcome := range outcomes {
		line := accesses[i].Address >> s.config.OffsetBits()
		if outcome.Evicts {
			delete(s.unused, outcome.Evicted>>s.config.OffsetBits())
		}
		switch {
		case outcome.Prefetch && outcome.Hit:
			s.prefetches.Redundant++
		case outcome.Prefetch:
			s.prefetches.Issued++
			s.unused[line] = true
		default:
			s.prefetches.Used += one(s.unused[line])
			delete(s.unused, line)
			rest, theirs = append(rest, accesses[i]), append(theirs, outcome)
		}
	}
	s.prefetches.Wasted = s.prefetches.Issued - s.prefetches.Used
	return rest, theirs
}

// traffic is what this level asks of the one behind it.
func (s *score) traffic() Traffic {
	t := Traffic{LineReads: s.counts.Misses + s.prefetches.Issued, LineWrites: s.counts.Writebacks}
	if s.config.NoWriteAllocate {
		t.LineReads -= s.counts.WriteMisses
		t.WordWrites = s.counts.WriteMisses
	}
	if s.config.WriteThrough {
		t.WordWrites = s.counts.Writes
	}
	return t
}
