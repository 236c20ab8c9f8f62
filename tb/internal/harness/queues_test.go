package harness_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/internal/testenv"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
	"github.com/wayout/wayout/tb/internal/harness"
	"github.com/wayout/wayout/tb/internal/traffic"
)

// The usual random parameters are small, and a small percentage of the ways is none.
func TestQueuesOfEveryLengthAgreeWithTheirGoldenModels(t *testing.T) {
	wayCounts := []int{1, 3, 8}
	if testenv.Long() {
		wayCounts = []int{1, 2, 3, 4, 5, 8, 13, 16, 33, 64}
	}
	random := rand.New(rand.NewPCG(4, 4))
	for _, ways := range wayCounts {
		for _, ghosts := range []int{400, random.IntN(100), 100 + random.IntN(100)} {
			for _, text := range []string{
				fmt.Sprintf("2q:in=%d,out=%d", random.IntN(100), ghosts),
				fmt.Sprintf("s3-fifo:small=%d,ghosts=%d,promote=%d", random.IntN(100), ghosts, 1+random.IntN(3)),
			} {
				spec, err := policy.Parse(text)
				require.NoError(t, err)
				c := sets.Config{Policy: spec, Sets: 2, Ways: ways, Line: 1, AddrBits: 24}

				// Traffic for a wider cache has enough blocks to fill the longest queue of ghosts.
				wider := c
				wider.Ways *= 2
				accesses := append(traffic.Random(random, c, 1000+200*ways),
					traffic.Random(random, wider, 1000+200*ways)...)
				h := start(t, c, "rtl", harness.Options{MemLatency: 1, StallSeed: 1 + random.IntN(65535)})
				require.Greater(t, requireGolden(t, c, accesses, play(t, h, accesses, 1000)), 4*ways, text)
			}
		}
	}
}
