package cli

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb/prove"
)

const mostSetsTried = 1 << 12 // for a default that both policies take

type proveFlags struct {
	cache   cacheFlags
	timeout timeLimit
}

// proveJSON is what `wayout prove --json` prints.
type proveJSON struct {
	Verdict prove.Verdict `json:"verdict"`
	Method  string        `json:"method"`

	A               string `json:"a"`
	B               string `json:"b"`
	Sets            int    `json:"sets"`
	Ways            int    `json:"ways"`
	WriteThrough    bool   `json:"write_through"`
	NoWriteAllocate bool   `json:"no_write_allocate"`
	AnySets         bool   `json:"any_sets"`

	*counterexampleJSON

	Depth  int   `json:"depth"`
	States int   `json:"states"`
	Random int64 `json:"random_accesses"`
	Facts  int   `json:"facts"`
}

type counterexampleJSON struct {
	Trace    []uint64 `json:"trace"`
	Writes   []int    `json:"writes"` // the accesses that are writes, from 1
	Victims  [2]int   `json:"victims"`
	Shortest bool     `json:"shortest"`
}

func init() { commands = append(commands, (*app).proveCommand) }

func (a *app) proveCommand() *cobra.Command {
	f := proveFlags{timeout: timeLimit(30 * time.Second)}
	cmd := &cobra.Command{
		Use:   "prove SPEC_A SPEC_B",
		Short: "Prove that two policies pick the same victims, or show a trace on which they differ",
		Long: `Decide whether two policies pick the same victims on every trace of reads and writes.

  same     there is a proof (exit status 0)
  differs  a trace tells them apart, and is shown (exit status 1)
  unknown  time ran out; says how far the search got (exit status 1)`,
		Example: `  wayout prove 2dpr:r=rank,fbits=3 2dpr:r=rank,fbits=8 --ways 10
  wayout prove plru lru --ways 4
  wayout prove lfu:fbits=4 lfu:fbits=4,overflow=wrap --ways 4 --json`,
		RunE: func(_ *cobra.Command, args []string) error { return a.prove(args, &f) },
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.Var(&f.cache.ways, "ways", "ways in a set (default 8)")
	flags.Var(&f.cache.sets, "sets", "sets, a power of two (default 1, or the fewest that both policies take)")
	flags.StringVar(&f.cache.write, "write", "back", "when writes reach memory: `back|through`")
	flags.BoolVar(&f.cache.noWriteAllocate, "no-write-allocate", false, "a write miss fills no line")
	flags.Var(&f.timeout, "timeout", "give up after this long: seconds, or a time such as 500ms or 2m")
	return cmd
}

func (a *app) prove(args []string, f *proveFlags) error {
	if len(args) != 2 {
		return fmt.Errorf("found %s, expected two policies, as in `wayout prove plru lru --ways 4`", plural(len(args), "argument"))
	}
	specs, err := a.specs(&f.cache, args...)
	if err != nil {
		return err
	}
	config, err := f.cache.geometry(true)
	if err != nil {
		return err
	}
	if f.cache.sets == 0 {
		config.Sets = fewestSets(config, specs)
	}
	config.Policy = specs[0]

	running, stop := interruptible()
	defer stop()
	ctx, cancel := context.WithTimeout(running, time.Duration(f.timeout))
	defer cancel()
	r, err := prove.Compare(ctx, config, specs[1])
	if running.Err() != nil {
		return errInterrupted
	}
	if err != nil {
		return err
	}
	err = a.print(newProveJSON(config, specs[1], r), func() { a.printProof(config, specs[1], r, &f.timeout) })
	if err == nil && r.Verdict != prove.Same {
		return errNo
	}
	return err
}

// fewestSets returns the fewest sets that all the policies take. If there is
// no such number, it returns one at which too few sets are not the complaint.
func fewestSets(config sets.Config, specs []sets.Spec) int {
	for _, config.Policy = range specs {
		for config.Check() != nil && config.Sets < mostSetsTried && config.Ways <= sets.MaxCircuitWays {
			config.Sets *= 2
		}
	}
	return config.Sets
}

func newProveJSON(config sets.Config, other sets.Spec, r prove.Result) proveJSON {
	j := proveJSON{
		Verdict: r.Verdict, Method: r.Method, A: config.Policy.String(), B: other.String(),
		Sets: config.Sets, Ways: config.Ways, WriteThrough: config.WriteThrough, NoWriteAllocate: config.NoWriteAllocate,
		AnySets: r.AnySets, Depth: r.Depth, States: r.States, Random: r.Random, Facts: r.Facts,
	}
	if r.Verdict == prove.Differs {
		j.counterexampleJSON = &counterexampleJSON{Writes: []int{}, Victims: r.Trace[len(r.Trace)-1].Ways, Shortest: r.Shortest}
		for i, access := range r.Trace {
			j.Trace = append(j.Trace, access.Block)
			if access.Write {
				j.Writes = append(j.Writes, i+1)
			}
		}
	}
	return j
}

// timeLimit is a flag for a length of time. A plain number is seconds.
type timeLimit time.Duration

func (t *timeLimit) String() string { return time.Duration(*t).String() }
func (t *timeLimit) Type() string   { return "TIME" }

func (t *timeLimit) Set(text string) error {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	limit, err := time.ParseDuration(text)
	if err != nil || limit <= 0 {
		return errors.New("expected a time above 0, such as 30, 500ms or 2m")
	}
	*t = timeLimit(limit)
	return nil
}
