package policy_test

import (
	"fmt"
	"math/bits"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
)

func clockProCache(t *testing.T, settings string, ways int) sets.Config {
	spec, err := policy.Parse("clock-pro:" + settings)
	require.NoError(t, err)
	return sets.Config{Policy: spec, Sets: 1, Ways: ways, Line: 1}
}

func TestClockProBitsMatchTheirFormula(t *testing.T) {
	log := func(n int) int { return bits.Len(uint(n - 1)) }
	for _, w := range []int{4, 5, 8, 16, 33, 64} {
		for _, percent := range []int{0, 30, 200, 400} {
			c := clockProCache(t, fmt.Sprint("ghosts=", percent), w)
			c.Sets = 64
			circuit, err := sets.UnitCircuit(c)
			require.NoError(t, err)
			g := w * percent / 100
			want, got := 3*w+(w+1)*(log(w)+log(g+1))+g*c.TagBits()+1, sets.CountBits(circuit)
			require.EqualValues(t, want, got.PolicyPerSet, "%s at %d ways", c.Policy, w)
			require.EqualValues(t, 64*want+3, got.PolicyTotal, "%s at %d ways", c.Policy, w)
		}
	}
}

func TestClockProNeedsFourWays(t *testing.T) {
	require.EqualError(t, clockProCache(t, "cold=1", 3).Check(),
		"clock-pro: found 3 ways, expected at least 4, for two hot blocks and two cold ones")
}
