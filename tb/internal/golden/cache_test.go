package golden

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestWritePolicies(t *testing.T) {
	trace := letters("a A B b C", 1)
	hit, fill := Outcome{Hit: true}, Outcome{}
	clean := func(block uint64) Outcome { return Outcome{Evicts: true, Evicted: block} }
	dirty := func(block uint64) Outcome { return Outcome{Evicts: true, Evicted: block, Writeback: true} }

	c := Config{Policy: "lru", Sets: 1, Ways: 1}
	assert.Equal(t, []Outcome{fill, hit, dirty('A'), hit, dirty('B')}, run(t, c, trace))
	c.NoWriteAllocate = true
	assert.Equal(t, []Outcome{{Way: -1}, fill, clean('A'), hit, dirty('B')}, run(t, c, trace))
	c.NoWriteAllocate, c.WriteThrough = false, true
	assert.Equal(t, []Outcome{fill, hit, clean('A'), hit, clean('B')}, run(t, c, trace))
}

func TestAll64BitsOfABlockCount(t *testing.T) {
	trace := reads(0, math.MaxUint64, 0xf, 0x10000000f)
	for _, ways := range []int{4, 100} {
		outcomes := run(t, config("lru", 1, ways), append(trace, trace...))
		assert.Zero(t, hits(outcomes[:4]))
		assert.Equal(t, 4, hits(outcomes[4:]))
	}
}

func TestNewRefuses(t *testing.T) {
	for message, c := range map[string]Config{
		`policy "best" has no golden model`:                                     config("best", 1, 1),
		"found 0 sets, expected a power of two from 1 to 16777216":              config("lru", 0, 1),
		"found 3 sets, expected a power of two from 1 to 16777216":              config("lru", 3, 1),
		"found 33554432 sets, expected a power of two from 1 to 16777216":       config("lru", 1<<25, 1),
		"found 0 ways, expected 1 to 4194304":                                   config("lru", 1, 0),
		"found 4194305 ways, expected 1 to 4194304":                             config("lru", 1, 1<<22+1),
		"found 16777216 sets of 5 ways, expected at most 67108864 lines in all": config("lru", 1<<24, 5),
		"2dpr needs at least 4 ways, found 3":                                   config("2dpr", 1, 3),
		"drrip needs at least 4 sets, found 2":                                  config("drrip", 2, 4),
		"slru needs more ways than protected=4, found 4":                        config("slru:protected=4", 1, 4),
	} {
		_, err := New(c)
		assert.EqualError(t, err, message)
	}
}

func TestOnlyOPTNeedsTheFuture(t *testing.T) {
	for _, policy := range allPolicies() {
		cache, err := New(config(policy, 4, 4))
		require.NoError(t, err)
		assert.Equal(t, policy == "opt", cache.NeedsFuture(), policy)

		cache.Foresee([]uint64{1})
		cache.Access(1, false)
		if policy == "opt" {
			assert.PanicsWithValue(t, "golden: opt was given an access that Foresee did not announce",
				func() { cache.Access(1, false) })
		}
	}
}
