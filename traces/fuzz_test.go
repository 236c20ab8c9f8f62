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

func FuzzCompressed(f *testing.F) {
	for _, method := range []string{"gzip", "zstd", "xz"} {
		f.Add([]byte(compress(f, method, strings.Repeat("r 10\nw 20\n", 9))))
	}
	f.Fuzz(func(t *testing.T, content []byte) { checkAnyBytes(t, content, Options{}) })
}
