package replay_test

import (
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
	"github.com/wayout/wayout/tb"
	"github.com/wayout/wayout/tb/replay"
	"github.com/wayout/wayout/traces"
)

func cache(t *testing.T, name string, setCount, ways int, extra ...sets.Policy) sets.Config {
	spec, err := policy.Parse(name, extra...)
	require.NoError(t, err)
	return sets.Config{Policy: spec, Sets: setCount, Ways: ways, Line: 4, AddrBits: 16}
}

// randomTrace reads and writes about twice the cache's lines, the low ones more often.
func randomTrace(t *testing.T, c sets.Config, length int) *traces.Reader {
	var readers []*traces.Reader
	for process := range max(1, c.Processes) {
		random := rand.New(rand.NewPCG(1, uint64(process)))
		var text strings.Builder
		for range length {
			fmt.Fprintf(&text, "%d %x\n", random.IntN(3)/2, 4*random.IntN(2+random.IntN(3*c.Sets*c.Ways)))
		}
		name := fmt.Sprint("p", process)
		reader, err := traces.NewReader(strings.NewReader(text.String()), name, traces.Options{Format: "din"})
		require.NoError(t, err)
		readers = append(readers, reader)
	}
	if len(readers) == 1 {
		return readers[0]
	}
	reader, err := traces.Interleave(7, readers...)
	require.NoError(t, err)
	return reader
}

func record(t *testing.T, c sets.Config, length int, options replay.Options) *replay.Recording {
	r, err := replay.Record(t.Context(), c, randomTrace(t, c, length), options)
	require.NoError(t, err)
	return r
}

func logOf(t *testing.T, c sets.Config, length int) [][]string {
	var log bytes.Buffer
	options := tb.Options{Log: &log}
	if c.Policy.HasCircuit() {
		options.Engine = "interp"
	}
	_, err := tb.Run(t.Context(), c, randomTrace(t, c, length), options)
	require.NoError(t, err)
	rows, err := csv.NewReader(&log).ReadAll()
	require.NoError(t, err)
	return rows[1:]
}

func requireLogged(t *testing.T, row []string, s replay.Step) {
	want := slices.Clone(row[:8])
	if len(row) > 8 { // the processes are named p0, p1 and so on
		want[2] = row[8] + ":" + row[2]
		want[6] = strings.TrimPrefix(row[9]+":"+row[6], ":")
	}
	got := []string{fmt.Sprint(s.Access), "read", s.Address, fmt.Sprint(s.Set), "", "miss", s.Evicted, ""}
	if s.Write {
		got[1] = "write"
	}
	if s.Way >= 0 {
		got[4] = fmt.Sprint(s.Way)
		require.Equal(t, s.Address, s.After.Lines[s.Way].Block)
	}
	if s.Hit {
		got[5] = "hit"
	}
	for _, c := range s.Cycles {
		got[7] = fmt.Sprint(c.Number + uint64(c.Count) - 1)
	}
	require.Equal(t, want, got)
	require.Equal(t, s.Evicted != "", s.Why != "")
	if s.Evicted != "" {
		evicted := replay.Line{Valid: true, Dirty: s.Writeback, Tag: s.Before.Lines[s.Way].Tag, Block: s.Evicted}
		require.Equal(t, evicted, s.Before.Lines[s.Way])
	}
}

func TestStepsEqualTheLog(t *testing.T) {
	l2 := cache(t, "fifo", 4, 4)
	l2.Latency = 3
	for name, change := range map[string]func(*sets.Config){
		"plain":         func(*sets.Config) {},
		"one line":      func(c *sets.Config) { c.Sets, c.Ways = 1, 1 },
		"write-through": func(c *sets.Config) { c.WriteThrough = true },
		"no allocate":   func(c *sets.Config) { c.NoWriteAllocate = true },
		"both":          func(c *sets.Config) { c.WriteThrough, c.NoWriteAllocate = true, true },
		"two levels":    func(c *sets.Config) { c.Next = &l2 },
		"processes":     func(c *sets.Config) { c.Processes = 3 },
	} {
		for _, spec := range []string{"clock", "opt"} {
			t.Run(name+" "+spec, func(t *testing.T) {
				c := cache(t, spec, 2, 3)
				change(&c)
				log, r := logOf(t, c, 100), record(t, c, 100, replay.Options{Set: replay.AllSets})
				require.Len(t, r.Steps, len(log))
				for i, s := range r.Steps {
					requireLogged(t, log[i], s)
					require.Equal(t, s.After, s.Cache[s.Set])
					if i > 0 {
						require.Equal(t, r.Steps[i-1].Cache[s.Set], s.Before)
					}
				}
			})
		}
	}
}

func TestAWindowIsPartOfTheWhole(t *testing.T) {
	for _, spec := range []string{"plru", "opt"} {
		const length, first, last = 4200, 4050, 4150 // across two batches
		c := cache(t, spec, 4, 3)
		var all []replay.Step
		each := func(_ *replay.Recording, s replay.Step) error {
			all = append(all, s)
			return nil
		}
		whole := record(t, c, length, replay.Options{Set: replay.AllSets, Limit: 1, Each: each})
		require.Len(t, all, length)
		require.Empty(t, whole.Steps)

		part := record(t, c, length, replay.Options{Set: replay.AllSets, First: first, Last: last})
		require.Equal(t, all[first-1:last], part.Steps)
		require.Equal(t, whole.Hits, part.Hits)
		require.False(t, part.Cut)

		one := record(t, c, length, replay.Options{Set: 2, First: first, Limit: 20})
		want := slices.DeleteFunc(all[first-1:], func(s replay.Step) bool { return s.Set != 2 })[:20]
		for i := range want {
			want[i].Cache = nil
		}
		require.Equal(t, want, one.Steps)
		require.True(t, one.Cut)
	}
}

// dumpOf returns each signal's value, by the log's number of the cycle.
func dumpOf(t *testing.T, c sets.Config, length int) map[uint64]map[string]uint64 {
	var vcd bytes.Buffer
	options := tb.Options{Engine: "interp", Waves: &tb.Waves{VCD: &vcd}}
	_, err := tb.Run(t.Context(), c, randomTrace(t, c, length), options)
	require.NoError(t, err)
	var scope []string
	codes, now, cycles := map[string]string{}, map[string]uint64{}, map[uint64]map[string]uint64{}
	for line := range strings.Lines(vcd.String()) {
		switch f := strings.Fields(line); {
		case f[0] == "$scope":
			scope = append(scope, f[2])
		case f[0] == "$upscope":
			scope = scope[:len(scope)-1]
		case f[0] == "$var":
			codes[strings.Join(append(scope, f[4])[1:], ".")] = f[3]
		case f[0][0] == '#':
			cycle := map[string]uint64{}
			for name, code := range codes {
				cycle[name] = now[code]
			}
			cycles[cycle["bench.cycle"]] = cycle
		case f[0][0] == 'b':
			now[f[1]], _ = strconv.ParseUint(f[0][1:], 2, 64) // x counts as 0
		case f[0][0] != '$':
			now[f[0][1:]], _ = strconv.ParseUint(f[0][:1], 2, 64)
		}
	}
	return cycles
}

func TestCyclesEqualTheDump(t *testing.T) {
	for _, spec := range []string{"car", "random"} {
		c := cache(t, spec, 2, 3)
		dump, r := dumpOf(t, c, 40), record(t, c, 40, replay.Options{Set: 1, Engine: "interp"})
		require.NotEmpty(t, r.Steps)
		for _, s := range r.Steps {
			for _, cycle := range s.Cycles {
				for n := range uint64(cycle.Count) {
					requireDumped(t, dump[cycle.Number+n], r, cycle)
				}
			}
		}
	}
}

func requireDumped(t *testing.T, dumped map[string]uint64, r *replay.Recording, cycle replay.Cycle) {
	check := func(name string, value any) {
		want, ok := dumped[name]
		require.True(t, ok, name)
		if bit, isBool := value.(bool); isBool {
			require.Equal(t, want == 1, bit, name)
		} else {
			require.EqualValues(t, want, value, name)
		}
	}
	for i, name := range r.Signals {
		check(name, cycle.Signals[i])
	}
	if check("victim_req", cycle.Candidate >= 0); cycle.Candidate >= 0 {
		check("victim_way", uint64(cycle.Candidate))
	}
	for way, line := range cycle.State.Lines {
		check(fmt.Sprintf("set1.way%d.valid", way), line.Valid)
		check(fmt.Sprintf("set1.way%d.dirty", way), line.Dirty)
		check(fmt.Sprintf("set1.way%d.tag", way), line.Tag)
	}
	for i, register := range r.Registers {
		name := "set1." + register.Field
		if register.Shared {
			name = "unit." + register.Name
		} else if register.Slot != "" {
			name = fmt.Sprintf("set1.%s%d.%s", register.Slot, register.Index, register.Field)
		}
		check(name, cycle.State.Values[i])
	}
}

func TestValuesAreSpelledAsWhatTheyAre(t *testing.T) {
	for spec, want := range map[string]string{
		"aging:bits=4": "way0_history=1000 way1_history=0000",
		"lfu:tie=way":  "way0_f=1 way1_f=0",
		"arc":          "ghost0_list=none ghost1_list=none ghost0_tag=- ghost1_tag=-",
	} {
		r := record(t, cache(t, spec, 1, 2), 1, replay.Options{Engine: "interp"})
		var got []string
		for i, register := range r.Registers {
			got = append(got, register.Name+"="+r.TextIn(r.Steps[0].After, i))
		}
		require.Subset(t, got, strings.Fields(want), spec)
	}
}

func TestRefusals(t *testing.T) {
	lru := cache(t, "lru", 2, 2)
	prefetching := lru
	prefetching.Prefetch = 1
	stop := func(*replay.Recording, replay.Step) error { return errors.New("enough") }
	for message, c := range map[string]struct {
		sets.Config
		replay.Options
	}{
		"prefetches":            {prefetching, replay.Options{}},
		"no registers to show":  {cache(t, "lru", 1, 65), replay.Options{}},
		"expected 0 to 1":       {lru, replay.Options{Set: 2}},
		"lower number first":    {lru, replay.Options{First: 3, Last: 2}},
		"the trace has only 10": {lru, replay.Options{First: 11, Engine: "interp"}},
		"rtl or interp":         {lru, replay.Options{Engine: "golden"}},
		"only on golden":        {cache(t, "opt", 1, 2), replay.Options{Engine: "rtl"}},
		"enough":                {lru, replay.Options{Engine: "interp", Each: stop}},
	} {
		_, err := replay.Record(t.Context(), c.Config, randomTrace(t, c.Config, 10), c.Options)
		require.ErrorContains(t, err, message)
	}

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := replay.Record(ctx, lru, randomTrace(t, lru, 10), replay.Options{Engine: "interp"})
	require.ErrorIs(t, err, context.Canceled)
}
