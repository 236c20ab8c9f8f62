package tb_test

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"runtime/metrics"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/tb"
	"github.com/wayout/wayout/traces"
)

// BenchmarkEngines runs the whole job, compiling and reading the trace included,
// on both engines in turn.
func BenchmarkEngines(b *testing.B) {
	for _, spec := range []string{"plru", "2dpr"} {
		b.Run(spec+"/16ways", func(b *testing.B) {
			c := cache(b, spec, 64, 16, 64)
			spent := map[string]time.Duration{}
			var accesses uint64
			for b.Loop() {
				var results []tb.Result
				for _, engine := range []string{"rtl", "interp"} {
					start := time.Now()
					results = append(results, run(b, c, "sample:hash", tb.Options{Engine: engine, MemLatency: 1}))
					spent[engine] += time.Since(start)
				}
				require.Equal(b, results[0].Counts, results[1].Counts)
				require.Equal(b, results[0].Cycles, results[1].Cycles)
				accesses += results[0].Accesses
			}
			b.ReportMetric(float64(spent["rtl"])/float64(accesses), "rtl-ns/access")
			b.ReportMetric(float64(spent["interp"])/float64(spent["rtl"]), "interp/rtl")
		})
	}
}

// BenchmarkMemory compares the peak heap on a trace with that on one ten times as long.
func BenchmarkMemory(b *testing.B) {
	var text []byte
	random := rand.New(rand.NewPCG(1, 1))
	for range 100_000 {
		text = fmt.Appendf(text, "r 0x%x\n", random.Uint32()>>12)
	}
	peak := func(copies int) float64 {
		var parts []io.Reader
		for range copies {
			parts = append(parts, bytes.NewReader(text))
		}
		watcher := &heapWatcher{Reader: io.MultiReader(parts...)}
		trace, err := traces.NewReader(watcher, "trace", traces.Options{})
		require.NoError(b, err)
		_, err = tb.Run(b.Context(), cache(b, "2dpr", 64, 8, 64), trace, tb.Options{})
		require.NoError(b, err)
		return float64(watcher.peak) / (1 << 20)
	}
	for b.Loop() {
		short, long := peak(20), peak(200)
		b.ReportMetric(long, "peak-heap-MiB")
		b.ReportMetric(long/short, "long/short")
	}
}

type heapWatcher struct {
	io.Reader
	peak uint64
}

func (w *heapWatcher) Read(p []byte) (int, error) {
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(sample)
	w.peak = max(w.peak, sample[0].Value.Uint64())
	return w.Reader.Read(p)
}
