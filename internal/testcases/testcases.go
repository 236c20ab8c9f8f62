// Package testcases draws random caches and traffic for tests.
package testcases

import (
	"math/rand/v2"
	"strconv"
	"strings"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/traces"
)

// Config draws a cache with the given ways, and parameters from the policy's
// own declarations: mostly small ones, so that counters run out of bits.
// It returns false if the policy refuses that many ways.
func Config(random *rand.Rand, p sets.Policy, ways int) (sets.Config, bool) {
	c := sets.Config{
		Sets: 1 << random.IntN(3), Ways: ways, Line: 1 << random.IntN(7), AddrBits: 20 + random.IntN(45),
		WriteThrough: random.IntN(3) == 0, NoWriteAllocate: random.IntN(3) == 0,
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
			if more := append(settings, param.Name+"="+value(random, param, ways)); accepts(more) { //nolint:gocritic // more is a trial
				settings = more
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

// Traffic mixes hot blocks, loops, scans and noise, in bursts to one set or to many.
func Traffic(random *rand.Rand, c sets.Config, count int) []traces.Access {
	tags := make([]uint64, 3*c.Ways+1)
	for i := 1; i < len(tags); i++ {
		tags[i] = random.Uint64() >> (64 - c.TagBits())
	}
	var accesses []traces.Access
	for len(accesses) < count {
		start, span := random.IntN(len(tags)), 1+random.IntN([]int{3, c.Ways + 2, len(tags)}[random.IntN(3)])
		set, spread, inOrder := random.IntN(c.Sets), random.IntN(4) == 0, random.IntN(2) == 0
		if random.IntN(2) == 0 {
			set %= 3 // so that some sets of a large cache fill
		}
		for step := range 1 + random.IntN(4*span) {
			if !inOrder {
				step = random.IntN(span)
			}
			if spread {
				set = random.IntN(c.Sets)
			}
			block := tags[(start+step%span)%len(tags)]*uint64(c.Sets) + uint64(set)
			address := block*uint64(c.Line) + random.Uint64N(uint64(c.Line))
			accesses = append(accesses, traces.Access{Address: address, Write: random.IntN(4) == 0})
		}
	}
	return accesses[:count]
}
