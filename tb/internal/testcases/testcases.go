// Package testcases draws random caches for tests.
package testcases

import (
	"math/rand/v2"
	"strconv"
	"strings"

	"github.com/wayout/wayout/sets"
)

// Config draws a cache with the given ways, and parameters from the policy's
// own declarations: mostly small ones, so that counters run out of bits.
// It returns false if the policy refuses that many ways.
func Config(random *rand.Rand, p sets.Policy, ways int) (sets.Config, bool) {
	c := sets.Config{
		Sets: 1 << random.IntN(3), Ways: ways, Line: 1 << random.IntN(7), AddrBits: 20 + random.IntN(45),
		WriteThrough: random.IntN(3) == 0, NoWriteAllocate: random.IntN(3) == 0,
	}
	if random.IntN(2) == 0 {
		c.Processes = 1 + random.IntN(min(ways, 5))
		c.AddrBits = min(c.AddrBits, 60)
	}
	accepts := func(settings []string) bool {
		spec, err := p.With(strings.Join(settings, ","))
		c.Policy = spec
		return err == nil && c.Check() == nil
	}
	if !accepts(nil) {
		c.Sets = 4 << random.IntN(5)
	}
	var settings []string
	for _, param := range p.Params {
		tries := 10_000 * min(1, random.IntN(5)) // now and then, keep the default
		for range tries {
			setting := param.Name + "=" + value(random, param, ways)
			if accepts(append(settings, setting)) {
				settings = append(settings, setting)
				break
			}
		}
	}
	ok := accepts(settings)
	return c, ok
}

func value(random *rand.Rand, param sets.Param, ways int) string {
	if param.Words != nil {
		return param.Words[random.IntN(len(param.Words))]
	}
	numbers := make([]string, max(1, param.Count))
	for i := range numbers {
		spread := []int{2, 4, 4, 8, ways, param.Max - param.Min + 1}[random.IntN(6)]
		numbers[i] = strconv.Itoa(min(param.Max, param.Min+random.IntN(spread)))
	}
	return strings.Join(numbers, "/")
}
