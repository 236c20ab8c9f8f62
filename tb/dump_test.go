package tb_test

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/internal/testenv"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
	"github.com/wayout/wayout/tb"
)

// readVCD checks a dump's form, and returns every signal's value in each cycle.
func readVCD(t *testing.T, dump string) (cycles []map[string]string) {
	require.Regexp(t, `\n#\d+\n$`, dump[max(0, len(dump)-30):], "a dump ends on a timestamp")
	var scope []string
	names, widths, now := map[string][]string{}, map[string]int{}, map[string]string{}
	for line := range strings.Lines(dump) {
		switch f := strings.Fields(line); {
		case f[0] == "$scope":
			scope = append(scope, f[2])
		case f[0] == "$upscope":
			scope = scope[:len(scope)-1]
		case f[0] == "$var":
			name := strings.Join(append(scope, f[4]), ".")
			require.NotContains(t, now, name, "a name is declared once")
			now[name], names[f[3]] = "", append(names[f[3]], name)
			widths[f[3]], _ = strconv.Atoi(f[2])
			require.Positive(t, widths[f[3]])
		case f[0][0] == '$' || f[0][0] == '#':
		case line == "0!\n":
			cycle := map[string]string{}
			for name, value := range now {
				cycle[strings.TrimPrefix(name, "cache.")] = value
			}
			cycles = append(cycles, cycle)
		default:
			bits, code := f[0][:1], f[0][1:]
			if len(f) == 2 {
				bits, code = f[0][1:], f[1]
			}
			if len(bits) > widths[code] || (len(f) == 2) != (widths[code] > 1) {
				t.Fatalf("%q does not suit a variable of %d bits", line, widths[code])
			}
			if value, err := strconv.ParseUint(bits, 2, 64); err == nil {
				bits = fmt.Sprint(value)
			}
			for _, name := range names[code] {
				now[name] = bits
			}
		}
	}
	return cycles
}

func dumped(t *testing.T, c sets.Config, text string, w tb.Waves, engine string) (string, tb.Result) {
	var vcd bytes.Buffer
	w.VCD = &vcd
	result := run(t, c, text, tb.Options{Waves: &w, Engine: engine, MemLatency: 2})
	return vcd.String(), result
}

// column returns a signal's values in the cycles in which another is 1.
func column(cycles []map[string]string, name, when string) (values []string) {
	for _, cycle := range cycles {
		if cycle[when] == "1" {
			values = append(values, cycle[name])
		}
	}
	return values
}

func TestDumpsAgreeWithTheScoreAndBetweenEngines(t *testing.T) {
	for _, p := range policy.All() {
		for _, shape := range [][2]int{{1, 1}, {4, 5}} {
			c := cache(t, p.Name, shape[0], shape[1], 1)
			if c.CheckCircuit() != nil {
				continue
			}
			compiled, result := dumped(t, c, "sample:2dpr-1", tb.Waves{}, "rtl")
			interpreted, _ := dumped(t, c, "sample:2dpr-1", tb.Waves{}, "interp")
			require.Equal(t, interpreted, compiled)
			unwatched := run(t, c, "sample:2dpr-1", tb.Options{MemLatency: 2})
			require.Equal(t, unwatched.Cycles, result.Cycles, "watching changes nothing")

			cycles := readVCD(t, compiled)
			require.Len(t, cycles, 1+c.Sets+int(*result.Cycles)+1, "reset, clearing, the run, and one cycle more")
			hits := column(cycles, "resp_hit", "resp_valid")
			require.Len(t, hits, 50)
			require.EqualValues(t, result.Hits, strings.Count(strings.Join(hits, ""), "1"))
		}
	}
}

func TestSetsStayApartAndEmptyTagsAreUnknown(t *testing.T) {
	dump, _ := dumped(t, cache(t, "lru-counter", 2, 2, 1), "0 7 4 0", tb.Waves{}, "rtl")
	cycles := readVCD(t, dump)
	last := cycles[len(cycles)-1]
	for name, want := range map[string]string{
		"set0.way0.tag": "0", "set0.way1.tag": "2", "set1.way0.tag": "3", "set1.way1.tag": "x",
		"set0.way0.r": "0", "set0.way1.r": "1", "set0.why.way1_r": "1", "set1.way0.valid": "1", "set1.way1.valid": "0",
	} {
		require.Equal(t, want, last[name], name)
	}
	require.Equal(t, "x", cycles[4]["set0.way0.tag"])
}

func TestTheClockHandMovesAWayACycle(t *testing.T) {
	dump, _ := dumped(t, cache(t, "clock", 1, 4, 1), "A B C D E", tb.Waves{}, "rtl")
	require.Equal(t, []string{"0", "1", "2", "3", "0"}, column(readVCD(t, dump), "set0.hand", "unit.victim_req"))
}

func TestARangeIsPartOfTheWholeDump(t *testing.T) {
	c := cache(t, "plru", 2, 3, 1)
	dump, _ := dumped(t, c, "sample:2dpr-2", tb.Waves{Sets: []int{1}}, "rtl")
	whole := readVCD(t, dump)
	dump, result := dumped(t, c, "sample:2dpr-2", tb.Waves{Sets: []int{1}, First: 20, Last: 23}, "rtl")
	part := readVCD(t, dump)

	require.Equal(t, []string{"19", "20", "21", "22", "23"}, column(part, "bench.access", "resp_valid"))
	first := part[0]["bench.cycle"]
	at := slices.IndexFunc(whole, func(cycle map[string]string) bool { return cycle["bench.cycle"] == first })
	require.Equal(t, whole[at:at+len(part)], part)
	require.NotContains(t, part[0], "set0.way0.tag")
	require.Equal(t, [2]uint64{20, 23}, [2]uint64{result.Waveform.First, result.Waveform.Last})
}

func TestADumpStopsAtItsLimitAndTheRunGoesOn(t *testing.T) {
	c := cache(t, "lru", 64, 8, 64)
	dump, result := dumped(t, c, "sample:sort", tb.Waves{MaxBytes: 50_000}, "rtl")
	require.InDelta(t, 50_000, len(dump), 2000)
	require.True(t, result.Waveform.Cut)
	require.Len(t, column(readVCD(t, dump), "clk", "resp_valid"), int(result.Waveform.Last))
	require.Equal(t, run(t, c, "sample:sort", tb.Options{MemLatency: 2}).Cycles, result.Cycles)
}

func TestALimitBelowTheHeaderLeavesOneCycle(t *testing.T) {
	dump, result := dumped(t, cache(t, "lru", 1, 2, 1), "A B", tb.Waves{MaxBytes: 1}, "rtl")
	require.Len(t, readVCD(t, dump), 1)
	require.True(t, result.Waveform.Cut)
}

type cancellingWriter struct {
	io.Writer
	cancel func()
}

func (w cancellingWriter) Write(p []byte) (int, error) {
	w.cancel()
	return w.Writer.Write(p)
}

func TestAnInterruptedDumpEndsProperly(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	var vcd bytes.Buffer
	options := tb.Options{Waves: &tb.Waves{VCD: cancellingWriter{&vcd, cancel}}, MemLatency: 1}
	result, err := tb.Run(ctx, cache(t, "fifo", 1, 1, 64), open(t, "sample:sort"), options)
	require.ErrorIs(t, err, context.Canceled)
	require.Zero(t, result.Accesses, "no partial score")
	require.Len(t, column(readVCD(t, vcd.String()), "clk", "resp_valid"), int(result.Waveform.Last))
}

func TestAnInterruptEndsALongWaitForMemory(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	var vcd bytes.Buffer
	options := tb.Options{Waves: &tb.Waves{VCD: cancellingWriter{&vcd, cancel}}, MemLatency: 1_000_000}
	result, err := tb.Run(ctx, cache(t, "fifo", 1, 1, 1), open(t, "A"), options)
	require.ErrorIs(t, err, context.Canceled)
	require.Zero(t, result.Waveform.Last)
	require.Less(t, len(readVCD(t, vcd.String())), 20_000)
}

// inGTKWave writes a dump, moves its folder, and opens it in the real GTKWave.
// It returns the save file's names, and what GTKWave shows of each at the cursor.
func inGTKWave(t *testing.T, c sets.Config, text string) (saved []string, shown map[string]string) {
	testenv.NeedTools(t, "xvfb-run", "gtkwave")
	made, moved := filepath.Join(t.TempDir(), "made here"), filepath.Join(t.TempDir(), "moved there")
	require.NoError(t, os.Mkdir(made, 0o777))
	dump, result := dumped(t, c, text, tb.Waves{}, "rtl")
	require.NoError(t, os.WriteFile(filepath.Join(made, "a.vcd"), []byte(dump), 0o666))
	files, err := result.Waveform.SaveFile.Files(filepath.Join(made, "a.vcd"))
	require.NoError(t, err)
	for _, file := range files {
		require.NoError(t, os.WriteFile(file.Path, file.Content, 0o666))
	}
	require.NoError(t, os.Rename(made, moved))

	script := filepath.Join(t.TempDir(), "show.tcl")
	require.NoError(t, os.WriteFile(script, []byte(`
for {set i 0} {$i < [gtkwave::getTotalNumTraces]} {incr i} {
	puts "SHOWN [gtkwave::getTraceNameFromIndex $i] = [gtkwave::getTraceValueAtMarkerFromIndex $i]"
}
gtkwave::/File/Quit
`), 0o666))
	rc := filepath.Join(t.TempDir(), "rc")
	require.NoError(t, os.WriteFile(rc, []byte("hier_max_level 0\n"), 0o666))
	saveFile := filepath.Join(moved, "a.gtkw")
	command := exec.CommandContext(t.Context(), "xvfb-run", "-a", "gtkwave", "-r", rc, "-S", script, saveFile)
	out, err := command.CombinedOutput()
	require.NoError(t, err, "%s", out)

	shown = map[string]string{}
	for _, match := range regexp.MustCompile(`(?m)^SHOWN (cache\.\S+) = (.*)$`).FindAllStringSubmatch(string(out), -1) {
		shown[match[1]] = match[2]
	}
	return regexp.MustCompile(`(?m)^cache\..*$`).FindAllString(string(files[0].Content), -1), shown
}

func TestGTKWaveShowsWhyABlockIsEvicted(t *testing.T) {
	saved, shown := inGTKWave(t, cache(t, "2dpr", 1, 4, 1), "A ?x?B C D A A E F")
	for _, name := range saved {
		require.Contains(t, shown, name)
	}
	for name, want := range map[string]string{
		"cache.state[2:0]": "PICK", "cache.bench.access[63:0]": "7", "cache.bench.access_addr[63:0]": "E",
		"cache.victim_way[1:0]": "1", "cache.set0.way1.level[1:0]": "L4", "cache.set0.why.way1_tag[63:0]": "?x?B",
		"cache.set0.way0.f[2:0]": "3",
	} {
		require.Equal(t, want, shown[name], name)
	}
}

func TestGTKWaveDisplaysEveryName(t *testing.T) {
	for _, c := range []sets.Config{cache(t, "lru", 1, 1, 1), cache(t, "clock", 8, 3, 1), cache(t, "plru", 2, 6, 1)} {
		saved, shown := inGTKWave(t, c, "sample:2dpr-2")
		require.Greater(t, len(saved), 20)
		for _, name := range saved {
			require.Contains(t, shown, name)
		}
	}
}
