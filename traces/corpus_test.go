package traces

import (
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/internal/testenv"
)

func readFile(t *testing.T, name string, o Options) (*Reader, []Access) {
	t.Helper()
	r, err := Open(name, o)
	require.NoError(t, err)
	if !r.BlockNumbers() {
		require.NoError(t, r.SetCache(64, 64))
	}
	accesses, err := drain(r, 4096)
	require.NoError(t, err)
	require.NoError(t, r.Close())
	return r, accesses
}

func corpusFormat(name string) string {
	for part, format := range map[string]string{
		"arc/": "lis", "cachelab/": "lackey", "cpu/": "lackey",
		".din": "din", ".xdin": "xdin", ".csv": "csv", ".oracleGeneral": "oracle-general",
		"ncsu/": "hex", "pages/": "hex", "ucsd/": "hex",
	} {
		if strings.Contains(name, part) {
			return format
		}
	}
	return "refs"
}

func TestCorpusIsReadWithoutAFormat(t *testing.T) {
	names, err := fs.Glob(os.DirFS(testenv.Corpus(t, ".")), "*/*")
	require.NoError(t, err)
	require.NotEmpty(t, names)
	into := make([]Access, 4096)
	for _, name := range names {
		if strings.HasPrefix(name, "wild/") || strings.HasSuffix(name, ".md") {
			continue // answers-wild.tsv is for those
		}
		r, err := Open(testenv.Corpus(t, name), Options{})
		if path.Base(name) == "COPYRIGHT" {
			assert.ErrorContains(t, err, "prose")
			continue
		}
		require.NoError(t, err)
		assert.Equal(t, corpusFormat(name), r.Format(), name)
		for err == nil {
			_, err = r.Read(into)
		}
		assert.EqualError(t, err, "EOF", name)
		assert.Empty(t, r.Notes(), "%s is an ordinary file", name)
		require.NoError(t, r.Close())
	}
}

func TestCorpusCounts(t *testing.T) {
	for name, want := range map[string][2]int{
		"arc/P3.lis.zst":          {238_578, 3_912_296},
		"cachelab/long.trace.zst": {267_988, 265_189 + 21_775},
		"ncsu/gcc_trace.txt.zst":  {100_000, 100_000},
		"ucsd/gcc.trace.gz":       {515_683, 515_683},
	} {
		r, accesses := readFile(t, testenv.Corpus(t, name), Options{})
		assert.Equal(t, want, [2]int{int(r.Records()), len(accesses)}, name)
	}
}

func TestCorpusFormatsOfOneTraceAgree(t *testing.T) {
	for _, pair := range [][2]string{
		{"dinero/mm.32.din.zst", "dinero/mm.32.xdin.zst"},
		{"libcachesim/cloudPhysicsIO.txt.zst", "libcachesim/cloudPhysicsIO.csv.zst"},
		{"libcachesim/cloudPhysicsIO.txt.zst", "libcachesim/cloudPhysicsIO.oracleGeneral.bin.zst"},
	} {
		_, a := readFile(t, testenv.Corpus(t, pair[0]), Options{Stream: "all"})
		_, b := readFile(t, testenv.Corpus(t, pair[1]), Options{Stream: "all"})
		assert.True(t, slices.EqualFunc(a, b, func(a, b Access) bool { return a.Address == b.Address }), pair)
	}
}
