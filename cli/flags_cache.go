package cli

import (
	"cmp"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/traces"
)

// cacheFlags describe a cache. A number is 0 until it is given.
type cacheFlags struct {
	policies             []string
	sets, ways, addrBits count
	line, size           size
	write                string
	noWriteAllocate      bool
	processes            count
	memory               memoryFlags
}

func (f *cacheFlags) addTo(cmd *cobra.Command, policyUsage string) {
	cmd.Flags().StringArrayVarP(&f.policies, "policy", "p", nil, policyUsage)
	f.addGeometry(cmd)
}

func (f *cacheFlags) addGeometry(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.Var(&f.sets, "sets", "sets, a power of two (default 64; 1 for block numbers)")
	flags.Var(&f.ways, "ways", "ways in a set (default 8)")
	flags.Var(&f.line, "line", "line size, a power of two (default 64; 1 for block numbers)")
	flags.Var(&f.size, "size", "cache size such as 32KiB, instead of --sets")
	flags.Var(&f.addrBits, "addr-bits", "width of an address (default 64)")
	flags.StringVar(&f.write, "write", "back", "when writes reach memory: `back|through`")
	flags.BoolVar(&f.noWriteAllocate, "no-write-allocate", false, "a write miss fills no line")
}

// geometry returns the cache without its policy.
func (f *cacheFlags) geometry(blockNumbers bool) (sets.Config, error) {
	defaultSets := usualSets
	if blockNumbers {
		defaultSets = 1
	}
	c := sets.Config{
		Sets: cmp.Or(int(f.sets), defaultSets), Ways: cmp.Or(int(f.ways), 8), Line: cmp.Or(int(f.line), usualLine(blockNumbers)),
		AddrBits: int(f.addrBits), Processes: int(f.processes), WriteThrough: f.write == "through", NoWriteAllocate: f.noWriteAllocate,
	}
	if c.AddrBits == 64 {
		c.AddrBits = 0 // as by default, which leaves room to number the processes
	}
	if f.write != "back" && f.write != "through" {
		return c, fmt.Errorf("found --write %q, expected back or through", f.write)
	}
	if f.size != 0 {
		count, err := setsIn("--size", f.size, c)
		if err != nil {
			return c, err
		}
		if f.sets != 0 && c.Sets != count {
			return c, fmt.Errorf("found --sets %d, but --size %s makes %d; give one of the two", c.Sets, &f.size, count)
		}
		c.Sets = count
	}
	return c, c.CheckGeometry()
}

// setsIn returns how many sets a size makes.
func setsIn(flag string, total size, c sets.Config) (int, error) {
	count := int(total) / c.Ways / c.Line
	if count*c.Ways*c.Line != int(total) || count&(count-1) != 0 {
		return 0, fmt.Errorf("found %s %s, expected a power of two times a set of %s of %s", flag, &total, words.Count(c.Ways, "way"), words.Count(c.Line, "byte"))
	}
	return count, nil
}

// addProcesses is for a command that has no trace to count them in.
func (f *cacheFlags) addProcesses(cmd *cobra.Command) {
	cmd.Flags().Var(&f.processes, "processes", "processes that share the cache (default 1)")
}

// memorySystemFor is memorySystem for a command that runs a trace.
func (a *app) memorySystemFor(f *cacheFlags, trace *traces.Reader) (sets.Config, error) {
	f.processes = count(len(trace.Processes()))
	return a.memorySystem(f, trace.BlockNumbers())
}

// configFor is config for a command that runs a trace.
func (a *app) configFor(f *cacheFlags, trace *traces.Reader) (sets.Config, error) {
	f.processes = count(len(trace.Processes()))
	return a.config(f, trace.BlockNumbers())
}

// config returns the cache of a command that takes one policy.
func (a *app) config(f *cacheFlags, blockNumbers bool) (sets.Config, error) {
	specs, err := a.specs(f)
	if err != nil {
		return sets.Config{}, err
	}
	if len(specs) > 1 {
		return sets.Config{}, fmt.Errorf("found %d policies, expected one; `wayout compare` takes several", len(specs))
	}
	c, err := a.memorySystem(f, blockNumbers)
	if err != nil {
		return c, err
	}
	c.Policy = specs[0]
	return c, c.Check()
}

// usualSets is the default of --sets for a trace of addresses.
const usualSets = 64

// usualLine is the default of --line.
func usualLine(blockNumbers bool) int {
	if blockNumbers {
		return 1
	}
	return 64
}
