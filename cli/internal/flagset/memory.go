package flagset

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/wayout/wayout/cli/internal/app"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
)

// level describes a cache behind the first.
type level struct {
	size          levelSize
	ways, latency Count
	policy        string
}

// levelSize is a size, or "none", which leaves the level out whatever its other flags say.
type levelSize struct {
	Size
	none bool
}

func (s *levelSize) Set(text string) error {
	if s.none = strings.TrimSpace(text) == "none"; s.none {
		return nil
	}
	return s.Size.Set(text)
}

var defaultLatencies = [2]int{4, 8} // of L2 and L3

// AddMemorySystem is for the commands that can model more than one cache alone.
func (f *Cache) AddMemorySystem(cmd *cobra.Command) {
	f.AddLevels(cmd)
	cmd.Flags().StringVar(&f.prefetch, "prefetch", "", "after a miss, fetch the next lines: `next-line[:degree=N]`")
}

// AddLevelsToReplay knows --prefetch only so that a replay can say why it refuses that.
func (f *Cache) AddLevelsToReplay(cmd *cobra.Command) {
	f.AddMemorySystem(cmd)
	cmd.Flags().Lookup("prefetch").Hidden = true
}

// AddLevels adds the flags of L2 and L3.
func (f *Cache) AddLevels(cmd *cobra.Command) {
	flags := cmd.Flags()
	for i := range f.levels {
		l, flag, name := &f.levels[i], fmt.Sprintf("l%d-", i+2), fmt.Sprint("L", i+2)
		flags.Var(&l.size, flag+"size", "add an "+name+" of this size, with the same lines; or none")
		flags.Var(&l.ways, flag+"ways", name+"'s ways (default 8)")
		flags.StringVar(&l.policy, flag+"policy", "", name+"'s policy `SPEC` (default lru)")
		usage := fmt.Sprintf("cycles that %s takes to answer a hit (default %d)", name, defaultLatencies[i])
		flags.Var(&l.latency, flag+"latency", usage)
	}
}

// MemorySystem returns the cache with any further levels, but without L1's policy.
func (f *Cache) MemorySystem(a *app.Env, blockNumbers bool) (sets.Config, error) {
	c, err := f.Geometry(blockNumbers)
	if err != nil {
		return c, err
	}
	above := &c
	for i, l := range f.levels {
		flag := fmt.Sprintf("--l%d-size", i+2)
		switch {
		case l == level{}, l.size.none:
			above = nil
			continue
		case l.size.Size == 0:
			return c, fmt.Errorf("the flags of L%d need %s", i+2, flag)
		case above == nil:
			return c, errors.New("an L3 needs an L2; give --l2-size")
		}
		next := sets.Config{
			Ways: cmp.Or(int(l.ways), usualWays), Line: c.Line, AddrBits: c.AddrBits, Processes: c.Processes,
			Latency: cmp.Or(int(l.latency), defaultLatencies[i]),
		}
		if next.Sets, err = setsIn(flag, l.size.Size, next); err != nil {
			return c, err
		}
		if next.Policy, err = policy.Parse(cmp.Or(l.policy, "lru"), a.Policies...); err != nil {
			return c, fmt.Errorf("--l%d-policy: %w", i+2, err)
		}
		above.Next, above = &next, &next
	}
	if c.Prefetch, err = prefetchDegree(f.prefetch); err != nil {
		return c, err
	}
	return c, c.CheckGeometry()
}

// prefetchDegree reads its spec as a policy's is read, with the same messages.
func prefetchDegree(text string) (int, error) {
	name, settings, _ := strings.Cut(text, ":")
	if text == "" || text == "none" {
		return 0, nil
	}
	if name != "next-line" {
		return 0, fmt.Errorf("found --prefetch %q, expected next-line or next-line:degree=N", text)
	}
	spec, err := NextLine().With(settings)
	if err != nil {
		return 0, err
	}
	return spec.Int("degree"), nil
}

// NextLine describes the prefetcher and its parameter, as if it were a policy.
func NextLine() sets.Policy {
	return sets.Policy{Name: "next-line", Params: []sets.Param{sets.NumberParam("degree", 1, 1, 64, "")}}
}
