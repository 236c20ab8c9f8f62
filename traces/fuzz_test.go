package traces

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// fuzzFormat checks that any bytes give accesses or a one-line error, and that
// how many accesses are asked for at a time makes no difference.
func fuzzFormat(f *testing.F, o Options) {
	for _, file := range cleanFiles() {
		if o.Format == "" || o.Format == file.format {
			f.Add([]byte(file.content))
			f.Add([]byte(file.content[:len(file.content)-3]))
			f.Add([]byte("Title: a\r\n# note\r\n" + file.content))
		}
	}
	for _, seed := range []string{"3 8000\n12 8064 4096\n1 64 W\n", "1r 0w, 2.\n", "30 R 0x1f\n41 W 0x2f\n55 R 0x3f\n",
		perfReport} {
		f.Add([]byte(seed))
	}
	f.Add([]byte("==1== log\nout L 00000010,4\n\"1,234\";1.2E+11;#N/A\nrefs = 1 2 3 4\n"))
	f.Fuzz(func(t *testing.T, content []byte) { checkAnyBytes(t, content, o) })
}

func checkAnyBytes(t *testing.T, content []byte, o Options) {
	o.Stream = "all"
	whole, err := readSome(content, o, 3000)
	pieces, errInPieces := readSome(content, o, 3)
	require.Equal(t, whole, pieces)
	if err != nil && !errors.Is(err, io.EOF) {
		require.EqualError(t, errInPieces, err.Error())
		require.True(t, strings.HasPrefix(err.Error(), "t:"), err)
		require.NotContains(t, err.Error(), "\n")
	}
}

// readSome stops early, as a few bytes may stand for millions of accesses.
func readSome(content []byte, o Options, batch int) (accesses []Access, err error) {
	r, err := NewReader(bytes.NewReader(content), "t", o)
	if err != nil {
		return nil, err
	}
	into := make([]Access, batch)
	for err == nil && len(accesses) < 3000 {
		var n int
		n, err = r.Read(into)
		accesses = append(accesses, into[:n]...)
	}
	r.Examples()
	return accesses, errors.Join(err, r.Close())
}

func FuzzDetection(f *testing.F)  { fuzzFormat(f, Options{}) }
func FuzzRefs(f *testing.F)       { fuzzFormat(f, Options{Format: "refs"}) }
func FuzzHex(f *testing.F)        { fuzzFormat(f, Options{Format: "hex"}) }
func FuzzDin(f *testing.F)        { fuzzFormat(f, Options{Format: "din"}) }
func FuzzXdin(f *testing.F)       { fuzzFormat(f, Options{Format: "xdin"}) }
func FuzzLackey(f *testing.F)     { fuzzFormat(f, Options{Format: "lackey"}) }
func FuzzLis(f *testing.F)        { fuzzFormat(f, Options{Format: "lis"}) }
func FuzzCSV(f *testing.F)        { fuzzFormat(f, Options{Format: "csv"}) }
func FuzzCSVColumns(f *testing.F) { fuzzFormat(f, Options{Format: "csv", CSVAddress: "1", CSVOp: "2"}) }
func FuzzChampsim(f *testing.F)   { fuzzFormat(f, Options{Format: "champsim"}) }
func FuzzOracle(f *testing.F)     { fuzzFormat(f, Options{Format: "oracle-general"}) }

func FuzzCloudSuite(f *testing.F)    { fuzzFormat(f, Options{Format: "champsim-cloudsuite"}) }
func FuzzPin(f *testing.F)           { fuzzFormat(f, Options{Format: "pin"}) }
func FuzzSpike(f *testing.F)         { fuzzFormat(f, Options{Format: "spike"}) }
func FuzzDrcachesim(f *testing.F)    { fuzzFormat(f, Options{Format: "drcachesim"}) }
func FuzzDramsim(f *testing.F)       { fuzzFormat(f, Options{Format: "dramsim"}) }
func FuzzRamulator(f *testing.F)     { fuzzFormat(f, Options{Format: "ramulator-cpu"}) }
func FuzzGem5(f *testing.F)          { fuzzFormat(f, Options{Format: "gem5"}) }
func FuzzMSR(f *testing.F)           { fuzzFormat(f, Options{Format: "msr"}) }
func FuzzSPC(f *testing.F)           { fuzzFormat(f, Options{Format: "spc"}) }
func FuzzReadmemh(f *testing.F)      { fuzzFormat(f, Options{Format: "readmemh"}) }
func FuzzBinaryWords(f *testing.F)   { fuzzFormat(f, Options{Radix: 2, Unit: "4"}) }
func FuzzDecimalBlocks(f *testing.F) { fuzzFormat(f, Options{Radix: 10, Unit: "block"}) }

func FuzzInline(f *testing.F) {
	for _, text := range []string{"A B C.", "1r 0w", "R 0x10, W 0b11", "Pages: 3 1 2 3", "0x10 D"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		r, err := Refs(text)
		if err == nil {
			_, err = r.Read(make([]Access, 3000))
		}
		if err != nil && !errors.Is(err, io.EOF) {
			require.True(t, strings.HasPrefix(err.Error(), "--refs:"), err)
		}
	})
}

func FuzzCompressed(f *testing.F) {
	for _, method := range []string{"gzip", "zstd", "xz"} {
		f.Add([]byte(compress(f, method, strings.Repeat("r 10\nw 20\n", 9))))
	}
	f.Add([]byte(bzip2Trace))
	f.Fuzz(func(t *testing.T, content []byte) { checkAnyBytes(t, content, Options{}) })
}
