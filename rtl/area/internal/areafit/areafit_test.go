package main

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/internal/testenv"
	"github.com/wayout/wayout/rtl/area"
	"github.com/wayout/wayout/rtl/area/internal/areamodel"
	"github.com/wayout/wayout/rtl/synth"
	"github.com/wayout/wayout/sets/policy"
)

func newLab(t *testing.T) lab {
	testenv.NeedTools(t, "yosys", "sta")
	testenv.NeedFile(t, synth.DefaultLiberty)
	tools, err := synth.Find(t.Context(), synth.DefaultLiberty)
	require.NoError(t, err)
	require.NoError(t, tools.NoTiming)
	return lab{tools, t.TempDir()}
}

// smallSample takes from each policy a design that is quick to synthesize.
func smallSample() (sample []design) {
	const maxQuickEffort = 1500
	quick := map[string][]design{}
	for _, d := range chooseDesigns(fitSeed) {
		if name := d.config.Policy.Name(); effort(d.circuit) <= maxQuickEffort {
			quick[name] = append(quick[name], d)
		}
	}
	for i, p := range policy.All() {
		if designs := quick[p.Name]; designs != nil {
			sample = append(sample, designs[i%len(designs)])
		}
	}
	return sample
}

func TestTheEstimateIsNearYosys(t *testing.T) {
	testenv.NeedLong(t)
	l := newLab(t)
	var tried trials
	fitted, _ := apartByAge(smallSample())
	for _, d := range fitted {
		measured, err := l.measure(t.Context(), d.String(), d.circuit)
		require.NoError(t, err)
		e := area.Of(d.circuit)
		require.Equal(t, measured.Flops, e.Flops, d)
		require.InEpsilon(t, measured.NAND2, e.NAND2, maxWorstError, d)
		tried = append(tried, trial{sample{measured: measured}, e.Flops, e.NAND2, e.DelayNS})
	}
	require.GreaterOrEqual(t, len(tried), 3)
	require.NoError(t, tried.checkTargets())
}

func TestOurUnitsAreNoLargerThanHandWrittenOnes(t *testing.T) {
	units := slices.DeleteFunc(handWrittenUnits(), func(h handWritten) bool { return h.ways > 4 && !testenv.Long() })
	compared, err := newLab(t).compareUnits(t.Context(), units)
	require.NoError(t, err)
	require.Len(t, compared, len(units))
	for _, c := range compared {
		require.Positive(t, c.ours)
		require.LessOrEqual(t, c.ours, c.theirs.nand2+c.decoder, "%s, %d ways", c.theirs.policy, c.theirs.ways)
	}
}

func TestTheDesignsCoverEveryPolicyAndEveryTerm(t *testing.T) {
	designs, count := chooseDesigns(fitSeed), map[string]int{}
	for _, d := range designs {
		count[d.config.Policy.Name()]++
	}
	for _, p := range policy.All() {
		require.True(t, p.Circuit == nil || count[p.Name] >= 5, p.Name)
	}
	areaTerms, delayTerms := areamodel.TallyOf(designs[0].circuit).Terms()
	names := slices.Concat(terms(areaTerms).names(), terms(delayTerms).names())
	require.ElementsMatch(t, slices.Collect(maps.Keys(meanings())), names)
}

func TestAPolicyThatIsLeftOutDoesNotPullTheFit(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var samples []sample
	for i := range 40 {
		amounts := terms{flopTerm: float64(random.IntN(9)), "a": random.Float64(), "b": 100 * random.Float64()}
		s := sample{policy: fmt.Sprint("p", i%4), areaTerms: amounts, delayTerms: terms{"a": amounts["a"]}}
		weights := terms{flopTerm: 4, "a": 3, "b": 0.5}
		s.measured = synth.Result{NAND2: weights.weigh(amounts), DelayNS: new(2 * amounts["a"])}
		if s.policy == "p0" {
			s.measured.NAND2 *= 2
		}
		samples = append(samples, s)
	}
	tried, err := leaveEachPolicyOut(samples)
	require.NoError(t, err)
	require.Len(t, tried, 40)
	for _, trial := range tried[:10] {
		require.InDelta(t, -0.5, trial.areaError(), 1e-9)
		require.InDelta(t, 0, trial.delayError(), 1e-9)
	}
	require.ErrorIs(t, tried.checkTargets(), errMissed)
}

func TestEqualValuesShareARank(t *testing.T) {
	require.Equal(t, []float64{3, 0, 1.5, 1.5}, ranks([]float64{9, 1, 5, 5}))
}

func TestALaterParameterTakesNoDrawFromTheFittedDesigns(t *testing.T) {
	p, err := policy.Find("bit-plru")
	require.NoError(t, err)
	used, fresh := rand.New(rand.NewPCG(1, 2)), rand.New(rand.NewPCG(1, 2))
	require.Empty(t, drawSettings(p, used))
	require.Equal(t, fresh.Uint64(), used.Uint64())
}
