package detect

import (
	"bytes"
	"slices"

	"github.com/wayout/wayout/traces/internal/formats"
	"github.com/wayout/wayout/traces/internal/source"
)

// Binary returns the binary format whose records are sound, or "". The
// file's length only decides between two that both are.
func Binary(first []byte) string {
	if bytes.HasPrefix(first, []byte(source.UTF32Mark)) {
		return "" // its characters would pass for small numbers
	}
	best, bestIsWhole := "", false
	for _, f := range slices.SortedFunc(slices.Values(formats.All()), byRecordBytes) {
		if f.IsSound == nil || !f.IsSound(formats.WholeRecords(first, f.RecordBytes)) {
			continue
		}
		isWhole := len(first)%f.RecordBytes == 0 || len(first) == source.PeekBytes
		if best == "" || isWhole && !bestIsWhole {
			best, bestIsWhole = f.Name, isWhole
		}
	}
	return best
}

// byRecordBytes puts short records first, since every third of them may pass for a long one.
func byRecordBytes(a, b formats.Format) int { return a.RecordBytes - b.RecordBytes }
