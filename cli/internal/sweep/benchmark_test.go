package sweep

import (
	"fmt"
	"runtime"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// timeSweep runs and stores 32 designs for each of the rounds. The rounds differ
// only in a width, so each takes as long as the others.
func timeSweep(b *testing.B, rounds int) time.Duration {
	const flags = "policy=2dpr:rbits=17..%d,fbits=1..4 sets=16..128 ways=4,8"
	r := newRunner(b, "sample:hash", fmt.Sprintf(flags, 16+rounds))
	r.Folder = Folder(b.TempDir())
	start := time.Now()
	require.Len(b, r.runAll(b).Points, 32*rounds)
	return time.Since(start)
}

// BenchmarkTwoCoresAgainstOne needs two idle cores.
func BenchmarkTwoCoresAgainstOne(b *testing.B) {
	if runtime.NumCPU() < 2 {
		b.Skip("there is only one core")
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	var one, two time.Duration
	for b.Loop() {
		runtime.GOMAXPROCS(1)
		one += timeSweep(b, 8)
		runtime.GOMAXPROCS(2)
		two += timeSweep(b, 8)
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(one.Seconds()/two.Seconds(), "times-as-fast")
}

// BenchmarkTimeAgainstPoints shows linear time as equal times for a point.
func BenchmarkTimeAgainstPoints(b *testing.B) {
	took := map[int]time.Duration{}
	for b.Loop() {
		for _, rounds := range []int{2, 4, 8, 16} {
			took[32*rounds] += timeSweep(b, rounds)
		}
	}
	b.ReportMetric(0, "ns/op")
	for points, total := range took {
		b.ReportMetric(total.Seconds()*1000/float64(points*b.N), fmt.Sprintf("ms/point-of-%03d", points))
	}
}
