package detect

import (
	"bytes"
	"slices"

	"github.com/wayout/wayout/traces/internal/formats"
	"github.com/wayout/wayout/traces/internal/source"
)

// Binary returns the binary format whose records are sound, or "". Of two, it
// takes the one whose sound records cover more of the first bytes.
func Binary(first []byte) string {
	if bytes.HasPrefix(first, []byte(source.UTF32Mark)) {
		return "" // its characters would pass for small numbers
	}
	best, bestShare := "", 0.0
	for _, f := range slices.SortedFunc(slices.Values(formats.All()), byRecordBytes) {
		if !f.IsBinary() {
			continue
		}
		records := formats.WholeRecords(first, f.RecordBytes)
		if !f.IsSound(records) {
			continue
		}
		length := len(first)
		if length == source.PeekBytes { // the last record is cut by the peek, not by the file's end
			length = len(records) * f.RecordBytes
		}
		sound := records.Count(func(one []byte) bool { return f.IsSound([][]byte{one}) })
		if share := float64(sound*f.RecordBytes) / float64(length); share > bestShare {
			best, bestShare = f.Name, share
		}
	}
	return best
}

// byRecordBytes puts short records first, since every third of them may pass for a long one.
func byRecordBytes(a, b formats.Format) int { return a.RecordBytes - b.RecordBytes }
