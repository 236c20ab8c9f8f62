package tb_test

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
	"github.com/wayout/wayout/tb"
	"github.com/wayout/wayout/traces"
)

func cache(t testing.TB, spec string, setCount, ways, line int) sets.Config {
	parsed, err := policy.Parse(spec)
	require.NoError(t, err)
	return sets.Config{Policy: parsed, Sets: setCount, Ways: ways, Line: line}
}

// open reads a sample, or else the text itself.
func open(t testing.TB, text string) *traces.Reader {
	trace, err := traces.Open(text, traces.Options{})
	if !strings.HasPrefix(text, "sample:") {
		trace, err = traces.NewReader(strings.NewReader(text), "trace", traces.Options{})
	}
	require.NoError(t, err)
	return trace
}

func run(t testing.TB, c sets.Config, text string, options tb.Options) tb.Result {
	result, err := tb.Run(t.Context(), c, open(t, text), options)
	require.NoError(t, err)
	return result
}

// logged returns one column of the log.
func logged(t *testing.T, c sets.Config, text string, column int) (cells []string) {
	var log bytes.Buffer
	run(t, c, text, tb.Options{Log: &log})
	rows, err := csv.NewReader(&log).ReadAll()
	require.NoError(t, err)
	for _, row := range rows[1:] {
		cells = append(cells, row[column])
	}
	return cells
}

const addressColumn, wayColumn, resultColumn, evictedColumn = 2, 4, 5, 6

func TestEmptyWaysFillFirst(t *testing.T) {
	for _, p := range policy.All() {
		// Blocks 0, 4, 8 and 12 share a set.
		require.EqualValues(t, 4, run(t, cache(t, p.Name, 4, 4, 1), "0 4 8 12 0 4 8 12", tb.Options{}).Hits, p.Name)
	}
}

func TestLRUAgesStartInOrder(t *testing.T) {
	for _, spec := range []string{"lru", "lru-matrix", "lru-counter"} {
		require.Equal(t, "B", logged(t, cache(t, spec, 1, 4, 1), "A B A C D E", evictedColumn)[5], spec)
	}
}

func TestEveryWayOfATreeCanBeTheVictim(t *testing.T) {
	var scan strings.Builder
	for block := range 200 {
		fmt.Fprintln(&scan, block)
	}
	for ways := 1; ways <= 16; ways++ {
		victims := map[string]bool{}
		for _, way := range logged(t, cache(t, "plru", 1, ways, 1), scan.String(), wayColumn)[ways:] {
			victims[way] = true
		}
		require.Len(t, victims, ways)
	}
}

func TestAddressesAreWhole(t *testing.T) {
	for _, c := range []sets.Config{cache(t, "lru", 1, 2, 1), cache(t, "lru", 64, 8, 64), cache(t, "lru", 1, 100, 1)} {
		require.Equal(t, []string{"miss", "miss", "miss", "miss", "hit"},
			logged(t, c, "0x0\n0x10000000f\n0xffffffffffffffff\n0x1000000000\n0x1000000000", resultColumn))
		require.Equal(t, []string{"miss", "miss"}, logged(t, c, "0xf\n0x10000000f", resultColumn))
	}
}

func TestAnAccessAcrossLinesTouchesBoth(t *testing.T) {
	require.Equal(t, []string{"0x3e", "0x40"}, logged(t, cache(t, "lru", 64, 8, 64), " L 3e,4\n", addressColumn))
}

func TestNamesStayTextInTheLog(t *testing.T) {
	addresses := logged(t, cache(t, "lru", 1, 2, 1), "A =B1 A </script><b> A", addressColumn)
	require.Equal(t, []string{"A", "'=B1", "A", "</script><b>", "A"}, addresses)
}

func TestLatencyChangesOnlyCycles(t *testing.T) {
	c := cache(t, "clock", 64, 8, 64)
	fast := run(t, c, "sample:sort", tb.Options{MemLatency: 1})
	slow := run(t, c, "sample:sort", tb.Options{MemLatency: 1_000_000})
	require.Equal(t, fast.Counts, slow.Counts)
	require.Equal(t, 999_999*(fast.Misses+fast.Writebacks), *slow.Cycles-*fast.Cycles)
}

func TestVerifyCatchesAWrongCircuit(t *testing.T) {
	wrong, err := policy.Find("fifo")
	require.NoError(t, err)
	wrong.Name = "lru"
	spec, err := wrong.With("")
	require.NoError(t, err)
	c := sets.Config{Policy: spec, Sets: 1, Ways: 2, Line: 1}
	_, err = tb.Run(t.Context(), c, open(t, "A B A C"), tb.Options{Verify: true})
	require.ErrorIs(t, err, tb.ErrMismatch)
	require.EqualError(t, err, "mismatch at access 4, a read of C: "+
		"the circuit evicted A from way 0, but the golden model evicted B from way 1")
}

// A plain run counts in the circuit, and one with a listener counts its log.
func TestCountsDoNotDependOnWhoListens(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	var text strings.Builder
	for range 10_000 {
		fmt.Fprintf(&text, "%d %x\n", random.IntN(2), 64*random.IntN(90))
	}
	for round := range 12 {
		c := cache(t, []string{"lru", "clock", "arc"}[round%3], 4, 3, 64)
		c.WriteThrough, c.NoWriteAllocate = round%2 == 1, round%4 >= 2
		if round >= 4 {
			next := cache(t, "plru", 8, 5, 64)
			c.Next, next.Latency = &next, 1+round%3
		}
		var results []tb.Result
		for _, log := range []io.Writer{nil, io.Discard} {
			trace, err := traces.NewReader(strings.NewReader(text.String()), "random", traces.Options{Format: "din"})
			require.NoError(t, err)
			result, err := tb.Run(t.Context(), c, trace, tb.Options{Log: log, MemLatency: 1 + round})
			require.NoError(t, err)
			results = append(results, result)
		}
		require.Positive(t, results[0].WriteMisses)
		require.Equal(t, results[1], results[0])
	}
}

func TestAnOwnPolicyNeverGetsTheGoldenModelOfItsName(t *testing.T) {
	spec, err := sets.Policy{Name: "lru", Circuit: func(u *sets.Unit) { u.Evict(u.Way().Const(0)) }}.With("")
	require.NoError(t, err)
	c := sets.Config{Policy: spec, Sets: 1, Ways: 2, Line: 1}
	require.EqualValues(t, 1, run(t, c, "A B A C A", tb.Options{}).Hits, "its own rule evicts A")

	_, err = tb.Run(t.Context(), c, open(t, "A"), tb.Options{Engine: "golden"})
	require.EqualError(t, err, "lru has no golden model")
	c.Policy, err = sets.Policy{Name: "2dpr", Circuit: spec.Policy().Circuit}.With("")
	require.NoError(t, err)
	_, err = tb.Run(t.Context(), c, open(t, "A"), tb.Options{Verify: true})
	require.EqualError(t, err, "2dpr has no golden model", "it lacks the parameters")
	c.Ways = 128
	_, err = tb.Run(t.Context(), c, open(t, "A"), tb.Options{})
	require.ErrorContains(t, err, "the rtl engine cannot run this")
}

func TestACopyOfABuiltInPolicyGetsItsGoldenModelOnlyWithItsCircuit(t *testing.T) {
	golden := tb.Options{Engine: "golden"}
	for _, p := range policy.All() {
		for _, ways := range []int{4, 100} {
			c := sets.Config{Sets: 4, Ways: ways, Line: 1}
			var err error
			c.Policy, err = p.With("")
			require.NoError(t, err)
			require.NoError(t, golden.CheckCompared(c), "%s at %d ways", p.Name, ways)

			changed := p
			changed.Circuit = func(u *sets.Unit) { u.Evict(u.Way().Const(0)) }
			c.Policy, err = changed.With("")
			require.NoError(t, err)
			require.ErrorContains(t, golden.CheckCompared(c), p.Name+" has no golden model")
			_, err = tb.Decide(c, nil)
			require.ErrorContains(t, err, "no golden model")
		}
	}
}
