package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wayout/wayout/internal/table"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb/prove"
)

const (
	proofHeadRows, proofTailRows = 24, 16 // of a long counterexample, once repeats are folded
	longestProofRefs             = 80     // accesses in a command to paste
)

func (a *app) printProof(config sets.Config, other sets.Spec, r prove.Result, timeout *timeLimit) {
	a.printf("policies  %s and %s\ncache     %s\n\n", config.Policy, other, describeCache(config))
	switch r.Verdict {
	case prove.Same:
		a.printf("same: they pick the same victims on every trace of reads and writes.\n%s\n", describeProof(r))
		if r.AnySets {
			a.printf("Each set decides alike and on its own, so this holds for any number of sets.\n")
		} else {
			a.printf("This is proved for %s only; choose others with --sets.\n", plural(config.Sets, "set"))
		}
	case prove.Differs:
		a.printCounterexample(config, other, r)
	default:
		a.printf("unknown: there is neither a proof nor a difference after %s; --timeout gives more time.\n", timeout)
		a.printf("No trace of up to %d accesses tells them apart (%s searched), nor did %d random accesses.\n",
			r.Depth, plural(r.States, "state"), r.Random)
	}
}

func describeProof(r prove.Result) string {
	switch r.Method {
	case "breadth-first search":
		return fmt.Sprintf("Proved by breadth-first search of all that they can reach together: %s.", plural(r.States, "state"))
	case "induction":
		return fmt.Sprintf("Proved by induction, from %s about their registers.", plural(r.Facts, "fact"))
	}
	return fmt.Sprintf("Proved by %s.", r.Method)
}

func (a *app) printCounterexample(config sets.Config, other sets.Spec, r prove.Result) {
	a.printf("differs: they fill different ways on the last of these %d accesses.\n", len(r.Trace))
	if r.Shortest {
		a.printf("Found by %s; no trace is shorter.\n\n", r.Method)
	} else {
		a.printf("Found by %s. There may be a shorter trace, but none of up to %d accesses.\n\n", r.Method, r.Depth)
	}
	a.printf("%s", sideBySide(config, other, r.Trace).Text())

	if len(r.Trace) > longestProofRefs || slices.ContainsFunc(r.Trace, func(a prove.Access) bool { return a.Write }) {
		a.printf("\n--json gives the whole trace in block numbers.\n")
		return
	}
	var blocks []string
	for _, access := range r.Trace {
		blocks = append(blocks, fmt.Sprint(access.Block))
	}
	flags := fmt.Sprint("--ways ", config.Ways)
	if config.Sets > 1 {
		flags += fmt.Sprint(" --sets ", config.Sets)
	}
	a.printf("\nTo run it: wayout run --refs \"%s\" %s -p %s --log -\n", strings.Join(blocks, " "), flags, config.Policy)
}

// sideBySide shows the accessed set in both caches after each access, with a
// letter for each block. A hit that repeats shares one row.
func sideBySide(config sets.Config, other sets.Spec, trace []prove.Access) table.Table {
	t := table.Table{Header: []string{"access", "block", "result", config.Policy.String(), other.String()}}
	if config.Sets > 1 {
		t.Header = slices.Insert(t.Header, 2, "set")
	}
	var starts []int // of the rows
	for i, access := range trace {
		if i == 0 || access != trace[i-1] {
			starts = append(starts, i)
		}
	}
	letters, held := map[uint64]string{}, map[uint64][]string{}
	for row, first := range starts {
		access, last := trace[first], len(trace)-1
		if row+1 < len(starts) {
			last = starts[row+1] - 1
		}
		set := access.Block % uint64(config.Sets)
		if held[set] == nil {
			held[set] = slices.Repeat([]string{"-"}, config.Ways)
		}
		if letters[access.Block] == "" {
			letters[access.Block] = blockLetters(len(letters))
		}
		letter := letters[access.Block]
		if hidden := len(starts) - proofTailRows - row; row < proofHeadRows || hidden <= 0 {
			cells := []any{accessRange(first+1, last+1), letter, describeAccess(access),
				showSet(held[set], access, 0, letter), showSet(held[set], access, 1, letter)}
			if config.Sets > 1 {
				cells = slices.Insert(cells, 2, any(set))
			}
			t.Add(cells...)
		} else if hidden == 1 {
			t.Add(accessRange(starts[proofHeadRows]+1, last+1), "...")
		}
		if way := access.Ways[0]; way >= 0 {
			held[set][way] = letter
		}
	}
	return t
}

// showSet puts the way that one policy hit or filled in brackets.
func showSet(before []string, access prove.Access, side int, letter string) string {
	var text strings.Builder
	for way, block := range before {
		if way == access.Ways[side] {
			fmt.Fprintf(&text, "[%s]", letter)
		} else {
			fmt.Fprintf(&text, " %s ", block)
		}
	}
	if way := access.Ways[side]; !access.Hit && way >= 0 && before[way] != "-" {
		text.WriteString(" evicts " + before[way])
	}
	return text.String()
}

func describeAccess(access prove.Access) string {
	text := "miss"
	if access.Hit {
		text = "hit"
	}
	if access.Write {
		return "write " + text
	}
	return text
}

func accessRange(first, last int) string {
	if first == last {
		return fmt.Sprint(first)
	}
	return fmt.Sprintf("%d-%d", first, last)
}

// blockLetters counts A to Z, then AA, AB and so on.
func blockLetters(n int) string {
	if n < 26 {
		return string(rune('A' + n))
	}
	return blockLetters(n/26-1) + blockLetters(n%26)
}
