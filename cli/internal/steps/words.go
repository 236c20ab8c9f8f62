package steps

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wayout/wayout/internal/screen"
	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/tb/replay"
)

func (g *grid) noteFields(s slot) {
	var names []string
	if s.kind == "way" {
		names = []string{"block"}
	}
	for _, register := range s.registers {
		names = append(names, g.recording.Registers[register].Field)
	}
	text := screen.Safe(fmt.Sprintf("A %s shows: %s.", s.kind, strings.Join(names, ", ")))
	if len(s.registers) > 0 && !slices.Contains(g.fields, text) {
		g.fields = append(g.fields, text)
	}
}

// legend says how to read the table.
func (g *grid) legend(cycles bool) []string {
	when, marks := "after its access", "= hit, + filled an empty way, > replaced the victim, * dirty, w write"
	if cycles {
		when, marks = "during its cycle, or after its access", marks+", ? named by the policy"
	}
	column := append([]string{"A column is the state " + when + "."}, g.fields...)
	lines := []string{strings.Join(column, " "), "Marks: " + marks + "."}
	if g.Split {
		lines = append(lines, g.splitLegend())
	}
	return lines
}

func (g *grid) place(step *replay.Step) string {
	if g.Config.Sets > 1 {
		return fmt.Sprintf("way %d of set %d", step.Way, step.Set)
	}
	return fmt.Sprint("way ", step.Way)
}

// eviction says why a step's victim went.
func (g *grid) eviction(step *replay.Step) string {
	text := fmt.Sprintf("access %d: %s evicts %s from %s", step.Access, step.Address, step.Evicted, g.place(step))
	if step.Writeback {
		text += " and writes it back"
	}
	if step.Why != "" {
		text += ": " + step.Why
	}
	return screen.Safe(text + ".")
}

// tally counts the steps that were shown, and those of a warm-up apart.
type tally struct{ warmup, accesses, hits, evictions uint64 }

func (t *tally) add(step *replay.Step) {
	if step.Warmup {
		t.warmup++
		return
	}
	t.accesses++
	if step.Hit {
		t.hits++
	}
	if step.Evicted != "" {
		t.evictions++
	}
}

func (t tally) String() string { return words.Count(t.accesses, "access") + ": " + t.score() }

func (t tally) score() string {
	hits, misses := words.Count(t.hits, "hit"), words.Count(t.accesses-t.hits, "miss")
	return hits + ", " + misses + ", " + words.Count(t.evictions, "eviction")
}

// summary adds the whole trace's score, if only a part was shown.
func (t tally) summary(r *replay.Recording) string {
	shown := t.String() + words.AfterWarmup(t.warmup)
	if t.warmup+t.accesses == r.Accesses {
		return shown + "."
	}
	return fmt.Sprintf("Showed %s. The whole trace has %s and %s%s.",
		shown, words.Count(r.Counted(), "access"), words.Count(r.Hits, "hit"), words.AfterWarmup(r.Warmup))
}
