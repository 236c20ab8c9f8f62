//go:build unix

package tb

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/internal/testenv"
	"github.com/wayout/wayout/rtl/verilog"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
	"github.com/wayout/wayout/traces"
)

const raceSets = 64

// race is one cache and one trace, in memory, for both simulators.
type race struct {
	config sets.Config
	dumped []int // sets
	sample string
	trace  []traces.Access
	rounds int
}

// tally is what both must agree on.
type tally struct{ hits, evictions, writebacks, cycles uint64 }

func BenchmarkVerilator(b *testing.B)            { raceAll(b, 0, 4_000_000) }
func BenchmarkVerilatorVCDAllSets(b *testing.B)  { raceAll(b, raceSets, 200_000) }
func BenchmarkVerilatorVCDFourSets(b *testing.B) { raceAll(b, 4, 200_000) }

func raceAll(b *testing.B, dumpedSets, accesses int) {
	testenv.NeedTools(b, "verilator", "g++", "make")
	var dumped []int
	for set := range dumpedSets {
		dumped = append(dumped, set)
	}
	var sumOfLogs, count float64
	least := math.Inf(1)
	for _, name := range []string{"plru", "lru", "clock", "srrip", "2dpr", "arc"} {
		spec, err := policy.Parse(name)
		require.NoError(b, err)
		for _, ways := range []int{8, 16} {
			for _, sample := range []string{"sort", "search"} {
				b.Run(fmt.Sprintf("%s/%dways/%s", name, ways, sample), func(b *testing.B) {
					config := sets.Config{Policy: spec, Sets: raceSets, Ways: ways, Line: 64}
					r := race{config: config, dumped: dumped, sample: "sample:" + sample}
					r.load(b, accesses)
					ratio := r.run(b)
					sumOfLogs, count, least = sumOfLogs+math.Log(ratio), count+1, min(least, ratio)
				})
			}
		}
	}
	fmt.Printf("%s: geometric mean %.1f times Verilator, least %.1f\n", b.Name(), math.Exp(sumOfLogs/count), least)
}

func (r *race) load(b *testing.B, accesses int) {
	trace, err := traces.Open(r.sample, traces.Options{})
	require.NoError(b, err)
	require.NoError(b, trace.SetCache(r.config.Line, 64))
	for batch := make([]traces.Access, 4096); err == nil; {
		var count int
		count, err = trace.Read(batch)
		r.trace = append(r.trace, batch[:count]...)
	}
	require.ErrorIs(b, err, io.EOF)
	r.rounds = max(1, accesses/len(r.trace))
}

// run keeps the fastest time of each, and returns their ratio.
func (r *race) run(b *testing.B) float64 {
	program := r.verilate(b)
	ours, theirs := math.Inf(1), math.Inf(1)
	for b.Loop() {
		want, theirTime := r.onVerilator(b, program)
		got, ourTime := r.onEngine(b)
		require.Equal(b, want, got)
		ours, theirs = min(ours, ourTime), min(theirs, theirTime)
	}
	millions := float64(len(r.trace)*r.rounds) / 1e6
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(millions/ours, "our-M/s")
	b.ReportMetric(millions/theirs, "their-M/s")
	b.ReportMetric(theirs/ours, "times")
	return theirs / ours
}

// onEngine times all that a run does with accesses once it has read them.
func (r *race) onEngine(b *testing.B) (tally, float64) {
	options := Options{Engine: "rtl", MemLatency: 1}
	if r.dumped != nil {
		null, err := os.OpenFile(os.DevNull, os.O_WRONLY, 0)
		require.NoError(b, err)
		defer func() { require.NoError(b, null.Close()) }()
		options.Waves = &Waves{VCD: null, Sets: r.dumped, MaxBytes: math.MaxInt64}
	}
	trace, err := traces.Open(r.sample, traces.Options{})
	require.NoError(b, err)
	bench, err := newBench(b.Context(), r.config, trace, options)
	require.NoError(b, err)
	defer bench.model.Close()
	require.NoError(b, bench.model.feed(nil)) // compiles
	_, err = bench.cost()
	require.NoError(b, err)

	start := processorTime(b)
	for range r.rounds {
		require.NoError(b, bench.model.feed(r.trace))
	}
	result, err := bench.finish(b.Context())
	require.NoError(b, err)
	return tally{result.Hits, result.Evictions, result.Writebacks, *result.Cycles}, (processorTime(b) - start).Seconds()
}

func processorTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	require.NoError(b, syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

func (r *race) onVerilator(b *testing.B, program string) (t tally, seconds float64) {
	var words []byte
	for _, access := range r.trace {
		words = binary.NativeEndian.AppendUint64(words, access.Address)
		words = binary.NativeEndian.AppendUint64(words, one(access.Write))
	}
	path := filepath.Join(b.TempDir(), "trace")
	require.NoError(b, os.WriteFile(path, words, 0o644))
	out, err := exec.CommandContext(b.Context(), program, path, fmt.Sprint(r.rounds)).Output()
	require.NoError(b, err)
	_, err = fmt.Sscan(string(out), &t.hits, &t.evictions, &t.writebacks, &t.cycles, &seconds)
	require.NoError(b, err)
	return t, seconds
}

// verilate builds the simulator, unless out/ has one from the same sources.
func (r *race) verilate(b *testing.B) string {
	driver, err := os.ReadFile("testdata/speed/verilator.cpp")
	require.NoError(b, err)
	files := append(r.verilog(b), verilog.File{Name: "driver.cpp", Text: string(driver)})
	args := strings.Fields("--cc --exe --build --top-module cache -O3 --x-assign fast --x-initial fast --noassert")
	args = append(args, "-CFLAGS", "-march=native", "-MAKEFLAGS", "OPT_FAST=-O3 OPT_GLOBAL=-O3")
	if r.dumped != nil {
		args = append(args, "--trace", "--no-trace-params")
	}
	if len(r.dumped) == raceSets {
		args = append(args, "--trace-max-array", fmt.Sprint(raceSets))
	}
	folder := filepath.Join("..", "out", "bench", fmt.Sprintf("%.8x", sha256.Sum256(fmt.Append(nil, files, args))))
	program := filepath.Join(folder, "obj_dir", "Vcache")
	if _, err := os.Stat(program); err == nil {
		return program
	}
	require.NoError(b, os.MkdirAll(folder, 0o755))
	for _, file := range files {
		require.NoError(b, os.WriteFile(filepath.Join(folder, file.Name), []byte(file.Text), 0o644))
		args = append(args, file.Name)
	}
	build := exec.CommandContext(b.Context(), "verilator", args...)
	build.Dir = folder
	out, err := build.CombinedOutput()
	require.NoError(b, err, "%s", out)
	return program
}

// verilog is the exported cache. Verilator dumps an array whole or not at all,
// so to dump only some sets, their rows get wires of their own.
func (r *race) verilog(b *testing.B) []verilog.File {
	circuit, err := sets.CacheCircuit(r.config)
	require.NoError(b, err)
	files := verilog.Files(circuit, verilog.Options{})
	var wires strings.Builder
	for _, reg := range circuit.Registers {
		for _, set := range r.dumped {
			if len(r.dumped) < reg.Depth {
				fmt.Fprintf(&wires, "  wire [%d:0] set%d_%s = %s.%[3]s_mem[%[2]d];\n",
					reg.Width-1, set, reg.Name, circuit.Modules[reg.Module].Name)
			}
		}
	}
	files[0].Text = strings.Replace(files[0].Text, "endmodule", wires.String()+"endmodule", 1)
	return files
}
