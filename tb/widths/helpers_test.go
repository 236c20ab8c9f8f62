package widths_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
	"github.com/wayout/wayout/tb/internal/golden"
	"github.com/wayout/wayout/tb/widths"
	"github.com/wayout/wayout/traces"
)

// cache is a spec and a shape, for traces of block numbers.
type cache struct {
	spec       string
	sets, ways int
}

// with adds settings to the spec, which must not have them yet.
func (c cache) with(format string, args ...any) cache {
	separator := ":"
	if strings.Contains(c.spec, ":") {
		separator = ","
	}
	c.spec += separator + fmt.Sprintf(format, args...)
	return c
}

func (c cache) parse(t *testing.T) sets.Config {
	spec, err := policy.Parse(c.spec, unseenPolicies...)
	require.NoError(t, err)
	return sets.Config{Policy: spec, Sets: c.sets, Ways: c.ways, Line: 1, AddrBits: 16}
}

func reader(t *testing.T, blocks []uint64) *traces.Reader {
	trace, err := traces.Refs(strings.Trim(fmt.Sprint(blocks), "[]"))
	require.NoError(t, err)
	return trace
}

// measure interprets, since most of these traces end sooner than a compiler would.
func (c cache) measure(t *testing.T, blocks ...[]uint64) widths.Report {
	return c.measureWith(t, widths.Options{Engine: "interp"}, blocks...)
}

func (c cache) measureWith(t *testing.T, options widths.Options, blocks ...[]uint64) widths.Report {
	var readers []*traces.Reader
	for _, each := range blocks {
		readers = append(readers, reader(t, each))
	}
	report, err := widths.Measure(t.Context(), c.parse(t), readers, options)
	require.NoError(t, err)
	return report
}

// golden runs the plain Go model, which shares no logic with the circuit.
func (c cache) golden(t *testing.T, blocks []uint64) []golden.Outcome {
	config := c.parse(t)
	model, err := golden.New(golden.Config{
		Policy: config.Policy.Name(), Params: config.Policy, Sets: c.sets, Ways: c.ways,
	})
	require.NoError(t, err)
	outcomes := make([]golden.Outcome, len(blocks))
	for i, block := range blocks {
		outcomes[i] = model.Access(block, false)
	}
	return outcomes
}

// traffic favours low blocks and repeats some, so that counters climb.
func (c cache) traffic(seed uint64, count int) []uint64 {
	random := rand.New(rand.NewPCG(seed, 0))
	var blocks []uint64
	for len(blocks) < count {
		block := random.Uint64N(1 + random.Uint64N(uint64(c.sets*(2*c.ways+1))))
		for range 1 + random.IntN(1+random.IntN(2)*random.IntN(6)) {
			blocks = append(blocks, block)
		}
	}
	return blocks[:count]
}

func counterOf(t *testing.T, r widths.Report, param string) widths.Counter {
	for _, c := range r.Counters {
		if c.Param == param {
			return c
		}
	}
	require.FailNow(t, "no counter for "+param)
	return widths.Counter{}
}
