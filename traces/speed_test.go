package traces

import (
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// BenchmarkRead reads a real program's accesses, whose mix of operations and of
// lengths is what defeats branch prediction, with and without the quick readers.
func BenchmarkRead(b *testing.B) {
	for _, format := range Formats() {
		trace, err := Open("sample:hash", Options{Stream: "all"})
		require.NoError(b, err)
		var file strings.Builder
		_, err = Convert(&file, trace, format, 64)
		require.NoError(b, err)
		b.Run(format, func(b *testing.B) { benchmarkRead(b, file.String(), true) })
		if format == "champsim" || format == "oracle-general" {
			continue
		}
		b.Run(format+"/careful", func(b *testing.B) { benchmarkRead(b, file.String(), false) })
		if format == "din" {
			b.Run("din/CRLF",
				func(b *testing.B) { benchmarkRead(b, strings.ReplaceAll(file.String(), "\n", "\r\n"), true) })
		}
	}
}

func benchmarkRead(b *testing.B, file string, quick bool) {
	into := make([]Access, 4096)
	var records uint64
	for b.Loop() {
		b.StopTimer()
		r, err := NewReader(strings.NewReader(file), "t", Options{})
		require.NoError(b, err)
		require.NoError(b, r.SetCache(64, 64))
		if !quick {
			dropQuickReader(r)
		}
		b.StartTimer()
		for err == nil {
			_, err = r.Read(into)
		}
		require.ErrorIs(b, err, io.EOF)
		records += r.Records()
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(records), "ns/record")
}

func BenchmarkOpen(b *testing.B) {
	for _, sample := range Samples() {
		b.Run(sample.Name, func(b *testing.B) {
			for b.Loop() {
				r, err := Open("sample:"+sample.Name, Options{})
				require.NoError(b, err)
				require.NoError(b, r.Close())
			}
		})
	}
	for _, file := range cleanFiles() {
		header, body := file.repeated()
		for size, content := range map[string]string{"tiny": file.content, "long": header + body} {
			b.Run(size+" "+file.name, func(b *testing.B) {
				for b.Loop() {
					_, err := NewReader(strings.NewReader(content), "t", Options{})
					require.NoError(b, err)
				}
			})
		}
	}
}
