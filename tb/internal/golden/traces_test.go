package golden

import (
	"errors"
	"io"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/internal/testenv"
	"github.com/wayout/wayout/traces"
)

// readBlocks reads a whole trace of block numbers.
func readBlocks(t testing.TB, name string) (trace []access) {
	t.Helper()
	reader, err := traces.Open(name, traces.Options{})
	require.NoError(t, err)
	defer func() { require.NoError(t, reader.Close()) }()

	batch := make([]traces.Access, 4096)
	for {
		n, err := reader.Read(batch)
		if errors.Is(err, io.EOF) {
			return trace
		}
		require.NoError(t, err)
		for _, a := range batch[:n] {
			trace = append(trace, access{a.Address, a.Write})
		}
	}
}

// These are the hit percentages that follow from the reference strings in the
// 2-DPR paper. Only some of them are the ones in its table 1.
func TestTheStringsOfThe2DPRPaper(t *testing.T) {
	for _, row := range []struct {
		sample  string
		ways    int
		percent map[string]float64
	}{
		{"2dpr-1", 10, map[string]float64{"lru": 46.00, "lfu": 32.00, "2dpr": 46.00, "opt": 46.00}},
		{"2dpr-2", 10, map[string]float64{"lru": 44.66, "lfu": 62.14, "2dpr": 43.69, "opt": 62.14}},
		{"2dpr-3", 11, map[string]float64{"lru": 42.59, "lfu": 59.26, "2dpr": 42.59, "opt": 69.44}},
		{"2dpr-1", 11, map[string]float64{"lru": 46.00, "lfu": 34.00, "2dpr": 46.00, "opt": 46.00}},
	} {
		trace := readBlocks(t, "sample:"+row.sample)
		for policy, want := range row.percent {
			got := 100 * float64(hits(run(t, config(policy, 1, row.ways), trace))) / float64(len(trace))
			assert.InDelta(t, want, got, 0.005, "%s on %s at %d ways", policy, row.sample, row.ways)
		}
	}
}

// BenchmarkScaling runs a disk trace through caches of 1,024 and 32,768 ways,
// with as few sets as the policy takes. The ratio of the times should be at most 3.
func BenchmarkScaling(b *testing.B) {
	trace := readBlocks(b, testenv.Corpus(b, "arc/P3.lis.zst"))
	for _, policy := range []string{
		"lru", "arc", "bip", "dip", "dueling-clock", "wsclock", "sieve",
		"lru-k", "lru-k:ghosts=100", "2q", "s3-fifo", "lirs", "clock-pro", "cart", "qlru", "lru-plru4",
	} {
		smallCache, _ := smallest(policy, 1024)
		largeCache, _ := smallest(policy, 32768)
		b.Run(policy, func(b *testing.B) {
			var small, large time.Duration
			for b.Loop() {
				small += timeRun(b, smallCache, trace)
				large += timeRun(b, largeCache, trace)
			}
			accesses := float64(b.N * len(trace))
			b.ReportMetric(float64(small)/accesses, "ns/access@1024")
			b.ReportMetric(float64(large)/accesses, "ns/access@32768")
			b.ReportMetric(float64(large)/float64(small), "ratio")
		})
	}
}

func timeRun(b *testing.B, c Config, trace []access) time.Duration {
	start := time.Now()
	cache, err := New(c)
	require.NoError(b, err)
	for _, a := range trace {
		cache.Access(a.block, a.write)
	}
	return time.Since(start)
}
