// Package flagset has the flags that several commands share: those of a cache and of a trace.
package flagset

import (
	"cmp"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/internal/words"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/traces"
)

// Cache describes a cache. A number is 0 until it is given.
type Cache struct {
	Policies             []string
	Sets, ways, addrBits Count
	Line, Size           Size
	write                string
	noWriteAllocate      bool
	Processes            Count
	levels               [2]level // L2 and L3
	prefetch             string
}

// AddTo adds -p, with the given help, and the flags of AddGeometry.
func (f *Cache) AddTo(cmd *cobra.Command, policyUsage string) {
	cmd.Flags().StringArrayVarP(&f.Policies, "policy", "p", nil, policyUsage)
	f.AddGeometry(cmd)
}

// AddGeometry adds the flags of one cache, without its policy.
func (f *Cache) AddGeometry(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.Var(&f.Sets, "sets", "sets, a power of two (default 64; 1 for block numbers)")
	flags.Var(&f.ways, "ways", "ways in a set (default 8)")
	flags.Var(&f.Line, "line", "line size, a power of two (default 64; 1 for block numbers)")
	flags.Var(&f.Size, "size", "cache size such as 32KiB, instead of --sets")
	flags.Var(&f.addrBits, "addr-bits", "width of an address (default 64)")
	flags.StringVar(&f.write, "write", "back", "when writes reach memory: `back|through`")
	flags.BoolVar(&f.noWriteAllocate, "no-write-allocate", false, "a write miss fills no line")
}

// Geometry returns the cache without its policy.
func (f *Cache) Geometry(blockNumbers bool) (sets.Config, error) {
	defaultSets := usualSets
	if blockNumbers {
		defaultSets = 1
	}
	c := sets.Config{
		Sets:     cmp.Or(int(f.Sets), defaultSets),
		Ways:     cmp.Or(int(f.ways), usualWays),
		Line:     cmp.Or(int(f.Line), UsualLine(blockNumbers)),
		AddrBits: int(f.addrBits), Processes: int(f.Processes),
		WriteThrough: f.write == "through", NoWriteAllocate: f.noWriteAllocate,
	}
	if c.AddrBits == 64 {
		c.AddrBits = 0 // as by default, which leaves room to number the processes
	}
	if f.write != "back" && f.write != "through" {
		return c, fmt.Errorf("found --write %q, expected back or through", f.write)
	}
	if f.Size != 0 {
		count, err := setsIn("--size", f.Size, c)
		if err != nil {
			return c, err
		}
		if f.Sets != 0 && c.Sets != count {
			return c, fmt.Errorf("found --sets %d, but --size %s makes %d; give one of the two", c.Sets, &f.Size, count)
		}
		c.Sets = count
	}
	return c, c.CheckGeometry()
}

// setsIn returns how many sets a size makes.
func setsIn(flag string, total Size, c sets.Config) (int, error) {
	count := int(total) / c.Ways / c.Line
	if count*c.Ways*c.Line != int(total) || count&(count-1) != 0 {
		ways, line := words.Count(c.Ways, "way"), words.Count(c.Line, "byte")
		return 0, fmt.Errorf("found %s %s, expected a power of two times a set of %s of %s", flag, &total, ways, line)
	}
	return count, nil
}

// AddProcesses is for a command that has no trace to count them in.
func (f *Cache) AddProcesses(cmd *cobra.Command) {
	cmd.Flags().Var(&f.Processes, "processes", "processes that share the cache (default 1)")
}

// MemorySystemFor is MemorySystem for a command that runs a trace.
func (f *Cache) MemorySystemFor(a *app.Env, trace *traces.Reader) (sets.Config, error) {
	f.Processes = Count(len(trace.Processes()))
	return f.MemorySystem(a, trace.BlockNumbers())
}

// ConfigFor is Config for a command that runs a trace.
func (f *Cache) ConfigFor(a *app.Env, trace *traces.Reader) (sets.Config, error) {
	f.Processes = Count(len(trace.Processes()))
	return f.Config(a, trace.BlockNumbers())
}

// Config returns the cache of a command that takes one policy.
func (f *Cache) Config(a *app.Env, blockNumbers bool) (sets.Config, error) {
	specs, err := f.Specs(a)
	if err != nil {
		return sets.Config{}, err
	}
	if len(specs) > 1 {
		return sets.Config{}, fmt.Errorf("found %d policies, expected one; `wayout compare` takes several", len(specs))
	}
	c, err := f.MemorySystem(a, blockNumbers)
	if err != nil {
		return c, err
	}
	c.Policy = specs[0]
	return c, c.Check()
}

// The defaults of --sets, for a trace of addresses, and of --ways.
const usualSets, usualWays = 64, 8

// UsualLine is the default of --line.
func UsualLine(blockNumbers bool) int {
	if blockNumbers {
		return 1
	}
	return 64
}
