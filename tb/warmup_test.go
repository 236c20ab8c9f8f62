package tb_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/tb"
	"github.com/wayout/wayout/tb/internal/batches"
)

// randomRows is a trace of two processes as the rows of a CSV file, with one access a row.
func randomRows(count int) (rows []string) {
	random := rand.New(rand.NewPCG(1, 3))
	for i := range count {
		process := random.IntN(2)
		if i < 2 {
			process = i
		}
		op := []string{"read", "read", "write"}[random.IntN(3)]
		rows = append(rows, fmt.Sprintf("%s,%#x,%d\n", op, 16*random.IntN(1+random.IntN(60)), process))
	}
	return rows
}

// asTrace names the column of processes so that it is read only if the cache has several.
func asTrace(c sets.Config, rows []string) string {
	if c.Processes > 1 {
		return "op,address,pid\n" + strings.Join(rows, "")
	}
	return "op,address,remark\n" + strings.Join(rows, "")
}

// countsOf returns every figure of a result that adds up over a trace, by its path in the JSON.
func countsOf(t *testing.T, r tb.Result) map[string]float64 {
	text, err := json.Marshal(r)
	require.NoError(t, err)
	var tree any
	require.NoError(t, json.Unmarshal(text, &tree))
	counts := map[string]float64{}
	var walk func(path string, value any)
	walk = func(path string, value any) {
		switch value := value.(type) {
		case float64:
			counts[path] = value
		case []any:
			for i, each := range value {
				walk(fmt.Sprint(path, ".", i), each)
			}
		case map[string]any:
			for key, each := range value {
				switch key {
				case "sets", "ways", "line", "latency", "cost", "address_bits", "records", "warmup":
				case "hit_ratio", "effective_access_cycles", "used", "wasted":
				default:
					walk(path+"."+key, each)
				}
			}
		}
	}
	walk("", tree)
	return counts
}

func withLevels(t *testing.T, c sets.Config, l2Spec string) sets.Config {
	l2, l3 := cache(t, l2Spec, 4, 2, c.Line), cache(t, "fifo", 4, 4, c.Line)
	l2.Latency, l3.Latency, l2.Processes, l3.Processes = 2, 3, c.Processes, c.Processes
	c.Next, l2.Next = &l2, &l3
	return c
}

func TestAWarmupTakesAwayTheCountsOfItsAccesses(t *testing.T) {
	plain := cache(t, "clock", 2, 2, 16)
	through, busy := plain, plain
	through.WriteThrough, through.NoWriteAllocate = true, true
	busy.Prefetch, busy.Processes = 2, 2
	rows := randomRows(batches.Size + 50)
	for name, c := range map[string]struct {
		sets.Config
		tb.Options
	}{
		"one level":  {plain, tb.Options{Traffic: true}},
		"levels":     {withLevels(t, through, "srrip"), tb.Options{}},
		"everything": {withLevels(t, busy, "lru"), tb.Options{Classify: true, Verify: true}},
	} {
		for _, c.Engine = range []string{"rtl", "interp", "golden"} {
			options, rows := c.Options, rows
			options.Verify = c.Verify && c.Engine != "golden"
			warmups := []int{2, batches.Size / 3, batches.Size - 1, batches.Size, len(rows) - 1, len(rows), math.MaxInt}
			if c.Engine == "interp" {
				rows, warmups = rows[:60], []int{2, 31, 60}
			}
			t.Run(name+" on "+c.Engine, func(t *testing.T) {
				whole := countsOf(t, run(t, c.Config, asTrace(c.Config, rows), options))
				for _, warmup := range warmups {
					head, warmOptions := rows[:min(warmup, len(rows))], options
					warmOptions.Warmup = uint64(warmup)
					want := countsOf(t, run(t, c.Config, asTrace(c.Config, head), options))
					for path := range want {
						want[path] = whole[path] - want[path]
					}
					warm := run(t, c.Config, asTrace(c.Config, rows), warmOptions)
					require.Equal(t, want, countsOf(t, warm), "warm-up of %d", warmup)
					require.EqualValues(t, len(head), warm.Warmup)
				}
			})
		}
	}
}

// opt sees the same future with a warm-up, so the log of the whole trace has its answer.
func TestAWarmupOfOptLeavesTheRestOfItsLog(t *testing.T) {
	c := cache(t, "opt", 2, 2, 16)
	text := asTrace(c, randomRows(batches.Size+50))
	results := logged(t, c, text, resultColumn)
	for _, warmup := range []int{1, 100, batches.Size, len(results)} {
		warm := run(t, withLevels(t, c, "opt"), text, tb.Options{Warmup: uint64(warmup)})
		require.EqualValues(t, strings.Count(strings.Join(results[warmup:], " "), "miss"), warm.Misses)
		require.Equal(t, warm.Misses+warm.Writebacks, warm.L2.Accesses)
		require.Equal(t, warm.L2.Misses+warm.L2.Writebacks, warm.L3.Accesses)
	}
}

// Block 0 prefetches 1 during the warm-up. Then 4 prefetches 5, which is used, and 8 prefetches 9.
func TestALinePrefetchedInTheWarmupIsNotCounted(t *testing.T) {
	c := cache(t, "lru", 1, 8, 1)
	c.Prefetch = 1
	for _, engine := range []string{"rtl", "golden"} {
		warm := run(t, c, "0 1 4 5 8", tb.Options{Engine: engine, Warmup: 1})
		require.Equal(t, &tb.Prefetches{Issued: 2, Used: 1, Wasted: 1}, warm.Prefetches)
		require.EqualValues(t, 2, warm.Hits)
	}
}

func TestAWarmupChangesNoLogAndNoDump(t *testing.T) {
	c := cache(t, "clock", 16, 2, 16)
	written := func(warmup uint64) (string, string) {
		var log, vcd bytes.Buffer
		options := tb.Options{Warmup: warmup, Log: &log, Waves: &tb.Waves{VCD: &vcd, First: 30}}
		run(t, c, asTrace(c, randomRows(80)), options)
		return log.String(), vcd.String()
	}
	wantLog, wantVCD := written(0)
	for _, warmup := range []uint64{1, 60, 1000} {
		log, vcd := written(warmup)
		require.Equal(t, wantLog, log)
		require.Equal(t, wantVCD, vcd)
	}
}
