package cli_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/internal/testenv"
	"github.com/wayout/wayout/tb/widths"
)

// gcc hits 99% of the time, so 5% more misses cost it under 0.1% of its hit ratio.
func TestAHighHitRatioHidesNoRiseInMisses(t *testing.T) {
	testenv.NeedLong(t)
	gcc := testenv.Corpus(t, "ucsd/gcc.trace.gz")
	byDefault := wayoutJSON[widths.Report](t, "widths", gcc, "-p", "2dpr")
	require.Equal(t, "2dpr:rbits=6,fbits=1", byDefault.Tolerant.Policy)
	require.Equal(t, []uint64{3954, 3991}, []uint64{byDefault.Reference.Misses, byDefault.Tolerant.Misses})

	byHitRatio := wayoutJSON[widths.Report](t, "widths", gcc, "-p", "2dpr", "--tolerance", "0.1%")
	require.Equal(t, "2dpr:rbits=1,fbits=1", byHitRatio.Tolerant.Policy)
}
