package tracegen

import (
	"crypto/sha256"
	"fmt"
	"io"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/traces"
)

func accessesOf(t *testing.T, spec string, o Options) []traces.Access {
	t.Helper()
	r, err := Open(spec, o)
	require.NoError(t, err)
	_, length := r.Progress()
	accesses := make([]traces.Access, length+1)
	n, err := r.Read(accesses)
	require.NoError(t, err)
	_, err = r.Read(accesses[n:])
	require.ErrorIs(t, err, io.EOF)
	return accesses[:n]
}

func spell(accesses []traces.Access) string {
	var words []string
	for _, access := range accesses {
		words = append(words, map[bool]string{true: "w"}[access.Write]+fmt.Sprint(access.Address))
	}
	return strings.Join(words, " ")
}

func TestPatternsAndPhases(t *testing.T) {
	for _, c := range []struct {
		spec    string
		options Options
		want    string
	}{
		{"loop:blocks=3", Options{Length: 7}, "0 1 2 0 1 2 0"},
		{" Loop : blocks = 2 , n=3", Options{Line: 64}, "0 64 0"},
		{"scan:start=10,writes=1,n=3", Options{}, "w10 w11 w12"},
		{"stride:blocks=3,step=4", Options{Length: 5}, "0 4 8 0 4"},
		{"scan:n=2 then loop:blocks=3,n=2", Options{Length: 8}, "3 4 0 1 5 6 2 0"},
		{"loop:blocks=2,n=2 then loop:blocks=3,n=3,start=0 then loop:n=1", Options{}, "0 1 0 1 2 3"},
		{"scan:n=1 then scan:n=1", Options{}, "0 1099511627776"},
	} {
		assert.Equal(t, c.want, spell(accessesOf(t, c.spec, c.options)), c.spec)
	}
}

// Users' experiments depend on these. A change to them is a fault in the code.
func TestSeedsGiveTheSameAccessesForEver(t *testing.T) {
	r := random(1234567)
	assert.Equal(t, []uint64{6457827717110365317, 3203168211198807973}, []uint64{r.next(), r.next()}, "SplitMix64")
	for spec, want := range map[string]string{
		"uniform:writes=0.3":                "8c839292d6931de6",
		"zipf":                              "413ab218228fcc3a",
		"zipf:blocks=1000000000,alpha=0.73": "5508832765d99b3e",
		"zipf:weight=3,n=70 + scan + stride then loop:n=9": "38754f25e8c669ca",
	} {
		sum := sha256.Sum256([]byte(spell(accessesOf(t, spec, Options{Seed: 7, Length: 20_000}))))
		assert.Equal(t, want, fmt.Sprintf("%x", sum[:8]), spec)
	}
}

func TestOnlyTheSeedChangesTheAddresses(t *testing.T) {
	plain := spell(accessesOf(t, "zipf + scan + scan", Options{Length: 100}))
	longer := accessesOf(t, "zipf:writes=0.5 + scan + scan", Options{Length: 200})
	assert.Equal(t, plain, strings.ReplaceAll(spell(longer[:100]), "w", ""))
	assert.NotEqual(t, plain, spell(accessesOf(t, "zipf + scan + scan", Options{Length: 100, Seed: 1})))
}

func TestDrawsFollowTheirDistribution(t *testing.T) {
	const blocks, draws = 500, 300_000
	for spec, alpha := range map[string]float64{"uniform:": 0, "zipf:alpha=0,": 0, "zipf:alpha=0.7,": 0.7, "zipf:": 1,
		"zipf:alpha=1.3,": 1.3} {
		var seen [blocks]float64
		for _, access := range accessesOf(t, fmt.Sprint(spec, "blocks=", blocks), Options{Length: draws}) {
			seen[access.Address]++
		}
		var total, chiSquare float64
		for k := range blocks {
			total += math.Pow(float64(k+1), -alpha)
		}
		for k, n := range seen {
			want := draws * math.Pow(float64(k+1), -alpha) / total
			chiSquare += (n - want) * (n - want) / want
		}
		assert.InDelta(t, blocks, chiSquare, 4*math.Sqrt(2*blocks), spec)
	}
}

// The bands are too narrow for the test above to see the slope inside one.
func TestZipfSlopesInsideABand(t *testing.T) {
	z := &zipf{alpha: 1.5, bands: []band{{first: 1, count: 4, surely: 0.125}}, totals: []float64{1}}
	var r random
	var seen [5]float64
	for range 100_000 {
		seen[z.rank(&r)]++
	}
	assert.InEpsilon(t, math.Pow(2, 1.5), seen[1]/seen[2], 0.05)
	assert.InEpsilon(t, 8, seen[1]/seen[4], 0.05)
}

func TestWeightsAndWritesAreShares(t *testing.T) {
	var scanned, writes float64
	for _, access := range accessesOf(t, "loop:weight=3,writes=0.4 + scan", Options{}) {
		if access.Address >= 1000 {
			scanned++
		}
		if access.Write {
			writes++
		}
	}
	assert.InDelta(t, 0.25, scanned/defaultLength, 0.01)
	assert.InDelta(t, 0.3, writes/defaultLength, 0.01)
}

func TestBadSpecs(t *testing.T) {
	for spec, want := range map[string]string{
		"":                                     "expected one of loop, scan, stride, uniform, zipf",
		"loop +":                               `the pattern ""`,
		"loop scan":                            "join several with + or then",
		"loop:100":                             "one of the keys blocks, writes",
		"scan:blocks=3":                        "one of the keys writes",
		"loop:blocks=0":                        "from 1 to",
		"loop:blocks=1,blocks=2":               "twice",
		"zipf:alpha=nan":                       "from 0 to 10",
		"zipf:writes=30":                       "from 0 to 1,",
		"loop:n=5 then scan":                   `the phase "scan"`,
		"loop:n=5 + scan:n=5":                  "n twice",
		"stride:blocks=99999999,step=99999999": "2^52",
		"loop:start=9223372036854775808":       "past 2^64",
	} {
		_, err := Open(spec, Options{Line: 64})
		assert.ErrorContains(t, err, want, spec)
	}
}
