package golden

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestNothingBeatsOPT(t *testing.T) {
	for _, ways := range []int{1, 3, 6, 12, 64, 100} {
		for _, policy := range allPolicies() {
			c, possible := smallest(policy, ways)
			if !possible {
				continue
			}
			trace := mixedTrace(uint64(ways), c.Sets*ways, 5000)
			best := hits(run(t, config("opt", c.Sets, ways), trace))
			assert.LessOrEqual(t, hits(run(t, c, trace)), best, "%s at %d ways", policy, ways)
		}
	}
}

func TestMoreWaysNeverHurtLRUOrOPT(t *testing.T) {
	trace := mixedTrace(1, 60, 4000)
	for _, policy := range []string{"lru", "opt"} {
		previous := 0
		for ways := 1; ways <= 80; ways++ {
			n := hits(run(t, config(policy, 2, ways), trace))
			require.GreaterOrEqual(t, n, previous, "%s at %d ways", policy, ways)
			previous = n
		}
	}
}

func TestFIFOShowsBeladysAnomaly(t *testing.T) {
	trace := reads(1, 2, 3, 4, 1, 2, 5, 1, 2, 3, 4, 5)
	assert.Equal(t, 3, hits(run(t, config("fifo", 1, 3), trace)))
	assert.Equal(t, 2, hits(run(t, config("fifo", 1, 4), trace)))
}

func TestTheThreeLRUsAgreeUntilACounterSaturates(t *testing.T) {
	for _, ways := range []int{1, 3, 16, 100} {
		trace := mixedTrace(2, 2*ways, 4000)
		want := run(t, config("lru", 2, ways), trace)
		assert.Equal(t, want, run(t, config("lru-matrix", 2, ways), trace))
		assert.Equal(t, want, run(t, config("lru-counter:rbits=12", 2, ways), trace))
	}
}

func TestSomeParametersGiveASimplerPolicy(t *testing.T) {
	simplerOf := map[string]string{"bip:every=1": "lru", "lru-k:k=1": "lru", "wsclock:tau=0": "clock"}
	for _, ways := range []int{1, 3, 16, 100} {
		trace := mixedTrace(3, 2*ways, 4000)
		for i := range trace {
			trace[i].write = false // wsclock would spare dirty blocks
		}
		for spec, simpler := range simplerOf {
			assert.Equal(t, run(t, config(simpler, 2, ways), trace), run(t, config(spec, 2, ways), trace), spec)
		}
	}
}
