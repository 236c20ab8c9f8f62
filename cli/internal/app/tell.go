package app

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/rtl/sim"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/traces"
)

// Tell prints a message on standard error.
func (a *Env) Tell(format string, args ...any) {
	fmt.Fprintf(a.Stderr, "wayout: "+format+"\n", args...)
}

// TellAbout reports what was skipped or assumed, once the trace has been read.
func (a *Env) TellAbout(trace *traces.Reader, cache sets.Config, accesses uint64) {
	notes := trace.Notes()
	if trace.Names() && cache.Sets > 1 {
		notes = append(notes, "names go to sets 0, 1, 2 and so on in the order in which they first appear")
	}
	namesStream := func(note string) bool { return strings.Contains(note, "--stream") }
	if accesses == 0 && !slices.ContainsFunc(notes, namesStream) {
		notes = append(notes, words.NothingCounted(0))
	}
	for _, note := range notes {
		a.Tell("%s: %s", trace.Name(), note)
	}
}

// TellAboutCounts is TellAbout for a command whose counts leave out a warm-up.
func (a *Env) TellAboutCounts(trace *traces.Reader, cache sets.Config, warmup, counted uint64) {
	a.TellAbout(trace, cache, warmup+counted)
	if warmup > 0 && counted == 0 {
		a.Tell("%s: %s", trace.Name(), words.NothingCounted(warmup))
	}
}

// TellIfInterpreted is for a command that has run a circuit on the engine of that name, or the fastest there is.
func (a *Env) TellIfInterpreted(engine string) {
	if err := sim.CheckCompiler(); err != nil && (engine == "" || engine == "rtl") {
		a.Tell("%v, so this ran on the slower interp engine", err)
	}
}
