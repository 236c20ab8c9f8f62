package golden

import "fmt"

// These limits let an int32 number every line.
const (
	maxSets  = 1 << 24
	maxWays  = 1 << 22
	maxLines = 1 << 26
)

// Params supplies a policy's parameters. The models trust its values: the
// implementation applies the defaults and checks the ranges.
type Params interface {
	// Int returns a number, such as rbits=8.
	Int(name string) int
	// Ints returns a list, such as l3=3/6.
	Ints(name string) []int
	// Word returns a choice, such as overflow=wrap.
	Word(name string) string
	// Given reports whether the user set the parameter. The models ask where
	// the default depends on the way count, and work that default out themselves.
	Given(name string) bool
}

// Config describes a cache. Unless it says otherwise, the cache writes back
// and allocates on a write miss.
type Config struct {
	Policy string // a name without parameters, such as "2dpr"
	Params Params // may be nil only if the policy has no parameters
	Sets   int    // a power of two, at most 2^24
	Ways   int    // at most 2^22, and Sets × Ways at most 2^26

	WriteThrough    bool // no line is ever dirty
	NoWriteAllocate bool // a write miss changes nothing

	// Processes share the cache; 0 means 1. A block belongs to process block >> ProcessShift.
	Processes, ProcessShift int
}

// percent returns that many hundredths of the ways, rounded down.
func (c Config) percent(n int) int { return c.Ways * n / 100 }

// share returns the number of ways that a parameter gives as a percentage.
func (c Config) share(param string) int { return c.percent(c.Params.Int(param)) }

// Outcome is what one access did.
type Outcome struct {
	Evicted   uint64 // the block that went, if Evicts
	Way       int32  // the way hit or filled; -1 for a write miss without allocation
	Hit       bool
	Evicts    bool
	Writeback bool // the block that went was dirty
}

// Cache is one level of cache under one policy. It is not safe for concurrent use.
type Cache struct {
	config   Config
	policy   policy
	tags     tags
	dirty    table[bool]
	filled   []int32 // ways in use in each set; they fill in order and never empty
	accesses int     // finished so far, in all sets
}

// New returns an empty cache.
func New(c Config) (*Cache, error) {
	switch {
	case !Has(c.Policy):
		return nil, fmt.Errorf("policy %q has no golden model", c.Policy)
	case c.Sets < 1 || c.Sets > maxSets || c.Sets&(c.Sets-1) != 0:
		return nil, fmt.Errorf("found %d sets, expected a power of two from 1 to %d", c.Sets, maxSets)
	case c.Ways < 1 || c.Ways > maxWays:
		return nil, fmt.Errorf("found %d ways, expected 1 to %d", c.Ways, maxWays)
	case c.Ways > maxLines/c.Sets:
		return nil, fmt.Errorf("found %d sets of %d ways, expected at most %d lines in all", c.Sets, c.Ways, maxLines)
	}
	cache := &Cache{
		config: c,
		tags:   newTags(c.Sets, c.Ways),
		dirty:  perWay[bool](c),
		filled: make([]int32, c.Sets),
	}
	var err error
	if cache.policy, err = models[c.Policy](c, cache); err != nil {
		return nil, err
	}
	return cache, nil
}

// Access reads or writes one block.
func (c *Cache) Access(block uint64, write bool) Outcome {
	set := int(block & uint64(c.config.Sets-1))
	dirties := write && !c.config.WriteThrough

	var out Outcome
	switch way, found := c.tags.find(set, block); {
	case found:
		out = Outcome{Hit: true, Way: int32(way)}
		if dirties {
			c.dirty.of(set)[way] = true
		}
		c.policy.hit(set, way)
	case write && c.config.NoWriteAllocate:
		out = Outcome{Way: -1}
	default:
		out = c.allocate(set, block, dirties)
	}
	c.accesses++
	return out
}

// Find returns the way that holds a block, if one does. It changes nothing.
func (c *Cache) Find(block uint64) (way int, found bool) {
	return c.tags.find(int(block&uint64(c.config.Sets-1)), block)
}

// allocate brings a missing block into its set.
func (c *Cache) allocate(set int, block uint64, dirty bool) Outcome {
	var out Outcome
	way := int(c.filled[set])
	if way < c.config.Ways {
		c.filled[set]++
	} else {
		way = c.policy.evict(set, block)
		out = Outcome{Evicts: true, Evicted: c.tags.block(set, way), Writeback: c.dirty.of(set)[way]}
		c.tags.remove(set, way)
	}
	c.tags.put(set, way, block)
	c.dirty.of(set)[way] = dirty
	c.policy.fill(set, way)
	out.Way = int32(way)
	return out
}

// NeedsFuture reports whether [Cache.Foresee] must be called before the first
// access. It is true for opt.
func (c *Cache) NeedsFuture() bool {
	_, needs := c.policy.(oracle)
	return needs
}

// Foresee tells a policy that needs the future every block that [Cache.Access]
// will be given, in order; for other policies it does nothing. Call it before
// the first access. Such a policy panics if it is led past the end of blocks.
//
// The cache keeps 4 bytes an access, and does not keep blocks. While Foresee
// runs it also holds a map entry for each distinct block.
func (c *Cache) Foresee(blocks []uint64) {
	if o, needs := c.policy.(oracle); needs {
		o.foresee(blocks)
	}
}
