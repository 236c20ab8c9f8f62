package policy_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
	"github.com/wayout/wayout/tb"
)

func TestStateBitsMatchTheirFormulas(t *testing.T) {
	for _, w := range []int{1, 2, 3, 4, 6, 8, 12, 16, 33, 64} {
		log := int(math.Ceil(math.Log2(float64(w))))
		for spec, want := range map[string]int{
			"lru": w * log, "lip": w * log, "lru-matrix": w * (w - 1) / 2, "plru": w - 1, "bit-plru": w,
			"lru-counter": w * 8, "lru-counter:rbits=3": w * 3,
			"fifo": log, "mru": log, "random": 0, "clock": w + log,
			"nru": w + 4, "nru:period=17": w + 5, "nfu": w * 8, "aging:bits=4,period=2": w*5 + 1,
			"lfu": w * (8 + log), "lfu:tie=way": w * 8, "lfu-da": w * 16, "slru": w * (log + 1),
			"srrip": w * 2, "brrip:bits=3": w * 3, "drrip": w * 2, "awrp": w * 16, "awrp:fbits=32,rbits=5": w * 37,
			"qlru": w * 2, "qlru:r=2,u=3,umo=1": w * 2, "bit-plru:start=full": w, "lru-plru4": w / 4 * (3 + log - 2),
			"2dpr": w * 13, "2dpr:r=rank": w * (5 + log),
			"arc": w*(1+log) + w*(2+log+52) + int(math.Log2(float64(w))) + 1,
		} {
			parsed, err := policy.Parse(spec)
			require.NoError(t, err)
			if parsed.Name() == "2dpr" && w < 4 || spec == "lru-plru4" && w%4 != 0 {
				continue
			}
			circuit, err := sets.UnitCircuit(sets.Config{Policy: parsed, Sets: 64, Ways: w, Line: 64})
			require.NoError(t, err)
			bits := sets.CountBits(circuit)
			shared := map[string]int{"random": 16, "brrip": 5, "drrip": 15}[parsed.Name()]
			got := fmt.Sprint(bits.PolicyPerSet, bits.PolicyTotal)
			require.Equal(t, fmt.Sprint(want, 64*want+shared), got, "%s at %d ways", spec, w)
		}
	}
}

func TestBitsOfQueuesDuelsAndSearchesMatchTheirFormulas(t *testing.T) {
	const tagBits = 52
	log := func(count int) int { return int(math.Ceil(math.Log2(float64(count)))) }
	for _, w := range []int{1, 2, 3, 4, 6, 8, 12, 16, 20, 33, 64} {
		ghosts := func(percent int) int { return w*percent/100*tagBits + log(w*percent/100+1) }
		promoting := func(small int) int { return min(1, w*small/100/2) }
		for spec, want := range map[string]struct{ perSet, shared int }{
			"bip":                       {w * log(w), 5},
			"bip:every=1":               {w * log(w), 0},
			"dip":                       {w * log(w), 15},
			"dip:every=33,psel=3":       {w * log(w), 9},
			"dueling-clock":             {w + log(w), 10},
			"wsclock":                   {w*(1+log(w+2)) + log(w), 2*log(w) + 2},
			"wsclock:tau=1073741824":    {w*32 + log(w), 2*log(w) + 2},
			"sieve":                     {w*(log(w)+1) + log(w), 0},
			"2q":                        {w*(1+log(w)) + ghosts(50), 0},
			"2q:out=400":                {w*(1+log(w)) + ghosts(400), 0},
			"s3-fifo":                   {w*(3+log(w)) + ghosts(90), promoting(10)},
			"s3-fifo:small=50,ghosts=0": {w * (3 + log(w)), promoting(50)},
		} {
			parsed, err := policy.Parse(spec)
			require.NoError(t, err)
			circuit, err := sets.UnitCircuit(sets.Config{Policy: parsed, Sets: 64, Ways: w, Line: 64})
			require.NoError(t, err)
			bits := sets.CountBits(circuit)
			require.EqualValues(t, want.perSet, bits.PolicyPerSet, "%s at %d ways", spec, w)
			require.EqualValues(t, 64*want.perSet+want.shared, bits.PolicyTotal, "%s at %d ways", spec, w)
		}
	}
}

func TestEveryBuiltInPolicyHasAGoldenModel(t *testing.T) {
	for _, p := range policy.All() {
		require.True(t, tb.HasGolden(p), p.Name)
	}
}
