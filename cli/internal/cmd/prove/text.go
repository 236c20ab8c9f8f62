package prove

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/internal/table"
	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb"
	"github.com/wayout/wayout/tb/prove"
)

const (
	headRows, tailRows = 24, 16 // of a long counterexample, once repeats are folded
	longestRefs        = 80     // accesses in a command to paste
)

func printProof(a *app.Env, p proof, opts *options) {
	a.Printf("policies  %s and %s\ncache     %s\n\n", p.config.Policy, p.other, app.DescribeCache(p.config))
	switch p.Verdict {
	case prove.Same:
		a.Printf("same: they pick the same victims on every trace of reads and writes.\n")
		a.Printf("Proved by %s.\n", describeProof(p.Result))
		if p.AnySets {
			a.Printf("This holds for any number of sets.\n")
		} else {
			a.Printf("This is proved for %s only; choose others with --sets.\n", words.Count(p.config.Sets, "set"))
		}
	case prove.Differs:
		printCounterexample(a, p, opts.output)
	default:
		a.Printf("unknown: there is neither a proof nor a difference within %s; --timeout gives more time.\n",
			&opts.timeout)
		a.Printf("No trace of up to %s tells them apart, nor did %s.\n",
			words.Count(p.Depth, "access"), words.Count(p.Random, "random access"))
	}
}

func describeProof(r prove.Result) string {
	switch r.Method {
	case "breadth-first search":
		return "breadth-first search of all that they can reach together: " + words.Count(r.States, "state")
	case "induction":
		return fmt.Sprintf("induction, from %s about their registers", words.Count(r.Facts, "fact"))
	}
	return "identical circuits: they are the same, gate for gate"
}

func printCounterexample(a *app.Env, p proof, saved string) {
	a.Printf("differs: they fill different ways on the last of these %d accesses.\n", len(p.Trace))
	if p.Shortest {
		a.Printf("Found by %s; no trace is shorter.\n\n", p.Method)
	} else {
		a.Printf("Found by %s. There may be a shorter trace, but none of up to %s.\n\n",
			p.Method, words.Count(p.Depth, "access"))
	}
	a.Printf("%s\n", sideBySide(p).Text())

	var source string
	switch hasWrite := slices.ContainsFunc(p.Trace, func(a prove.Access) bool { return a.Write }); {
	case saved != "":
		source = words.QuotePath(saved)
	case hasWrite || len(p.Trace) > longestRefs || p.config.Processes > 1:
		a.Printf("-o FILE saves this trace for `wayout run`.\n")
		return
	default:
		var refs []string
		for _, access := range p.Trace {
			refs = append(refs, fmt.Sprint(access.Block<<p.config.OffsetBits()))
		}
		source = `--refs "` + strings.Join(refs, " ") + `"`
	}
	cache := p.config
	cache.Processes = 0 // run counts them in the trace
	a.Printf("To run it:\n\n")
	for _, spec := range []sets.Spec{p.config.Policy, p.other} {
		policy := words.QuotePath(spec.String())
		a.Printf("    %s run %s %s -p %s --log -\n", app.ProgramName(), source, tb.Flags(cache), policy)
	}
}

// sideBySide shows the accessed set in both caches after each access, with a
// letter for each block. An access that repeats shares one row.
func sideBySide(p proof) table.Table {
	config, trace := p.config, p.Trace
	// row leaves out the columns that would hold one value throughout.
	row := func(access, block, process, set string, rest ...string) []string {
		cells := []string{access, block}
		if config.Processes > 1 {
			cells = append(cells, process)
		}
		if config.Sets > 1 {
			cells = append(cells, set)
		}
		return append(cells, rest...)
	}
	header := row("access", "block", "process", "set", "result", config.Policy.String(), p.other.String())
	t := table.Table{Header: header}
	var starts []int // of the rows
	for i, access := range trace {
		if i == 0 || access != trace[i-1] {
			starts = append(starts, i)
		}
	}
	letters, held := map[[2]uint64]string{}, map[uint64][]string{}
	for i, first := range starts {
		access, last := trace[first], len(trace)-1
		if i+1 < len(starts) {
			last = starts[i+1] - 1
		}
		set, block := access.Block%uint64(config.Sets), [2]uint64{uint64(access.Process), access.Block}
		if held[set] == nil {
			held[set] = slices.Repeat([]string{"-"}, config.Ways)
		}
		if letters[block] == "" {
			letters[block] = app.Lettered(len(letters))
		}
		letter := letters[block]
		if hidden := len(starts) - tailRows - i; i < headRows || hidden <= 0 {
			when, process := accessRange(first+1, last+1), fmt.Sprint(access.Process)
			inA, inB := showSet(held[set], access, 0, letter), showSet(held[set], access, 1, letter)
			t.Rows = append(t.Rows, row(when, letter, process, fmt.Sprint(set), describeAccess(access), inA, inB))
		} else if hidden == 1 {
			t.Add(accessRange(starts[headRows]+1, last+1), "...")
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
