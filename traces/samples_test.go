package traces

import (
	"io/fs"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/traces/internal/scan"
)

func TestSamples(t *testing.T) {
	lengths := map[string]int{"2dpr-1": 50, "2dpr-2": 103, "2dpr-3": 108, "belady": 12}
	for _, sample := range Samples() {
		r, accesses := readFile(t, "sample:"+sample.Name, Options{})
		assert.Empty(t, r.Notes(), sample.Name)
		if r.BlockNumbers() {
			assert.Len(t, accesses, lengths[sample.Name], sample.Name)
			continue
		}
		lines := map[uint64]bool{}
		for _, access := range accesses {
			lines[access.Address/64] = true
		}
		assert.InDelta(t, 200_000, len(accesses), 150_000, sample.Name)
		assert.Greater(t, len(lines)*64, 48<<10, "%s should not fit a 32 KiB cache", sample.Name)
		assert.Greater(t, scan.List[Access](accesses).Count(func(a Access) bool { return a.Write }), 5000, sample.Name)
	}
}

func TestSamplesAreListedAndSmall(t *testing.T) {
	files, err := fs.ReadDir(sampleFiles, "samples")
	require.NoError(t, err)
	assert.Len(t, files, len(Samples()))
	var total int64
	for _, file := range files {
		info, err := file.Info()
		require.NoError(t, err)
		total += info.Size()
	}
	assert.Less(t, total, int64(1_000_000))
}
