//go:build unix

package cli_test

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/internal/testenv"
)

// timer keeps the least time that each whole process has taken.
type timer struct {
	*testing.B
	folder string
	least  map[string]time.Duration
}

// newTimer builds the real command, since the test binary starts more slowly.
func newTimer(b *testing.B) timer {
	t := timer{b, b.TempDir(), map[string]time.Duration{}}
	require.NoError(b, exec.CommandContext(b.Context(), "go", "build", "-o", t.folder, "../cmd/wayout").Run())
	return t
}

func (t timer) run(line string) []byte {
	words := strings.Fields(line)
	command := exec.CommandContext(t.Context(), words[0], words[1:]...)
	command.Dir = t.folder
	var out bytes.Buffer
	if words[0] != "cat" {
		command.Stdout = &out
	}
	start := time.Now()
	require.NoError(t, command.Run(), line)
	if took := time.Since(start); t.least[line] == 0 || took < t.least[line] {
		t.least[line] = took
	}
	return out.Bytes()
}

func (t timer) reportRatio(a, b, unit string) {
	t.ReportMetric(float64(t.least[a])/float64(t.least[b]), unit)
}

// repeat writes a sample in Dinero's format, as often as it takes to have that many accesses.
func (t timer) repeat(sample, name string, accesses int) {
	once := t.run("./wayout trace convert sample:" + sample + " --to din --stream data --line 64 -o -")
	copies := accesses/bytes.Count(once, []byte("\n")) + 1
	require.NoError(t, os.WriteFile(filepath.Join(t.folder, name), bytes.Repeat(once, copies), 0o666))
}

func BenchmarkWholeRun(b *testing.B) {
	testenv.NeedTools(b, "cc")
	for _, sample := range []string{"sort", "search"} {
		b.Run(sample, func(b *testing.B) {
			t := newTimer(b)
			program, source := filepath.Join(t.folder, "baseline"), "testdata/speed/baseline.c"
			require.NoError(b, exec.CommandContext(b.Context(), "cc", "-O2", "-o", program, source).Run())
			t.repeat(sample, "big.din", 5_000_000)
			const (
				ours, baseline, read = "./wayout run big.din --json", "./baseline big.din", "cat big.din"
				fast, slow           = ours + " --mem-latency 1", ours + " --mem-latency 200"
			)
			for b.Loop() {
				var want, got struct{ Accesses, Hits, Writebacks uint64 }
				require.NoError(b, json.Unmarshal(t.run(baseline), &want))
				for _, line := range []string{ours, fast, slow} {
					require.NoError(b, json.Unmarshal(t.run(line), &got))
					require.Equal(b, want, got)
				}
				t.run(read)
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(t.least[ours].Seconds()*1000, "our-ms")
			t.reportRatio(ours, baseline, "ours/C")
			t.reportRatio(ours, read, "ours/cat")
			t.reportRatio(slow, fast, "latency200/latency1")
		})
	}
}

func BenchmarkTraceLength(b *testing.B) {
	t := newTimer(b)
	t.repeat("hash", "short.din", 5_000_000)
	short, err := os.ReadFile(filepath.Join(t.folder, "short.din"))
	require.NoError(b, err)
	require.NoError(b, os.WriteFile(filepath.Join(t.folder, "long.din"), bytes.Repeat(short, 10), 0o666))
	for b.Loop() {
		t.run("./wayout run short.din -p 2dpr")
		t.run("./wayout run long.din -p 2dpr")
	}
	b.ReportMetric(0, "ns/op")
	t.reportRatio("./wayout run long.din -p 2dpr", "./wayout run short.din -p 2dpr", "long/short")
}

func BenchmarkStart(b *testing.B) {
	for _, cache := range []string{
		"lru --ways 16", "2dpr --ways 16", "arc --ways 16", "lru --ways 64", "2dpr --ways 64", "arc --ways 64",
	} {
		b.Run(cache, func(b *testing.B) {
			t := newTimer(b)
			run := "./wayout run --refs 1,2,3,4,5,1,2,6,7,1 --sets 64 -p " + cache
			for b.Loop() {
				for range 10 { // a run this short is easily disturbed
					t.run("./wayout version")
					t.run(run)
				}
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(t.least[run].Seconds()*1000, "run-ms")
			t.reportRatio(run, "./wayout version", "run/version")
		})
	}
}
