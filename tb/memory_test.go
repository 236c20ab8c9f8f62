package tb_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb"
	"github.com/wayout/wayout/traces"
)

// behind adds a level at the end of the chain.
func behind(c, level sets.Config, latency int) sets.Config {
	level.Latency, level.AddrBits = latency, c.AddrBits
	if c.Next != nil {
		level = behind(*c.Next, level, latency)
	}
	c.Next = &level
	return c
}

func TestEnginesAgreeOnEveryMemorySystem(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 6))
	specs := []string{"lru", "clock", "plru", "srrip", "nru:period=3", "fifo"}
	for range 24 {
		level := func() sets.Config {
			return cache(t, specs[random.IntN(len(specs))], 1<<random.IntN(3), 1+random.IntN(4), 4)
		}
		c := level()
		c.AddrBits, c.Prefetch = 8, random.IntN(3)
		c.WriteThrough, c.NoWriteAllocate = random.IntN(3) == 0, random.IntN(3) == 0
		for range random.IntN(3) {
			c = behind(c, level(), 1+random.IntN(4))
		}
		var text strings.Builder
		for range 400 {
			fmt.Fprintf(&text, "%c 0x%x\n", "rrw"[random.IntN(3)], 255-random.IntN(1+random.IntN(160)))
		}
		options := tb.Options{MemLatency: 1 + random.IntN(5), Classify: true, Engine: "golden"}
		untimed := run(t, c, text.String(), options)
		options.Engine, options.Verify = "interp", true
		interpreted := run(t, c, text.String(), options)
		options.Engine = "rtl"
		compiled := run(t, c, text.String(), options)

		require.Equal(t, *interpreted.Cycles, *compiled.Cycles, "%+v", c)
		compiled.Engine, compiled.Cycles = "golden", nil
		require.Equal(t, untimed, compiled)
	}
}

func TestLongRunsKeepEveryLevelsLog(t *testing.T) {
	c := behind(behind(cache(t, "lru", 1, 1, 64), cache(t, "lru", 1, 1, 64), 1), cache(t, "fifo", 2, 2, 64), 3)
	c.WriteThrough, c.Prefetch = true, 3
	onGolden := run(t, c, "sample:hash", tb.Options{Engine: "golden"})
	require.Equal(t, onGolden.L3, run(t, c, "sample:hash", tb.Options{Verify: true}).L3)
}

func TestCyclesAndAccessTimeOfTwoLevels(t *testing.T) {
	c := behind(cache(t, "lru", 1, 1, 1), cache(t, "lru", 1, 4, 1), 3)
	r := run(t, c, "A A B A", tb.Options{MemLatency: 20})
	require.Equal(t, [2]uint64{3, 1}, [2]uint64{r.L2.Accesses, r.L2.Hits})
	// A miss adds 3 cycles of its own to a hit's 1, and the time of what is behind.
	const l2Hit, l2Miss = 3, 3 + 3 + 20
	require.EqualValues(t, 1+4+3*3+l2Hit+2*l2Miss, *r.Cycles)
	require.InDelta(t, 0.25*1+0.75*(3.0/3+20*2.0/3), r.EffectiveAccess, 1e-9)
	require.Equal(t, tb.Traffic{LineReads: 2}, r.Memory)
	require.EqualValues(t, 8, r.Cost.AllLevels.PolicyBits)
}

func TestLowerLevelsAreInTheWaveform(t *testing.T) {
	c := behind(cache(t, "fifo", 2, 1, 1), cache(t, "clock", 4, 2, 1), 2)
	c.Prefetch = 1
	dump, r := dumped(t, c, "sample:2dpr-1", tb.Waves{}, "rtl")
	cycles := readVCD(t, dump)
	require.Len(t, column(cycles, "l2.resp_hit", "l2.resp_valid"), int(r.L2.Accesses))
	require.Contains(t, cycles[0], "l2.set3.way1.r")
	require.Equal(t, fmt.Sprint(*r.Cycles+1), cycles[len(cycles)-1]["bench.cycle"])
	require.EqualValues(t, 50, r.Waveform.Last)

	saved, shown := inGTKWave(t, c, "0 1 2 3 4 0 1 5 6 7 8 9 0")
	require.Contains(t, saved, "cache.l2.set0.hand")
	for _, name := range saved {
		require.Contains(t, shown, name)
	}
}

func TestCausesOfMisses(t *testing.T) {
	// 0 and 2 fight over a set that 1 leaves alone; then 0 returns after too long.
	r := run(t, cache(t, "lru", 2, 1, 1), "0 2 0 1 3 4 0", tb.Options{Classify: true})
	require.Equal(t, &tb.Causes{Compulsory: 5, Conflict: 1, Capacity: 1}, r.Causes)
}

func TestTrafficOfBothWritePolicies(t *testing.T) {
	for _, through := range []bool{false, true} {
		c := cache(t, "lru", 1, 1, 64)
		c.WriteThrough = through
		r := run(t, c, "w 0x0\nw 0x8\nw 0x10\nr 0x40\nw 0x48", tb.Options{Traffic: true})
		require.Equal(t, &tb.Traffic{LineReads: 2, LineWrites: 1}, r.WriteBack)
		require.Equal(t, &tb.Traffic{LineReads: 2, WordWrites: 4}, r.WriteThrough)
	}
}

func TestPrefetchesAreCountedApart(t *testing.T) {
	c := cache(t, "lru", 1, 8, 1)
	c.Prefetch = 2
	// 10 fetches 11 and 12; 13 fetches 14 and 15; 9 finds 10 and 11 there.
	r := run(t, c, "10 11 12 11 13 9", tb.Options{Verify: true})
	require.Equal(t, &tb.Prefetches{Issued: 4, Used: 2, Wasted: 2, Redundant: 2}, r.Prefetches)
	require.Equal(t, [3]uint64{6, 3, 7}, [3]uint64{r.Accesses, r.Hits, r.Memory.LineReads})
	require.Len(t, logged(t, c, "10 11 12 11 13 9", resultColumn), 6)
}

// share runs two processes that each loop over some blocks, in one set of 8 ways.
// Each begins with a scan, which takes its share of the ways.
func share(t *testing.T, spec string, firstLoop, secondLoop int) tb.Result {
	var readers []*traces.Reader
	for _, length := range []int{firstLoop, secondLoop} {
		var text strings.Builder
		for i := range 20 {
			fmt.Fprintln(&text, 10_000+i)
		}
		for i := range 6000 {
			fmt.Fprintln(&text, i%length)
		}
		readers = append(readers, open(t, text.String()))
	}
	trace, err := traces.Interleave(20, readers...)
	require.NoError(t, err)
	c := cache(t, spec, 1, 8, 1)
	c.Processes = 2
	result, err := tb.Run(t.Context(), c, trace, tb.Options{Verify: true})
	require.NoError(t, err)
	return result
}

func TestLocalReplacementShieldsAProcessFromAScan(t *testing.T) {
	global, local := share(t, "lru", 4, 6000), share(t, "lru-local", 4, 6000)
	require.EqualValues(t, 20+4*300, global.Processes[0].Misses, "each turn of the scan empties the cache")
	require.EqualValues(t, 20+4, local.Processes[0].Misses)
	require.EqualValues(t, 4, local.Processes[0].Lost, "only what it held above its quota")
	require.EqualValues(t, 6020, local.Processes[1].Misses, "the same block numbers are other blocks")
}

func TestPFFBeatsFixedQuotasWhenNeedsDiffer(t *testing.T) {
	fixed, following := share(t, "lru-local", 2, 6), share(t, "pff", 2, 6)
	require.EqualValues(t, 6020, fixed.Processes[1].Misses, "a loop of 6 never fits in 4 ways")
	require.Less(t, following.Misses, fixed.Misses/2)
}
